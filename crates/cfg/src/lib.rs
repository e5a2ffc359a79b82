//! A context-free grammar as data, what is true of it whatever parses it, and the containers that all phases share.
//!
//! **Unstable.** This crate serves the `grammar!` macro and the `grammar` tool, and changes with them.

pub mod analysis;
pub mod cfg;
pub mod diagnostic;
pub mod graph;
pub mod index;
pub mod precedence;
pub mod sort;
mod symbol;
pub mod token_set;
pub mod values;
