//! `grammar analyze`.

use crate::analyze::Analysis;
use crate::console::Console;
use crate::failure::CommandResult;
use crate::grammar_file::GrammarFile;
use clap::{Arg, ArgAction, ArgMatches, Command};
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
        .arg(Arg::new("json").long("json").action(ArgAction::SetTrue).help("Print one JSON object"))
        .after_help(EXAMPLES)
}

pub fn run(arguments: &ArgMatches, console: &mut Console) -> CommandResult {
    let file = GrammarFile::load(arguments)?;
    let cfg = file.lower(Style::LeftRecursive, console)?;
    let analysis = console.progress("analysing", || Analysis::new(&file.grammar, &cfg));
    if arguments.get_flag("json") {
        writeln!(console.out, "{:#}", analysis.to_json())?;
    } else {
        analysis.write_text(console.out)?;
    }
    Ok(())
}
