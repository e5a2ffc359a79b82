//! Reads files, and finds the grammar in one.

use crate::failure::{CommandResult, Failure};
use grammar_core::cfg::{Diagnostic, FileId, IndexVec, SpanRange};
use grammar_core::notation::{self, CfgOption, Environment, Grammar};
use grammar_server::unstable::crate_root;
use itertools::Itertools;
use proc_macro2::{TokenStream, TokenTree};
use std::io::Read;
use std::ops::Range;
use std::path::Path;

const BOM: &str = "\u{feff}";

/// The text of a file.
#[derive(Clone, Debug)]
pub struct Source {
    /// Its path, for messages.
    pub name: String,
    /// Its text.
    pub text: String,
    /// The files that its grammar includes.
    pub included: IndexVec<FileId, Source>,
}

impl Source {
    /// One that includes nothing.
    pub fn new(name: String, text: String) -> Source {
        Source { name, text, included: IndexVec::default() }
    }

    /// Reads a file, or standard input for `-`, with no byte-order mark and with LF at the ends of its lines.
    pub fn read(path: &Path) -> CommandResult<Source> {
        let Source { name, text, .. } = Source::read_exact(path)?;
        Ok(Source::new(name, with_lf(text.trim_start_matches(BOM))))
    }

    /// Only decodes it. The byte-order mark of UTF-8 stays, as it does in a string that a generated parser is given.
    pub fn read_exact(path: &Path) -> CommandResult<Source> {
        let (name, bytes) = read_bytes(path)?;
        let text = grammar_drivers::decode(&bytes).map_err(|error| Failure::Invalid(format!("{name}: {error}")))?;
        Ok(Source::new(name, if bytes.starts_with(BOM.as_bytes()) { BOM } else { "" }.to_owned() + &text))
    }

    /// The grammar in this text with the mistakes in its notation. In a `.rs` file that is the `grammar!` whose
    /// module is called `module`, or the only one. `#[cfg]` holds for the options `cfg`.
    pub fn grammar(&mut self, module: Option<&str>, cfg: Vec<CfgOption>) -> CommandResult<(Grammar, Vec<Diagnostic>)> {
        let (grammar, mistakes) = self.find(module, cfg)?;
        let source = |file: &notation::IncludedFile| Source::new(file.path.display().to_string(), file.text.clone());
        self.included = grammar.files.iter().map(source).collect();
        Ok((grammar, mistakes))
    }

    fn find(&self, module: Option<&str>, cfg: Vec<CfgOption>) -> CommandResult<(Grammar, Vec<Diagnostic>)> {
        let path = Path::new(&self.name);
        let is_rust = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rs"));
        let folder = path.parent().unwrap_or(path);
        let environment = &match is_rust {
            true => Environment { folder: Some(crate_root(folder)), file: None, cfg },
            false => Environment { folder: Some(folder.to_owned()), file: Some(path.to_owned()), cfg },
        };
        let mut found = match is_rust.then(|| self.text.parse()) {
            Some(Ok(tokens)) => {
                macro_calls(tokens).into_iter().map(|call| notation::parse(call, environment)).collect()
            }
            // This reports what cannot be read as tokens, whichever grammar was asked for.
            Some(Err(_)) => return Ok(self.parse_text(environment)),
            None => vec![self.parse_text(environment)],
        };
        let name_of = |(grammar, _): &(Grammar, _)| grammar.module.as_ref().map(|module| module.name.to_string());
        let names = found.iter().filter_map(name_of).join(", ");
        if found.is_empty() {
            return Err(Failure::Invalid(format!("{} has no `grammar!` in it", self.name)));
        }
        found.retain(|candidate| module.is_none() || name_of(candidate).as_deref() == module);
        let problem = match (found.len(), module) {
            (1, _) => return Ok(found.remove(0)),
            (0, Some(module)) if names.is_empty() => format!("no grammar called `{module}`"),
            (0, Some(module)) => format!("no grammar called `{module}`, only: {names}"),
            (_, Some(module)) => format!("several grammars called `{module}`"),
            (_, None) => format!("several grammars, so pick one with --name: {names}"),
        };
        Err(Failure::Usage(format!("{} has {problem}", self.name)))
    }

    fn parse_text(&self, environment: &Environment) -> (Grammar, Vec<Diagnostic>) {
        let (grammar, mut mistakes) = notation::parse_text_in(&self.text, environment);
        if let (Err(_), [mistake]) = (self.text.parse::<TokenStream>(), &mut mistakes[..])
            && let Some((message, help)) = notation::explain_stray(&self.text[self.range(mistake.span).start..])
        {
            (mistake.message, mistake.helps) = (message, vec![help]);
        }
        (grammar, mistakes)
    }

    /// The bytes of a place in the grammar that was read from this text, in the file that holds it.
    pub fn range(&self, place: SpanRange) -> Range<usize> {
        if let Some(excerpt) = place.excerpt {
            return excerpt.start as usize..excerpt.end as usize;
        }
        let boundary = |at: usize| (0..=at.min(self.text.len())).rfind(|&at| self.text.is_char_boundary(at));
        let start = boundary(place.first.byte_range().start).unwrap_or(0);
        start..boundary(place.last.byte_range().end).unwrap_or(0).max(start)
    }
}

/// The name for messages and the bytes of a file, or of standard input for `-`.
pub fn read_bytes(path: &Path) -> CommandResult<(String, Vec<u8>)> {
    let (name, bytes) = if path == Path::new("-") {
        let mut bytes = Vec::new();
        ("<stdin>".to_owned(), std::io::stdin().read_to_end(&mut bytes).map(|_| bytes))
    } else {
        (path.display().to_string(), std::fs::read(path))
    };
    let bytes = bytes.map_err(|error| Failure::Usage(format!("cannot read {name}: {error}")))?;
    Ok((name, bytes))
}

/// `text` with LF for each CRLF and each lone CR.
pub fn with_lf(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// What each `grammar!` is given, in the order of the file.
fn macro_calls(tokens: TokenStream) -> Vec<TokenStream> {
    let mut calls = Vec::new();
    let mut open = vec![tokens.into_iter()];
    let (mut after_name, mut after_bang) = (false, false);
    while let Some(innermost) = open.last_mut() {
        let tree = innermost.next();
        match &tree {
            Some(TokenTree::Group(group)) if after_bang => calls.push(group.stream()),
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(_) => {}
            None => drop(open.pop()),
        }
        after_bang = after_name && matches!(&tree, Some(TokenTree::Punct(punct)) if punct.as_char() == '!');
        after_name = matches!(&tree, Some(TokenTree::Ident(name)) if name == "grammar");
    }
    calls
}
