//! What compiling gives.

use crate::{Choice, tables};
use grammar_automata::routines::Program;
use grammar_automata::{ascent, lr};
use grammar_cfg::{Build, Diagnostic, Meaning, Values};
use grammar_lexer::Lexer;
use grammar_notation::Engine;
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

/// How `parse_*` runs.
pub enum Form {
    /// As recursive descent: these routines become functions.
    Descent(Program),
    /// As recursive ascent: so do these, which are made from a small LR automaton.
    Ascent(Program),
    /// On the LL tables of these routines.
    LlTables(Program),
    /// On the LR tables.
    LrTables,
    /// On the LR tables, with a lexer that asks their stack.
    Guided,
    /// It finds a derivation on the LR tables first, and then runs the actions.
    Deferred,
    /// It finds a forest first, and then runs the actions.
    Glr,
}

impl Choice {
    /// The fastest form that a deterministic parser for it can have.
    pub fn form(&self) -> Form {
        match (self.engine, self.program.clone()) {
            _ if self.is_deferred => Form::Deferred,
            (Engine::Descent, Some(program)) => Form::Descent(program),
            (_, Some(program)) => Form::LlTables(program),
            (_, None) => ascent::build(&self.cfg, &self.automaton).map_or(Form::LrTables, Form::Ascent),
        }
    }

    /// The same LR parser with no types and no actions, which only tells whether a text is a sentence.
    pub fn without_values(&self) -> Choice {
        let (mut cfg, automaton) = (self.cfg.clone(), self.automaton.clone());
        cfg.tokens.iter_mut().for_each(|token| token.value = None);
        cfg.rules.iter_mut().for_each(|rule| rule.value = None);
        for production in cfg.productions.iter_mut().filter(|production| production.build().is_some()) {
            production.meaning = Meaning::Base(Build::Nothing);
        }
        let (engine, values) = (Engine::Lr, Values::default());
        Choice { engine, cfg, values, automaton, program: None, refusal: None, is_deferred: false }
    }
}

impl Compiled {
    /// The fastest form that its engine and its lexer allow.
    pub fn form(&self) -> Form {
        let Choice { engine, automaton, is_deferred, .. } = &self.choice;
        match engine {
            Engine::Glr if *is_deferred || !automaton.conflicts.is_empty() => Form::Glr,
            // As code it would check the input first, and so lex it twice.
            Engine::Glr if !self.lexer.is_emitted() => Form::Deferred,
            Engine::Lr if self.lexer.is_guided() && !is_deferred => Form::Guided,
            _ => self.choice.form(),
        }
    }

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
