//! `grammar analyze`.

use crate::analyze::Analysis;
use crate::console::Console;
use crate::failure::CommandResult;
use crate::grammar_file::GrammarFile;
use clap::{ArgMatches, Command, arg};
use grammar_core::lower::Style;

const EXAMPLES: &str = "\
It works on a grammar with conflicts too, and counts states and conflicts as Bison does. The text shortens long
sets; the JSON has FIRST and FOLLOW whole, and null for what would take too long.

Examples:
  grammar analyze calc.grammar
  grammar analyze src/parser.rs --json | jq .conflicts";

pub fn command() -> Command {
    Command::new("analyze")
        .about("Show a grammar's classes, FIRST and FOLLOW, state and conflict counts, and precedence relations")
        .args(GrammarFile::arguments())
        .arg(arg!(--json "Print one JSON object"))
        .after_help(EXAMPLES)
}

pub fn run(arguments: &ArgMatches, console: &mut Console) -> CommandResult {
    let file = GrammarFile::load(arguments)?;
    let cfg = file.lower(Style::LeftRecursive, console)?;
    let analysis = || Analysis::new(&file.grammar, &cfg, true);
    Ok(match arguments.get_flag("json") {
        true => writeln!(console.out, "{:#}", console.progress("analysing", || analysis().to_json())),
        false => console.progress("analysing", || analysis().to_table()).write_text(console.out),
    }?)
}
