//! `grammar rewrite`.

use crate::console::Console;
use crate::failure::CommandResult;
use crate::grammar_file::GrammarFile;
use crate::methods;
use crate::rewrite::Rewritten;
use clap::{ArgMatches, Command};
use grammar_core::cfg::{Diagnostic, TokenId};
use grammar_core::explain::Demand;
use grammar_core::lower::{self, Style};
use grammar_core::notation::{self, Engine};
use grammar_core::{Choice, Failure, ll, lr};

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
    let result = console.progress("rewriting the grammar", || rewrite(&file));
    let (rewritten, loses_precedence) = result.map_err(|errors| console.refuse(&file.source, &errors))?;
    if loses_precedence {
        console.warn(
            "recursive descent cannot run this grammar, so `precedence` and `#[greedy]` are not carried over: \
             the result also has the trees that they rule out",
        );
    }
    if rewritten.cfg.productions.iter().any(|production| production.preference != 0) {
        console.warn("`#[prefer]` is not carried over: the result also has the trees that it rules out");
    }
    let has_engine = || grammar_core::choose_engine(&notation::parse_text(&rewritten.text(true)).0).is_ok();
    let text = rewritten.text(console.progress("checking the result", has_engine));
    Ok(console.out.write_all(text.as_bytes())?)
}

/// The program that `descent` runs, or else the grammar as far as rewriting gets with it; and whether that leaves
/// conflicts open that were settled.
fn rewrite(file: &GrammarFile) -> Result<(Rewritten<'_>, bool), Vec<Diagnostic>> {
    let grammar = file.with_engine(Some(Engine::Descent));
    if let Ok(Choice { cfg, automaton, program: Some(program), .. }) = grammar_core::choose_engine(&grammar)
        // `#[greedy]` cannot stand for a `#[yields(@end)]`.
        && !program.bans.iter().any(|ban| ban.contains(TokenId::END))
    {
        return Ok((Rewritten { grammar: &file.grammar, cfg, program, has_resolved: automaton.has_resolved() }, false));
    }
    let cfg = lower::checked(&grammar, Style::SharedHelpers)?.cfg;
    let (multiplied, automaton) = lr::build_inlining(cfg.clone()).map_err(|error| vec![error])?;
    match ll::rewrite(&cfg) {
        Ok(program) => {
            Ok((Rewritten { grammar: &file.grammar, cfg, program, has_resolved: false }, automaton.has_resolved()))
        }
        Err(refusal) => {
            let failure = Failure::Ll(Box::new((multiplied, automaton, refusal)));
            Err(methods::explain(&grammar, failure, Demand::Engine(Engine::Descent)))
        }
    }
}
