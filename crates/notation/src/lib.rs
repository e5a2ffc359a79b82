//! Reads the notation into a [`Grammar`] as written, and lowers that to plain productions.
//!
//! **Unstable.** This crate serves the `grammar!` macro and the `grammar` tool, and changes with them.

mod ast;
pub mod lower;
mod read;
mod rust;
pub mod spelling;

pub use ast::*;
pub use read::{
    Environment, MAX_COUNT, MAX_NESTING, OPENERS, Opener, explain_stray, lexeme_end, parse, parse_cfg_option,
    parse_text, parse_text_in, parse_text_with, read_file,
};
pub use rust::{any_token, for_each_token, is_identifier};

use grammar_cfg::Diagnostic;

/// Reads and lowers the text of a grammar, without building anything from it. Warnings are left out.
pub fn lower_text(text: &str) -> Result<lower::Lowered, Vec<Diagnostic>> {
    let (grammar, errors) = parse_text(text);
    if errors.is_empty() { lower::checked(&grammar, lower::Style::Engine) } else { Err(errors) }
}
