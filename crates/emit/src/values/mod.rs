//! How values are built: the user's actions, and the reductions that call them.
//!
//! In code for routines the pending values are known at build time, and become locals. A driver instead tells a
//! listener, which has one stack for each type. Both reduce through one function, so a production means the same in all.

pub mod actions;
pub mod listener;
mod reduce;
mod slots;
pub mod tested;

pub use reduce::{Site, reduce};
pub use slots::{Slot, let_or_fail, locals, pop_slots, push_slot, stack, token_text};
