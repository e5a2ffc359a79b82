//! Running the LR tables, on one stack or on a graph of them.

mod chains;
mod driver;
pub mod gss;
mod probe;
mod recognizer;
mod stack;
mod trace;

pub use chains::{Chains, Goto};
pub(crate) use driver::derive_on_one_stack;
pub use driver::run_lr;
pub(crate) use probe::{Anything, Branch, Expect, ProbedStack};
pub(crate) use recognizer::{Advance, Frontier, Recognizer, advance_for};
pub(crate) use stack::Stack;
pub use stack::reduce_before;
pub(crate) use trace::derive_on_all_stacks;
