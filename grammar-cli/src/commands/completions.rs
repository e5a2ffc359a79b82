//! `grammar completions`.

use crate::console::Console;
use crate::failure::CommandResult;
use clap::{Arg, ArgMatches, Command, value_parser};
use clap_complete::Shell;

const EXAMPLES: &str = "\
Examples:
  source <(grammar completions bash)
  grammar completions fish > ~/.config/fish/completions/grammar.fish";

pub fn command() -> Command {
    Command::new("completions")
        .about("Print a script that completes this tool's arguments in a shell")
        .arg(Arg::new("SHELL").required(true).value_parser(value_parser!(Shell)).help("The shell"))
        .after_help(EXAMPLES)
}

pub fn run(arguments: &ArgMatches, mut tool: Command, console: &mut Console) -> CommandResult {
    let shell = *arguments.get_one::<Shell>("SHELL").expect("it is required");
    // The generator panics if a write fails, as one to a closed pipe does.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut tool, "grammar", &mut script);
    Ok(console.out.write_all(&script)?)
}
