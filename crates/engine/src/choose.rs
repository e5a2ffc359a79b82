//! Chooses the engine, or holds the grammar to the one that it asks for.

use crate::{guided, order};
use grammar_automata::ll::{self, Refusal};
use grammar_automata::lr::{self, Automaton};
use grammar_automata::routines::Program;
use grammar_cfg::{Cfg, Diagnostic, Values};
use grammar_notation::lower::{self, Lowered, Style};
use grammar_notation::{Class, Engine, Grammar};

/// An engine that accepts a grammar, and what it runs on.
#[derive(Debug)]
pub struct Choice {
    /// The engine.
    pub engine: Engine,
    /// The grammar, with EBNF inlined where a conflict needed it.
    pub cfg: Cfg,
    /// Its types and actions.
    pub values: Values,
    /// Its LR(1) automaton, which has conflicts only if the engine is not `lr`.
    pub automaton: Automaton,
    /// The routines of `descent` or `ll`.
    pub program: Option<Program>,
    /// Why not `descent`, if no engine was asked for and it was tried.
    pub refusal: Option<Refusal>,
    /// Whether inlining has put some action out of order, so that all must wait until the input is parsed.
    pub is_deferred: bool,
}

/// Why a grammar is refused.
#[derive(Debug)]
pub enum Failure {
    /// For reasons that need no example.
    Errors(Vec<Diagnostic>),
    /// For the conflicts of this automaton.
    Lr(Box<(Cfg, Automaton)>),
    /// For having no top-down parser. The automaton is LR(1).
    Ll(Box<(Cfg, Automaton, Refusal)>),
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Self {
        Failure::Errors(vec![error])
    }
}

/// Whether `grammar` has an engine, without a look at its tokens' patterns or its classes.
pub fn choose_engine(grammar: &Grammar) -> Result<Choice, Failure> {
    choose(grammar, &lower::checked(grammar, Style::Engine).map_err(Failure::Errors)?)
}

/// The same, from `first`, which is the grammar lowered as usual.
pub fn choose(grammar: &Grammar, first: &Lowered) -> Result<Choice, Failure> {
    let shared = || choose_for(grammar, &lower::checked(grammar, Style::SharedHelpers).map_err(Failure::Errors)?);
    choose_for(grammar, first).or_else(|failure| if first.has_duplicate_helpers { shared() } else { Err(failure) })
}

fn choose_for(grammar: &Grammar, base: &Lowered) -> Result<Choice, Failure> {
    guided::check_engine(grammar, &base.cfg)?;
    let (cfg, automaton) = lr::build_inlining(base.cfg.clone())?;
    let (asked, values) = (grammar.options.engine.map(|(engine, _)| engine), base.values.clone());
    let late = order::out_of_order(&cfg, &values);
    let (engine, is_deferred) = (asked.unwrap_or(Engine::Lr), late.is_some());
    // A guided lexer asks the stack of `lr` itself. Any other engine needs a second parser beside it.
    let is_lr = guided::needs_lr(grammar, &cfg) || cfg.is_guided() && automaton.conflicts.is_empty() && !is_deferred;
    let mut choice = Choice { engine, cfg, values, automaton, program: None, refusal: None, is_deferred };
    if asked.map_or(!is_lr, |asked| matches!(asked, Engine::Descent | Engine::Ll)) {
        match top_down(&choice, &base.cfg, lookahead(grammar)) {
            Ok((program, is_deferred)) => {
                let engine = asked.unwrap_or(Engine::Descent);
                return Ok(Choice { engine, program: Some(program), is_deferred, ..choice });
            }
            Err(refusal) if asked.is_some() => {
                return Err(Failure::Ll(Box::new((choice.cfg, choice.automaton, refusal))));
            }
            Err(refusal) => choice.refusal = Some(refusal),
        }
    }
    if engine == Engine::Lr && !choice.automaton.conflicts.is_empty() {
        check_merging(&choice)?;
        return Err(Failure::Lr(Box::new((choice.cfg, choice.automaton))));
    } else if let Some(late) = late {
        guided::check_deferred(grammar, &choice.cfg, late)?;
    }
    Ok(choice)
}

/// Blames `#![lalr]` for the conflicts of `choice`, if LR(1) has none.
fn check_merging(Choice { cfg, automaton, .. }: &Choice) -> Result<(), Diagnostic> {
    if !cfg.is_lalr || !lr::build(cfg, lr::Method::Minimal).is_ok_and(|split| split.conflicts.is_empty()) {
        return Ok(());
    }
    let conflict = &automaton.conflicts[0];
    let token = &cfg.tokens[conflict.token].display;
    let place = |position: usize| cfg.productions[conflict.reductions[position]].origin.span;
    Err(Diagnostic::error(place(conflict.reductions.len() - 1), format!("`#![lalr]` causes a conflict before {token}"))
        .label(place(0), "this can end there too")
        .note("How the input began would tell which to end, but LALR(1) does not keep the beginnings apart.")
        .help("remove `#![lalr]`, or put `#[yields]` on the later alternative"))
}

fn lookahead(grammar: &Grammar) -> usize {
    let asked = |&(class, _): &_| if let Class::Ll(k) | Class::StrongLl(k) = class { k } else { 0 };
    grammar.options.classes.iter().map(asked).fold(ll::DEFAULT_LOOKAHEAD, usize::max)
}

/// The routines, and whether their actions must be deferred.
fn top_down(choice: &Choice, base: &Cfg, k: usize) -> Result<(Program, bool), Refusal> {
    // Resolved conflicts have their meaning from the automaton, and so from the grammar that it was built for.
    let base_is_other = choice.cfg.productions.len() > base.productions.len() && !choice.automaton.has_resolved();
    let of_base = || ll::build(base, &choice.automaton, k).map(|program| (program, false));
    let of_inlined = || ll::build(&choice.cfg, &choice.automaton, k).map(|program| (program, choice.is_deferred));
    match (base_is_other, choice.is_deferred) {
        (false, _) => of_inlined(),
        (true, false) => of_inlined().or_else(|refusal| of_base().map_err(|_| refusal)),
        (true, true) => of_base().or_else(|_| of_inlined()),
    }
}
