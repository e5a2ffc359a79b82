//! The command line. Each command is a module with a `command` that describes it and a `run` that does it.

mod analyze;
mod check;
mod completions;
mod generate;
mod import;
mod lsp;
mod parse;
mod paths;
mod report;
mod rewrite;
mod serve;
mod table;

use crate::console::Console;
use crate::failure::{CommandResult, Failure};
use clap::{ArgMatches, Command};
use std::ffi::OsString;
use std::io::ErrorKind;

/// A command's description, and what runs it.
type Entry = (fn() -> Command, fn(&ArgMatches, &mut Console) -> CommandResult);

/// In the order of `--help`.
const COMMANDS: &[Entry] = &[
    (check::command, check::run),
    (analyze::command, analyze::run),
    (table::command, table::run),
    (parse::command, parse::run),
    (rewrite::command, rewrite::run),
    (generate::command, generate::run),
    (paths::command, paths::run),
    (import::command, import::run),
    (report::command, report::run),
    (lsp::command, lsp::run),
    (serve::command, serve::run),
    (completions::command, |arguments, console| completions::run(arguments, tool(), console)),
];

const EXAMPLES: &str = "\
Examples:
  grammar check src/parser.rs
  echo '1 + 2 * 3' | grammar parse calc.grammar -
  grammar parse calc.grammar input.txt --method 'slr(1)' --show trace
  grammar report calc.grammar -o calc.html

Exit status: 0; 1 where the grammar or the input is at fault; 2 for a wrong call or a file that cannot be read.
Set NO_COLOR for messages without colour.";

/// Runs the tool with these arguments, the first being its own name, and gives its exit status.
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString> + Clone>, console: &mut Console) -> u8 {
    let result = match tool().try_get_matches_from(arguments) {
        Ok(matches) => dispatch(&matches, console),
        Err(error) if error.use_stderr() => {
            console.say(error.to_string().trim_end());
            return 2;
        }
        Err(help) => write!(console.out, "{help}").map_err(Into::into),
    };
    let flushed = console.out.flush();
    let (status, message) = match result.and(flushed.map_err(Into::into)) {
        Ok(()) => return 0,
        Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => return 0,
        Err(Failure::Reported) => return 1,
        Err(Failure::Invalid(message)) => (1, message),
        Err(Failure::Usage(message)) => (2, message),
        Err(Failure::Output(error)) => (2, format!("cannot write the output: {error}")),
    };
    console.error(&message);
    status
}

fn tool() -> Command {
    Command::new("grammar")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Check, run, trace, rewrite and draw a grammar without compiling it")
        .after_help(EXAMPLES)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands(COMMANDS.iter().map(|(command, _)| command()))
}

fn dispatch(matches: &ArgMatches, console: &mut Console) -> CommandResult {
    let (name, arguments) = matches.subcommand().expect("a command is required");
    let (_, run) = COMMANDS.iter().find(|(command, _)| command().get_name() == name).expect("clap knows only these");
    run(arguments, console)
}
