//! The inside of the `grammar` tool. It is a library only so that it can be tested and fuzzed, and it may change
//! in any release.

#![doc(hidden)]

pub mod analyze;
mod commands;
pub mod console;
mod derivation;
mod driver;
pub mod failure;
mod generate;
pub mod graph;
pub mod grid;
pub mod import;
mod lexer_table;
mod markup;
mod methods;
mod names;
mod report;
mod rewrite;
mod show;
pub mod source;
mod table;
mod template;

pub use commands::{GrammarFile, run};
