//! The limits on building an automaton.

/// The most states that an automaton may have.
pub(super) const STATE_BUDGET: usize = 100_000;

/// The most steps that finding the LR(0) states may take, and again splitting them for minimal LR(1).
/// A step is an item, a transition or a comparison. A grammar of 3,400 productions for SQL takes under a million.
pub(super) const STEP_BUDGET: usize = 20_000_000;

/// The most transitions and kernel items that a canonical LR(1) automaton may have.
pub(super) const CANONICAL_BUDGET: usize = 1_000_000;
