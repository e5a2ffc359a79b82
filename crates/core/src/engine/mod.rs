//! Holds a grammar to its classes, and finds the engine that runs it.

mod choose;
mod classes;
mod order;

pub(crate) use choose::choose;
pub use choose::{Choice, Failure, choose_engine};
pub use classes::check_class;
pub(crate) use classes::check_conflicts;
