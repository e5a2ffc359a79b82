//! Runs any grammar without compiling it, on the very drivers that generated parsers use. It does no I/O.
//!
//! ```
//! use grammar_interpreter::Language;
//!
//! let (grammar, _) = grammar_core::notation::parse_text(r#"skip " "; pub list = "[" "x" ** "," "]";"#);
//! let language = Language::new(grammar_core::compile(&grammar).compiled.unwrap(), &grammar.options);
//! let interpreter = language.interpreter(0);
//!
//! let tree = interpreter.tree(&interpreter.input("[x, x"));
//! assert_eq!(tree.sexpr(), r#"(list "[" "x" "," "x" (MISSING `]`))"#);
//! assert_eq!(tree.errors().len(), 1);
//! ```
//!
//! **Unstable.** This crate serves the `grammar` tool, and changes with it.

mod derivation;
mod editing;
mod input;
mod interpreter;
mod template;

pub use derivation::{Derivation, Order, Visit, first_numbers};
pub use input::{Input, Tokens, extern_word, token_id};
pub use interpreter::{Interpreter, Language};
pub use template::{Translation, translate};
