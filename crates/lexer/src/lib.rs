//! Patterns -> one DFA, with a start state for each mode.
//!
//! Characters are first folded into the few classes that the patterns tell apart, so a Unicode class costs no more
//! than an ASCII one. Each regular expression is made deterministic alone, which is what lets a lazy one stay lazy.
//! Their product is minimised, and the literals are laid over it as a trie.
//!
//! **Unstable.** This crate serves the `grammar!` macro and the `grammar` tool, and changes with them.

mod accepts;
mod alphabet;
mod build;
mod check;
mod counted;
mod dfa;
mod group;
mod guide;
mod joiners;
mod lexer;
mod literals;
mod minimise;
mod modes;
mod nfa;
mod overlap;
mod pattern;
mod product;
pub mod scanner;
mod subsets;
mod syntax;
pub mod tables;
mod witness;

pub use alphabet::{Alphabet, ClassId};
pub use build::{analyse, build};
pub use check::quoted;
pub use dfa::{Dfa, DfaState};
pub use joiners::Joiners;
pub use lexer::{Lexer, Tie};
