//! The `grammar` tool: check, run, trace, rewrite and draw a grammar without compiling it.

use grammar_cli::console::Console;
use std::io::{self, BufWriter, IsTerminal};
use std::process::ExitCode;

fn main() -> ExitCode {
    let (mut out, mut err) = (BufWriter::new(io::stdout().lock()), io::stderr());
    let is_terminal = err.is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb");
    let colour = is_terminal && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let mut console = Console { out: &mut out, err: &mut err, colour, shows_progress: is_terminal };
    ExitCode::from(grammar_cli::run(std::env::args_os(), &mut console))
}
