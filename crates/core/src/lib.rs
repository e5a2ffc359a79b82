//! A grammar in; diagnostics, routines and tables out. No I/O, and no emitted Rust.
//!
//! Start at [`compile()`]. This crate runs the phases in order, explains conflicts, and re-exports the phases.
//!
//! **Unstable.** This crate serves the `grammar!` macro and the `grammar` tool, and changes with them.

mod compile;
pub mod explain;

pub use compile::{compile, lower_remainder};
pub use grammar_automata::{ascent, ll, lr, routines};
pub use grammar_cfg as cfg;
pub use grammar_engine::{
    Choice, Compilation, Compiled, FUSED_CORE, Failure, Form, Fusion, Keys, Obstacle, Plan, TableBytes, check_class,
    choose_engine,
};
pub use grammar_lexer as lexer;
pub use grammar_notation::{self as notation, lower, lower_text, spelling};
