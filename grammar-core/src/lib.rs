//! A grammar in; diagnostics, plans and tables out. No I/O, and no emitted Rust.
//!
//! **Unstable.** This crate serves the `grammar!` macro and the `grammar` tool, and changes with them.

pub mod analysis;

pub mod blob;

pub mod cfg;

pub mod diagnostic;

pub mod index;

pub mod lr;

pub mod token_set;

pub mod values;
