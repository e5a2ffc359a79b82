//! `grammar import`.

use crate::console::Console;
use crate::failure::{CommandResult, Failure};
use crate::grammar_file::GrammarFile;
use crate::import::{self, Mistake};
use crate::source::{read_bytes, with_lf};
use clap::{ArgMatches, Command};

const EXAMPLES: &str = "\
The result parses as Bison's parser does: a conflict that Yacc settles by default gets #[yields] and a comment.
An action in the middle of a rule becomes an empty rule, `error` becomes @error, and the token numbered 0 @end.
The code is dropped, and each token gets a placeholder literal. What cannot be carried over is a warning.

Examples:
  grammar import parser.y > parser.grammar
  grammar import parser.y | grammar analyze -";

pub fn command() -> Command {
    Command::new("import")
        .about("Print a Yacc or Bison grammar in this notation")
        .arg(GrammarFile::path_argument("FILE", "A Yacc, Bison or grmtools file"))
        .after_help(EXAMPLES)
}

pub fn run(arguments: &ArgMatches, console: &mut Console) -> CommandResult {
    let (name, bytes) = read_bytes(GrammarFile::path(arguments, "FILE"))?;
    let text = grammar_drivers::decode(&bytes).map_or_else(|_| import::from_bytes(&bytes), String::from);
    let text = with_lf(text.trim_start_matches('\u{feff}'));
    let imported = (console.progress("importing", || import::import(&text)))
        .map_err(|Mistake { line, message }| Failure::Invalid(format!("{name}:{line}: {message}")))?;
    console.out.write_all(imported.text.as_bytes())?;
    imported.remarks.iter().for_each(|remark| console.warn(remark));
    Ok(())
}
