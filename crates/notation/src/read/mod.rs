//! Reads tokens into the grammar as written.

mod attributes;
mod cursor;
mod hints;
mod items;
mod options;
mod rules;
mod tokens;

pub use cursor::MAX_NESTING;
pub(crate) use cursor::unraw;
pub(crate) use hints::{built_in_elsewhere, looks_like_pattern};
pub(crate) use rules::action_without_arrow;

use crate::ast::Grammar;
use grammar_cfg::diagnostic::Diagnostic;
use proc_macro2::{Span, TokenStream};

/// Reads a grammar. After a mistake it goes on with the next item, so the grammar is whatever could be read.
pub fn parse(tokens: TokenStream) -> (Grammar, Vec<Diagnostic>) {
    let mut cursor = cursor::Cursor::new(tokens, Span::call_site());
    let mut reader = Reader {
        grammar: Grammar::default(),
        errors: Vec::new(),
        rules_with_parameters: rules::names_with_parameters(&cursor),
    };
    reader.items(&mut cursor);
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

/// Boxed, since most reading succeeds.
pub(super) type Read<T> = Result<T, Box<Diagnostic>>;

pub(super) struct Reader {
    grammar: Grammar,
    errors: Vec<Diagnostic>,
    /// Only after one of these does `<` start arguments, and not a BNF name.
    rules_with_parameters: Vec<String>,
}
