//! The arguments `FILE` and `--name`, which most commands share.

use crate::console::Console;
use crate::failure::Outcome;
use crate::source::Source;
use clap::{Arg, ArgMatches, ValueHint, value_parser};
use grammar_core::diagnostic::Diagnostic;
use grammar_core::lower::{self, Lowered, Style};
use grammar_core::notation::Grammar;
use std::path::{Path, PathBuf};

/// A grammar as written, and the text that it was read from.
pub struct GrammarFile {
    /// The text.
    pub source: Source,
    /// What could be read of it.
    pub grammar: Grammar,
    /// The mistakes in its notation.
    pub mistakes: Vec<Diagnostic>,
}

impl GrammarFile {
    /// `FILE` and `--name`.
    pub fn arguments() -> [Arg; 2] {
        [
            GrammarFile::path_argument("FILE", "A .grammar file, or a .rs file with a grammar! in it"),
            Arg::new("name").long("name").value_name("MODULE").help("Which grammar! of several, by its module"),
        ]
    }

    /// A required positional argument that names a file.
    pub fn path_argument(name: &'static str, help: &'static str) -> Arg {
        Arg::new(name).required(true).value_parser(value_parser!(PathBuf)).value_hint(ValueHint::FilePath).help(help)
    }

    /// The value of a [`path_argument`](Self::path_argument).
    pub fn path<'a>(arguments: &'a ArgMatches, name: &str) -> &'a Path {
        arguments.get_one::<PathBuf>(name).expect("it is required")
    }

    /// Reads the grammar that the arguments name. Mistakes in it are kept, and not yet printed.
    pub fn load(arguments: &ArgMatches) -> Outcome<GrammarFile> {
        let source = Source::read(GrammarFile::path(arguments, "FILE"))?;
        let (grammar, mistakes) = source.grammar(arguments.get_one::<String>("name").map(String::as_str))?;
        Ok(GrammarFile { source, grammar, mistakes })
    }

    /// Lowers the grammar, or prints its errors and fails. Warnings are left to `check`.
    pub fn lower(&self, style: Style, console: &mut Console) -> Outcome<Lowered> {
        let (lowered, diagnostics) = lower::lower(&self.grammar, style);
        self.report_errors(diagnostics, console)?;
        Ok(lowered)
    }

    /// Prints the mistakes in the notation and the errors among `diagnostics`, and fails if there are any.
    pub fn report_errors(&self, diagnostics: Vec<Diagnostic>, console: &mut Console) -> Outcome {
        let errors: Vec<_> = self.mistakes.iter().cloned().chain(diagnostics).filter(Diagnostic::is_error).collect();
        console.report(&self.source, &errors)
    }
}
