//! `grammar check`.

use crate::console::Console;
use crate::failure::{CommandResult, Failure};
use crate::grammar_file::GrammarFile;
use crate::markup::printable;
use crate::methods::leaves;
use crate::speed;
use clap::{ArgMatches, Command, arg};
use grammar_core::Choice;
use grammar_core::cfg::{Cfg, ProductionId};
use grammar_core::ll::Refusal;
use grammar_core::notation::Engine;
use itertools::Itertools;

const EXAMPLES: &str = "\
Examples:
  grammar check calc.grammar
  grammar check src/parsers.rs --name json --engine lr";

const DEFERRED: &str = "\
actions: deferred to a second pass, which is several times slower, because a rule that was inlined or multiplied out
has an action that must run before those of the symbols after it. Move that action into a rule of its own.";

pub fn command() -> Command {
    let engine = arg!(--engine <ENGINE> "Check for this engine, whatever the file says");
    Command::new("check")
        .about(
            "Print the errors and warnings that a build would give, or the engine chosen, why, and what runs as code",
        )
        .args(GrammarFile::arguments())
        .arg(engine.value_parser(Engine::ALL.map(Engine::name)))
        .after_help(EXAMPLES)
}

pub fn run(arguments: &ArgMatches, console: &mut Console) -> CommandResult {
    let mut file = GrammarFile::load(arguments)?;
    let name = arguments.get_one::<String>("engine");
    let forced = Engine::ALL.into_iter().find(|engine| name.is_some_and(|name| name == engine.name()));
    if let Some(engine) = forced {
        file.grammar.options.engine = Some((engine, file.start()));
    }
    let outcome = console.progress("analysing the grammar", || grammar_core::compile(&file.grammar));
    console.report(&file.source, &[file.mistakes, outcome.diagnostics].concat())?;
    let compiled = outcome.compiled.ok_or(Failure::Reported)?;
    let choice = &compiled.choice;
    let reason = match (&choice.refusal, file.grammar.options.engine) {
        _ if forced.is_some() => "--engine asks for it".to_owned(),
        (_, Some(_)) => "the grammar asks for it".to_owned(),
        (Some(refusal), None) => {
            format!("recursive descent cannot run the grammar: {}", obstacle(&choice.cfg, refusal))
        }
        (None, None) if choice.engine == Engine::Lr => {
            "it is the fastest with layout, `@end`, and tokens that depend on the parser".to_owned()
        }
        (None, None) => "it is the first choice, and it accepts the grammar".to_owned(),
    };
    writeln!(console.out, "{}: ok\nengine: {}, because {reason}", file.source.name, choice.engine.name())?;
    writeln!(console.out, "{}", size(choice))?;
    writeln!(console.out, "{}", speed::describe(&compiled).join("\n"))?;
    if choice.is_deferred {
        writeln!(console.out, "{DEFERRED}")?;
    }
    file.grammar.options.classes.iter().try_for_each(|(class, _)| writeln!(console.out, "class: {class}"))?;
    Ok(())
}

/// The first thing in the way of `descent`, in a few words.
fn obstacle(cfg: &Cfg, refusal: &Refusal) -> String {
    let rule = |production: ProductionId| printable(&cfg.rules[cfg.productions[production].rule].name);
    let text = match refusal {
        Refusal::Conflicts(conflicts) => {
            let ahead = conflicts[0].lookahead.iter().map(|&token| printable(&cfg.tokens[token].display)).join(" ");
            format!("`{}` cannot choose an alternative before {ahead}", rule(conflicts[0].productions[0]))
        }
        Refusal::LeftRecursion(cycle) => format!("the left recursion of `{}` cannot be removed", rule(cycle[0])),
        Refusal::Budget(error) => error.message.clone(),
    };
    format!("{text} (`--engine descent` shows more)")
}

fn size(choice: &Choice) -> String {
    match (&choice.program, choice.automaton.states.len(), choice.automaton.conflicts.len()) {
        (Some(program), ..) => {
            let ways = program.routines.iter().flat_map(|routine| leaves(&routine.decision));
            format!("tokens of lookahead: {}", ways.map(|(way, _)| way.len()).fold(1, usize::max))
        }
        (None, states, 0) => format!("states: {states}"),
        (None, states, forks) => format!("states: {states}\nconflicts at which it forks: {forks}"),
    }
}
