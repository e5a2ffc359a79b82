//! What is true of a grammar whatever parses it.

mod sets;
mod shortest;

pub use sets::{Sets, nullable};
pub use shortest::Shortest;
