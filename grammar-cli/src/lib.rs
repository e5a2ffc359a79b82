//! The inside of the `grammar` tool. It is a library only so that it can be tested and fuzzed, and it may change
//! in any release.

#![doc(hidden)]

pub mod analyze;
mod commands;
pub mod console;
pub mod edge_list;
mod failure;
mod generate;
mod grammar_file;
mod grid;
pub mod import;
mod lexer_table;
mod lexical;
mod markup;
mod methods;
mod names;
mod notation;
mod outline;
mod report;
mod rewrite;
mod show;
mod source;
mod speed;
mod table;

pub use commands::run;
