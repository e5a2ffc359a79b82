//! What is true of a grammar whatever parses it.

pub mod graph;
mod sets;
mod shortest;

pub use sets::{Sets, nullable};
pub use shortest::Shortest;
