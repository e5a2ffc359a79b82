//! `grammar lsp`.

use crate::console::Console;
use crate::failure::{CommandResult, Failure};
use crate::grammar_file::GrammarFile;
use clap::{Arg, ArgMatches, Command, arg};
use grammar_server::unstable::serve_notation;
use std::io;

const EXAMPLES: &str = "\
An editor runs this, and speaks to it on standard input and output.

Examples:
  grammar lsp
  grammar lsp --cfg 'feature=\"json\"'";

pub fn command() -> Command {
    Command::new("lsp")
        .about("Be a language server for .grammar files, and for the grammar! blocks of .rs files")
        .args([GrammarFile::cfg_argument(), stdio_argument()])
        .after_help(EXAMPLES)
}

pub fn run(arguments: &ArgMatches, console: &mut Console) -> CommandResult {
    serve_notation(GrammarFile::cfg(arguments), io::stdin(), console.out).map_err(failure)
}

/// Some editors pass this to every server.
pub fn stdio_argument() -> Arg {
    arg!(--stdio).hide(true)
}

/// The protocol asks for the status 1 where the editor leaves without a `shutdown`.
pub fn failure(error: io::Error) -> Failure {
    if error.kind() == io::ErrorKind::ConnectionAborted { Failure::Invalid(error.to_string()) } else { error.into() }
}
