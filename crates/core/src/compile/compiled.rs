//! What compiling gives.

use crate::engine::Choice;
use crate::info;
use grammar_automata::lr;
use grammar_cfg::cfg::Meaning;
use grammar_cfg::diagnostic::Diagnostic;
use grammar_cfg::values::{Build, Values};
use grammar_lexer::Lexer;
use grammar_notation::Engine;
use grammar_notation::lower::Lowered;

/// What [`compile`](crate::compile()) finds.
#[derive(Debug)]
pub struct Compilation {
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
        let choice = Choice { engine, cfg, values, automaton, program: None, refusal: None, is_deferred: false };
        Compiled { choice, lexer: self.lexer.clone() }
    }

    /// The tables on which the runtime finds errors, recovers and builds trees, whatever the engine.
    pub fn tables(&self) -> TableBlobs {
        let Choice { cfg, values, automaton, .. } = &self.choice;
        TableBlobs {
            lexer: grammar_lexer::tables::write(&self.lexer),
            lr: lr::tables::write(cfg, automaton),
            info: info::write(cfg, values, &self.lexer, automaton),
        }
    }
}
