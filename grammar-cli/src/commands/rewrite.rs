//! `grammar rewrite`.

use crate::console::Console;
use crate::failure::CommandResult;
use crate::grammar_file::{GrammarFile, lowered};
use crate::methods;
use crate::rewrite::Rewritten;
use clap::{ArgMatches, Command};
use grammar_core::cfg::Cfg;
use grammar_core::diagnostic::Diagnostic;
use grammar_core::explain::Demand;
use grammar_core::ll;
use grammar_core::lower::Style;
use grammar_core::notation::{self, Engine};
use grammar_core::routines::Program;
use grammar_core::{Choice, Failure, lr};

const EXAMPLES: &str = "\
Examples:
  grammar rewrite calc.grammar
  grammar rewrite calc.grammar | grammar analyze -";

pub fn command() -> Command {
    Command::new("rewrite")
        .about("Print the grammar after left recursion is removed and common prefixes are factored")
        .args(GrammarFile::arguments())
        .after_help(EXAMPLES)
}

pub fn run(arguments: &ArgMatches, console: &mut Console) -> CommandResult {
    let file = GrammarFile::load(arguments)?;
    file.lower(Style::Engine, console)?;
    let planned = console.progress("rewriting the grammar", || plan(&file));
    let (cfg, plan, precedence) = planned.map_err(|errors| console.refuse(&file.source, &errors))?;
    if precedence == Precedence::Lost {
        console.warn(
            "recursive descent cannot run this grammar, so `precedence` and `#[greedy]` are not carried over: \
             the result also has the trees that they rule out",
        );
    }
    let rewritten =
        Rewritten { grammar: &file.grammar, cfg: &cfg, plan: &plan, has_resolved: precedence == Precedence::Kept };
    let has_engine = || grammar_core::choose_engine(&notation::parse_text(&rewritten.text(true)).0).is_ok();
    let text = rewritten.text(console.progress("checking the result", has_engine));
    Ok(console.out.write_all(text.as_bytes())?)
}

/// What becomes of the conflicts that are settled.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Precedence {
    Idle,
    Kept,
    Lost,
}

/// The plan that `descent` runs, or else the grammar as far as rewriting gets with it.
fn plan(file: &GrammarFile) -> Result<(Cfg, Program, Precedence), Vec<Diagnostic>> {
    let grammar = file.with_engine(Some(Engine::Descent));
    if let Ok(Choice { cfg, automaton, program: Some(plan), .. }) = grammar_core::choose_engine(&grammar) {
        return Ok((cfg, plan, if automaton.has_resolved() { Precedence::Kept } else { Precedence::Idle }));
    }
    let cfg = lowered(&grammar, Style::SharedHelpers)?;
    let (multiplied, automaton) = lr::build_inlining(cfg.clone()).map_err(|error| vec![error])?;
    match ll::rewrite(&cfg) {
        Ok(plan) => Ok((cfg, plan, if automaton.has_resolved() { Precedence::Lost } else { Precedence::Idle })),
        Err(refusal) => {
            let failure = Failure::Ll(Box::new((multiplied, automaton, refusal)));
            Err(methods::explain(&grammar, failure, Demand::Engine(Engine::Descent)))
        }
    }
}
