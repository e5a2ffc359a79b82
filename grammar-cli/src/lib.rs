//! The inside of the `grammar` tool. It is a library only for its tests, the fuzzers and the playground, and it may
//! change in any release.

#![doc(hidden)]

pub mod analyze;
mod commands;
pub mod console;
pub mod edge_list;
mod failure;
mod generate;
pub mod grammar_file;
mod grid;
pub mod import;
mod lexer_table;
mod lexical;
mod markup;
pub mod methods;
pub mod names;
mod notation;
mod outline;
pub mod report;
mod rewrite;
mod show;
pub mod source;
mod speed;
mod table;

pub use commands::run;
