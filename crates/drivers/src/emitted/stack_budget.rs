//! Keeps recursive descent within the native stack.
//!
//! Bytes are counted, not calls, since a frame's size depends on the user's types and on the build profile.

/// The bytes of stack that a parser may take. It leaves 768 KiB of a 2 MiB thread to the caller and the actions.
const BUDGET: usize = 1280 << 10;

/// The bytes after which a recursive list goes on on the heap, so that its items keep the rest of the budget.
const SPILL_AFTER: usize = 128 << 10;

/// Where the stack stood when a parse began. Stacks grow downwards on every target that Rust supports.
#[derive(Clone, Copy, Debug)]
pub struct StackBudget {
    limit: usize,
    spill_limit: usize,
}

impl StackBudget {
    /// Starts counting here.
    #[inline(always)]
    pub fn from_here() -> Self {
        let base = address();
        Self { limit: base.saturating_sub(BUDGET), spill_limit: base.saturating_sub(SPILL_AFTER) }
    }

    /// Whether the input nests too deep.
    #[inline(always)]
    pub fn is_spent(&self) -> bool {
        address() < self.limit
    }

    /// Whether a rule that may be a long list should go on on the heap.
    #[inline(always)]
    pub fn should_spill(&self) -> bool {
        address() < self.spill_limit
    }
}

#[inline(always)]
fn address() -> usize {
    let local = core::mem::MaybeUninit::<u8>::uninit();
    local.as_ptr() as usize
}
