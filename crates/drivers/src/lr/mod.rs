//! Running the LR tables, on one stack or on a graph of them.

mod buffer;
mod chains;
mod driver;
pub mod gss;
mod one_path;
mod probe;
mod recognizer;
mod scouts;
mod shortcuts;
mod stack;
mod trace;

pub(crate) use buffer::{BATCH, Fill};
pub use chains::{Chains, Goto};
pub(crate) use driver::derive_on_one_stack;
pub use driver::run_lr;
pub(crate) use one_path::{Listener, follow_one_path};
pub use one_path::{OnlyDerivation, only_derivation};
pub(crate) use probe::{Anything, Branch, Expect, ProbedStack};
pub(crate) use recognizer::{Advance, Frontier, Recognizer, advance_for};
pub(crate) use scouts::Scouts;
pub use scouts::Stop;
pub(crate) use shortcuts::{Shortcut, Shortcuts};
pub use stack::reduce_before;
pub(crate) use stack::{Stack, pop};
pub(crate) use trace::derive_on_all_stacks;
