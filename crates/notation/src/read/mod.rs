//! Reads tokens into the grammar as written.

mod alternatives;
mod attributes;
mod conditions;
mod cursor;
mod extensions;
mod files;
mod heads;
mod hints;
mod items;
mod labels;
mod layout;
mod marks;
mod options;
mod precedence;
mod reader;
mod rules;
mod salvage;
mod stray;
mod tokenise;
mod tokens;
mod types;

pub use alternatives::MAX_COUNT;
pub use conditions::parse_cfg_option;
pub use cursor::MAX_NESTING;
pub use files::{Opener, read_file};
pub use heads::OPENERS;
pub(crate) use hints::{action_without_arrow, built_in_elsewhere, looks_like_pattern};
pub use stray::explain_stray;
pub use tokenise::lexeme_end;

use crate::ast::{CfgOption, Grammar};
use grammar_cfg::{Diagnostic, SpanRange};
use proc_macro2::TokenStream;
use reader::Reader;
use std::path::PathBuf;

/// What a grammar can depend on besides its own tokens. By default it has no files, and no option is set.
#[derive(Clone, Debug, Default)]
pub struct Environment {
    /// Where the paths that it includes start.
    pub folder: Option<PathBuf>,
    /// The `.grammar` file that it is.
    pub file: Option<PathBuf>,
    /// The options for which `#[cfg]` holds.
    pub cfg: Vec<CfgOption>,
}

/// Reads a grammar. After a mistake it goes on with the next item, so the grammar is whatever could be read.
pub fn parse(tokens: TokenStream, environment: &Environment) -> (Grammar, Vec<Diagnostic>) {
    parse_with(tokens, environment, None)
}

fn parse_with(tokens: TokenStream, environment: &Environment, opener: Option<Opener>) -> (Grammar, Vec<Diagnostic>) {
    let mut reader = read(tokens.clone(), environment, opener, Vec::new());
    // A file may use a rule with parameters before the file that declares it is opened.
    if !reader.files.included.is_empty() && !reader.rules_with_parameters.is_empty() {
        reader = read(tokens, environment, reader.files.opener, reader.rules_with_parameters);
    }
    extensions::apply(&mut reader);
    layout::declare_tokens(&mut reader.grammar);
    marks::check_names(&mut reader);
    let Reader { grammar, errors, files, conditions, .. } = reader;
    (Grammar { files: files.included, missing_files: files.missing, cfg_options: conditions.asked, ..grammar }, errors)
}

fn read(
    tokens: TokenStream,
    environment: &Environment,
    opener: Option<Opener>,
    rules_with_parameters: Vec<String>,
) -> Reader {
    let files = files::Files::new(environment.folder.as_deref(), environment.file.as_deref(), opener);
    let mut reader = Reader { rules_with_parameters, files, ..Reader::default() };
    reader.conditions.set = environment.cfg.clone();
    items::items(&mut reader, &mut cursor::Cursor::new(tokens, Vec::new(), SpanRange::default()));
    reader
}

/// Reads the text of a grammar that includes no file.
pub fn parse_text(text: &str) -> (Grammar, Vec<Diagnostic>) {
    parse_text_in(text, &Environment::default())
}

/// Reads the text of a `.grammar` file.
pub fn parse_text_in(text: &str, environment: &Environment) -> (Grammar, Vec<Diagnostic>) {
    parse_text_with(text, environment, None)
}

/// The same, where any `opener` gives the included files in place of the disk.
pub fn parse_text_with(text: &str, environment: &Environment, opener: Option<Opener>) -> (Grammar, Vec<Diagnostic>) {
    match text.parse() {
        Ok(tokens) => parse_with(tokens, environment, opener),
        Err(error) => {
            let error = Diagnostic::error(error.span(), "this cannot be read as part of a grammar").help(
                "look for a bracket, string or comment that is not closed, or for a backslash in a plain string: \
                 patterns are raw strings, as in r\"\\s+\", and bytes past ASCII need b\"\\xff\"",
            );
            (Grammar { is_broken: true, ..Grammar::default() }, vec![error])
        }
    }
}
