//! What compiling gives.

use crate::{Choice, nodes, tables};
use grammar_automata::lr;
use grammar_cfg::{Build, Cfg, Diagnostic, Meaning};
use grammar_lexer::Lexer;
use grammar_notation::lower::Lowered;

/// What compiling a grammar finds.
#[derive(Debug)]
pub struct Compilation {
    /// The parser, unless there is an error.
    pub compiled: Option<Compiled>,
    /// The grammar before anything is inlined. Its kinds are there even after an error.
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

/// The tables of a grammar, in the formats of `grammar-tables`.
pub struct TableBytes {
    /// The lexer's DFA.
    pub lexer: Vec<u8>,
    /// The LR automaton.
    pub lr: Vec<u8>,
    /// The names and productions.
    pub grammar: Vec<u8>,
}

impl Choice {
    /// Whether a tree can be built while the input is parsed, and not only from its derivation.
    pub fn builds_trees_in_one_pass(&self) -> bool {
        nodes::can_be_inserted(&self.cfg, self.automaton.conflicts.is_empty())
    }

    /// Its grammar with no types and no actions.
    pub fn without_values(&self) -> Cfg {
        let mut cfg = self.cfg.clone();
        cfg.tokens.iter_mut().for_each(|token| token.value = None);
        cfg.rules.iter_mut().for_each(|rule| rule.value = None);
        for production in cfg.productions.iter_mut().filter(|production| production.build().is_some()) {
            production.meaning = Meaning::Base(Build::Nothing);
        }
        cfg
    }
}

impl Compiled {
    /// The tables on which the runtime finds errors, recovers and builds trees, whatever the engine.
    pub fn tables(&self) -> TableBytes {
        let Choice { cfg, values, automaton, .. } = &self.choice;
        TableBytes {
            lexer: grammar_lexer::tables::write(&self.lexer),
            lr: lr::tables::write(cfg, automaton),
            grammar: tables::write(cfg, values, &self.lexer, automaton),
        }
    }
}
