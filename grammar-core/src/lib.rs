//! A grammar in; diagnostics, plans and tables out. No I/O, and no emitted Rust.
//!
//! **Unstable.** This crate serves the `grammar!` macro and the `grammar` tool, and changes with them.

pub mod analysis;
pub mod blob;
pub mod cfg;
pub mod diagnostic;
pub mod explain;
pub mod graph;
pub mod index;
pub mod info;
pub mod lexer;
pub mod ll;
pub mod lower;
pub mod lr;
pub mod notation;
mod pipeline;
mod sort;
pub mod spelling;
pub mod token_set;
pub mod values;

pub use pipeline::{Choice, Compiled, Failure, Outcome, TableBlobs, check_class, compile, decide};

/// Reads and lowers the text of a grammar, without building anything from it.
///
/// # Errors
/// The mistakes in the text. Warnings are left out.
pub fn lower_text(text: &str) -> Result<lower::Lowered, Vec<diagnostic::Diagnostic>> {
    let (grammar, mut errors) = notation::parse_text(text);
    let (lowered, diagnostics) = lower::lower(&grammar, lower::Style::Engine);
    errors.extend(diagnostics.into_iter().filter(diagnostic::Diagnostic::is_error));
    if errors.is_empty() { Ok(lowered) } else { Err(errors) }
}
