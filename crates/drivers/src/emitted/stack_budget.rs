//! Keeps recursive descent within the native stack.
//!
//! Bytes are counted, not calls, since a frame's size depends on the user's types and on the build profile.

/// The bytes of stack after which a parse goes on on the heap. It leaves the caller and the actions three quarters of a
/// thread of 512 KiB.
const BUDGET: usize = 128 << 10;

/// Where the stack stood when a parse began. Stacks grow downwards on every target that Rust supports.
#[derive(Clone, Copy, Debug)]
pub struct StackBudget {
    limit: usize,
}

impl StackBudget {
    /// Starts counting here.
    #[inline(always)]
    pub fn from_here() -> Self {
        Self { limit: address().saturating_sub(BUDGET) }
    }

    /// Whether a recursive rule should go on on the heap.
    #[inline(always)]
    pub fn is_spent(&self) -> bool {
        address() < self.limit
    }
}

#[inline(always)]
fn address() -> usize {
    let local = core::mem::MaybeUninit::<u8>::uninit();
    local.as_ptr() as usize
}
