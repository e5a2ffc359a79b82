//! A grammar in; diagnostics, routines and tables out. No I/O, and no emitted Rust.
//!
//! Start at [`compile()`]. This crate chooses an engine and explains conflicts, and re-exports the phases that it runs.
//!
//! **Unstable.** This crate serves the `grammar!` macro and the `grammar` tool, and changes with them.

mod compile;
mod engine;
pub mod explain;

pub use compile::{Compilation, Compiled, Form, TableBytes, compile};
pub use engine::{Choice, Failure, check_class, choose_engine};
pub use grammar_automata::{ascent, ll, lr, routines};
pub use grammar_cfg as cfg;
pub use grammar_lexer as lexer;
pub use grammar_notation::{self as notation, lower, lower_text, spelling};
