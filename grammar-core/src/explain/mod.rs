//! Conflicts -> messages.

use crate::cfg::Cfg;
use crate::diagnostic::Diagnostic;
use crate::lexer::Lexer;
use crate::ll::Refusal;
use crate::lr::Automaton;
use crate::notation::{Class, Engine, Grammar};

/// What is to be explained.
pub struct Subject<'a> {
    /// The grammar as written.
    pub grammar: &'a Grammar,
    /// The grammar as analysed.
    pub cfg: &'a Cfg,
    /// Its lexer, if that could be built.
    pub lexer: Option<&'a Lexer>,
    /// What was asked of it.
    pub demand: Demand,
}

/// What a grammar was asked to be.
#[derive(Clone, Copy, Debug)]
pub enum Demand {
    /// Anything deterministic.
    Any,
    /// Fit for an engine.
    Engine(Engine),
    /// In a class.
    Class(Class),
}

/// The conflicts of an automaton.
pub fn lr_conflicts(subject: &Subject, automaton: &Automaton) -> Vec<Diagnostic> {
    let error = |conflict: &crate::lr::Conflict| {
        let place = subject.cfg.productions[conflict.reductions[0]].origin.place;
        Diagnostic::error(place, format!("a conflict before {}", subject.cfg.tokens[conflict.token].written))
    };
    automaton.conflicts.iter().map(error).collect()
}

/// Why there is no top-down plan.
pub fn ll_refusal(subject: &Subject, _: &Automaton, refusal: &Refusal) -> Vec<Diagnostic> {
    vec![Diagnostic::error(subject.cfg.rules[subject.cfg.entries[0]].place, format!("{refusal:?}"))]
}
