//! The automata that parse a grammar.
//!
//! [`lr`] builds the automaton that is the grammar's meaning. [`ll`] rewrites the grammar for a top-down parser, and
//! [`ascent`] follows a small LR automaton. Both give [`routines`], which can be laid out as functions.
//!
//! **Unstable.** This crate serves the `grammar!` macro and the `grammar` tool, and changes with them.

pub mod ascent;
pub mod ll;
pub mod lr;
pub mod routines;
