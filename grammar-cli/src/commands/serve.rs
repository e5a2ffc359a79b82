//! `grammar serve`.

use super::lsp::{failure, stdio_argument};
use crate::console::Console;
use crate::failure::{CommandResult, Failure};
use crate::grammar_file::GrammarFile;
use crate::source::read_bytes;
use clap::{ArgMatches, Command};
use grammar_server::unstable::{Language, Loaded, forget_spans, serve_language};
use std::io;
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
An editor runs this, and speaks to it on standard input and output. It reloads when the grammar changes.

Examples:
  grammar serve calc.grammar
  grammar serve src/parsers.rs --name sql --rule script";

pub fn command() -> Command {
    Command::new("serve")
        .about("Be a language server for the language that a grammar describes")
        .args(GrammarFile::arguments())
        .args([GrammarFile::rule_argument(), stdio_argument()])
        .after_help(EXAMPLES)
}

pub fn run(arguments: &ArgMatches, console: &mut Console) -> CommandResult {
    let path = GrammarFile::path(arguments, "FILE");
    if path == Path::new("-") {
        return Err(Failure::Usage("the grammar must be a file, since standard input is the editor's".to_owned()));
    }
    // Any other mistake can be mended while the server runs.
    read_bytes(path)?;
    serve_language(|| load(arguments), io::stdin(), console.out).map_err(failure)
}

fn load(arguments: &ArgMatches) -> Loaded {
    forget_spans();
    let (mut files, mut printed) = (vec![GrammarFile::path(arguments, "FILE").to_owned()], Vec::new());
    let console = &mut Console { out: &mut io::sink(), err: &mut printed, colour: false, shows_progress: false };
    let language = compile(arguments, &mut files, console).map_err(|failure| match failure {
        Failure::Invalid(message) | Failure::Usage(message) => message,
        Failure::Reported | Failure::Output(_) => String::from_utf8_lossy(&printed).into_owned(),
    });
    Loaded { language, files }
}

/// Adds to `files` those that the grammar includes.
fn compile(arguments: &ArgMatches, files: &mut Vec<PathBuf>, console: &mut Console) -> CommandResult<Language> {
    let mut file = GrammarFile::load(arguments)?;
    files.extend(file.grammar.files.iter().map(|included| included.path.clone()));
    files.extend(file.grammar.missing_files.iter().cloned());
    let entry = file.entry(arguments)?;
    Language::new(&file.grammar, file.compile(&file.grammar, console)?, entry).map_err(Failure::Invalid)
}
