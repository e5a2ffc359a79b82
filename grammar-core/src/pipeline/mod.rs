//! The whole way from a grammar as written to a plan and tables. Read [`compile`] first.

mod classes;
mod engine;
mod order;
mod salvage;

pub use classes::check_class;
pub(crate) use classes::check_conflicts;
pub use engine::{Choice, Failure, decide};

use crate::cfg::Meaning;
use crate::diagnostic::Diagnostic;
use crate::explain::{Demand, Subject};
use crate::lexer::{self, Lexer};
use crate::lower::{self, Lowered, Style};
use crate::notation::{Engine, Grammar};
use crate::values::{Build, Values};
use crate::{info, lr};

/// Checks `grammar`, and works out everything that a parser for it needs.
pub fn compile(grammar: &Grammar) -> Outcome {
    let (lowered, mut diagnostics) = lower::lower(grammar, Style::Engine);
    let is_lowered = !grammar.is_broken && !diagnostics.iter().any(Diagnostic::is_error);
    let lexer = lexer::build(&lowered.cfg).map_err(|errors| diagnostics.extend(errors)).ok();
    diagnostics.extend(lexer.iter().filter(|_| is_lowered).flat_map(|lexer| lexer.warnings.clone()));
    let mut choice = None;
    if is_lowered {
        choice = fit(grammar, &lowered, lexer.as_ref()).map_err(|errors| diagnostics.extend(errors)).ok();
    } else {
        diagnostics.extend(salvage::further_errors(grammar, &diagnostics));
    }
    diagnostics.extend(choice.iter().flat_map(|choice| lr::warnings(&choice.cfg, &choice.automaton)));
    let compiled = choice.zip(lexer).map(|(choice, lexer)| Compiled { choice, lexer });
    Outcome { compiled, lowered, is_lowered, diagnostics }
}

/// Holds a grammar that has been lowered to its classes, and then to its engine.
fn fit(grammar: &Grammar, lowered: &Lowered, lexer: Option<&Lexer>) -> Result<Choice, Vec<Diagnostic>> {
    let mut errors = Vec::new();
    for &(class, _) in &grammar.options.classes {
        if let Err(failure) = check_class(grammar, class) {
            errors.extend(failure.explain(grammar, lexer, Demand::Class(class)));
        }
    }
    // A class's conflicts are nearly always the engine's too, and once is enough.
    if !errors.is_empty() {
        return Err(errors);
    }
    let demand = grammar.options.engine.map_or(Demand::Any, |(engine, _)| Demand::Engine(engine));
    engine::choose(grammar, lowered).map_err(|failure| failure.explain(grammar, lexer, demand))
}

/// What [`compile`] finds.
#[derive(Debug)]
pub struct Outcome {
    /// The parser, unless there is an error.
    pub compiled: Option<Compiled>,
    /// The grammar before anything is multiplied out. Its kinds are there even after an error.
    pub lowered: Lowered,
    /// Whether all of `lowered` can be relied on.
    pub is_lowered: bool,
    /// Every error and warning.
    pub diagnostics: Vec<Diagnostic>,
}

/// A grammar that is ready to run.
#[derive(Debug)]
pub struct Compiled {
    /// Its engine, and what that runs on.
    pub choice: Choice,
    /// Its lexer.
    pub lexer: Lexer,
}

/// The arguments of the runtime's `Tables::new`.
pub struct TableBlobs {
    /// The lexer's DFA.
    pub lexer: Vec<u8>,
    /// The LR automaton.
    pub lr: Vec<u8>,
    /// Names and shapes.
    pub info: Vec<u8>,
}

impl Compiled {
    /// The same LR parser with no types and no actions, which only tells whether a text is a sentence.
    pub fn without_values(&self) -> Compiled {
        let (mut cfg, automaton) = (self.choice.cfg.clone(), self.choice.automaton.clone());
        cfg.tokens.iter_mut().for_each(|token| token.value = None);
        cfg.rules.iter_mut().for_each(|rule| rule.value = None);
        for production in cfg.productions.iter_mut().filter(|production| production.build().is_some()) {
            production.meaning = Meaning::Base(Build::Nothing);
        }
        let (engine, values) = (Engine::Lr, Values::default());
        let choice = Choice { engine, cfg, values, automaton, plan: None, refusal: None, is_deferred: false };
        Compiled { choice, lexer: self.lexer.clone() }
    }

    /// The tables on which the runtime finds errors, recovers and builds trees, whatever the engine.
    pub fn tables(&self) -> TableBlobs {
        let Choice { cfg, values, automaton, .. } = &self.choice;
        TableBlobs {
            lexer: self.lexer.blob(),
            lr: automaton.blob(cfg),
            info: info::blob(cfg, values, &self.lexer, automaton),
        }
    }
}

impl Failure {
    /// Puts it into words, with examples and fixes.
    pub fn explain(self, grammar: &Grammar, lexer: Option<&Lexer>, demand: Demand) -> Vec<Diagnostic> {
        match self {
            Failure::Errors(errors) => errors,
            Failure::Lr(stuck) => {
                crate::explain::lr_conflicts(&Subject { grammar, cfg: &stuck.0, lexer, demand }, &stuck.1)
            }
            Failure::Ll(stuck) => {
                crate::explain::ll_refusal(&Subject { grammar, cfg: &stuck.0, lexer, demand }, &stuck.1, &stuck.2)
            }
        }
    }
}
