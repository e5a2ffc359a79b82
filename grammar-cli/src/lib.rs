//! The inside of the `grammar` tool. It is a library only so that it can be tested and fuzzed, and it may change
//! in any release.

#![doc(hidden)]

pub mod analyze;

mod commands;

pub mod console;

pub mod failure;

pub mod graph;

pub mod grid;

pub mod import;

pub mod source;

pub use commands::{GrammarFile, run};
