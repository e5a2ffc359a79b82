//! `grammar table`.

use crate::console::Console;
use crate::failure::{CommandResult, Failure};
use crate::grammar_file::GrammarFile;
use crate::lexer_table;
use crate::methods::{self, Method, Parser, Refusal};
use clap::{ArgMatches, Command, arg};
use grammar_core::lexer;
use grammar_core::lower::Style;

const EXAMPLES: &str = "\
Examples:
  grammar table calc.grammar --method 'll(1)'
  grammar table calc.grammar --method lalr --dot | dot -Tsvg > states.svg
  grammar table calc.grammar --method lexer

An LL(1) or LR table is printed even if it has conflicts, which are then reported.";

pub fn command() -> Command {
    Command::new("table")
        .about("Print a method's table or automaton, or the lexer's DFA")
        .args(GrammarFile::arguments())
        .args([Method::argument(true), GrammarFile::rule_argument()])
        .arg(arg!(--dot "Print it for Graphviz"))
        .after_help(EXAMPLES)
}

pub fn run(arguments: &ArgMatches, console: &mut Console) -> CommandResult {
    let mut file = GrammarFile::load(arguments)?;
    let (entry, is_dot) = (file.entry(arguments)?, arguments.get_flag("dot"));
    let Some(&method) = arguments.get_one::<Method>("method") else {
        let choice = file.compile(&file.grammar, console)?.choice;
        return write(&methods::of_engine(choice), is_dot, console);
    };
    let cfg = file.lower(Style::Engine, console)?;
    if method == Method::Lexer {
        if cfg.is_extern() {
            return Err(Failure::Invalid("this grammar has an `extern` lexer, so it has no DFA".to_owned()));
        }
        let lexer = lexer::build(&cfg).map_err(|errors| console.refuse(&file.source, &errors))?;
        return Ok(match is_dot {
            true => lexer_table::graph(&cfg, &lexer).write_dot(console.out),
            false => lexer_table::table(&cfg, &lexer).write_text(console.out),
        }?);
    }
    match console.progress("building the table", || methods::prepare(method, &file, entry)) {
        Ok(parser) => write(&parser, is_dot, console),
        Err(Refusal { errors, conflicted }) => {
            conflicted.map_or(Ok(()), |parser| write(&parser, is_dot, console))?;
            Err(file.refuse_method(method, &errors, console))
        }
    }
}

fn write(Parser { names, algorithm }: &Parser, is_dot: bool, console: &mut Console) -> CommandResult {
    let table = || console.progress("laying out the table", || algorithm.table(names));
    Ok(match is_dot.then(|| algorithm.graph(names)) {
        Some(Some(graph)) => graph.write_dot(console.out),
        Some(None) => table().write_dot(console.out),
        None => table().write_text(console.out),
    }?)
}
