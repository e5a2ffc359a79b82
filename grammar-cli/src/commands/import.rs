//! `grammar import`.

use crate::console::Console;
use crate::failure::{CommandResult, Failure};
use crate::grammar_file::GrammarFile;
use crate::import::{self, Mistake};
use crate::source::Source;
use clap::{ArgMatches, Command};

const EXAMPLES: &str = "\
The automaton stays the same: an action in the middle of a rule becomes an empty rule, and `error` becomes @error.
The code is dropped, and each token gets a placeholder literal. What cannot be carried over is a warning.

Examples:
  grammar import parser.y > parser.grammar
  grammar import parser.y | grammar analyze -";

pub fn command() -> Command {
    Command::new("import")
        .about("Print a Yacc or Bison grammar in this notation")
        .arg(GrammarFile::path_argument("FILE", "A Yacc or Bison file"))
        .after_help(EXAMPLES)
}

pub fn run(arguments: &ArgMatches, console: &mut Console) -> CommandResult {
    let source = Source::read(GrammarFile::path(arguments, "FILE"))?;
    let imported = (console.progress("importing", || import::import(&source.text)))
        .map_err(|Mistake { line, message }| Failure::Invalid(format!("{}:{line}: {message}", source.name)))?;
    console.out.write_all(imported.text.as_bytes())?;
    imported.remarks.iter().for_each(|remark| console.warn(remark));
    Ok(())
}
