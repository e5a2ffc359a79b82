//! Reads tokens into the grammar as written.

mod attributes;
mod cursor;
mod heads;
mod hints;
mod items;
mod layout;
mod options;
mod reader;
mod rules;
mod tokens;

pub use cursor::MAX_NESTING;
pub(crate) use hints::{action_without_arrow, built_in_elsewhere, looks_like_pattern};
pub use rules::MAX_COUNT;

use crate::ast::Grammar;
use grammar_cfg::Diagnostic;
use proc_macro2::{Span, TokenStream};
use reader::Reader;

/// Reads a grammar. After a mistake it goes on with the next item, so the grammar is whatever could be read.
pub fn parse(tokens: TokenStream) -> (Grammar, Vec<Diagnostic>) {
    let mut cursor = cursor::Cursor::new(tokens, Span::call_site());
    let mut reader = Reader {
        grammar: Grammar::default(),
        errors: Vec::new(),
        rules_with_parameters: heads::names_with_parameters(&cursor),
    };
    items::items(&mut reader, &mut cursor);
    layout::declare_tokens(&mut reader.grammar);
    (reader.grammar, reader.errors)
}

/// Reads the text of a `.grammar` file.
pub fn parse_text(text: &str) -> (Grammar, Vec<Diagnostic>) {
    match text.parse() {
        Ok(tokens) => parse(tokens),
        Err(error) => {
            let error = Diagnostic::error(error.span(), "this cannot be read as part of a grammar").help(
                "look for a bracket, string or comment that is not closed, or for a backslash in a plain string: \
                 patterns are raw strings, as in r\"\\s+\"",
            );
            (Grammar { is_broken: true, ..Grammar::default() }, vec![error])
        }
    }
}
