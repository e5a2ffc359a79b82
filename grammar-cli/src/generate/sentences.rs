//! What both ways of generating start from.

use super::spell::Speller;
use grammar_core::cfg::{Cfg, ProductionId, Shortest, TokenSource};
use grammar_interpreter::Interpreter;

/// The most tokens that a sentence may have.
pub const MAX_TOKENS: usize = 10_000;

/// After this many candidates in a row that do not lex back or do not parse, no more are looked for.
pub const MAX_MISSES: usize = 2_000;

/// The sentences of one entry.
pub struct Sentences<'d> {
    pub interpreter: &'d Interpreter<'d>,
    /// The productions as lowered, without those that hold `@error`, which no sentence has.
    pub cfg: Cfg,
    pub shortest: Shortest,
    pub speller: Speller<'d>,
}

impl<'d> Sentences<'d> {
    pub fn new(interpreter: &'d Interpreter<'d>) -> Self {
        let (mut cfg, productions) = (interpreter.cfg().clone(), &interpreter.cfg().productions);
        cfg.entries = vec![cfg.entries[interpreter.entry]];
        cfg.rules.iter_mut().for_each(|rule| rule.productions.clear());
        for (id, production) in productions.entries().filter(|(_, production)| production.build().is_some()) {
            cfg.rules[production.rule].productions.push(id);
        }
        // Here `@end` is as good a token as any other.
        cfg.end_marker().into_iter().for_each(|token| cfg.tokens[token].source = TokenSource::Layout);
        let (shortest, whole) = (Shortest::new(&cfg), cfg.clone());
        let is_kept = |id: &ProductionId| !shortest.needs_error_in(&whole, &productions[*id].symbols);
        cfg.rules.iter_mut().for_each(|rule| rule.productions.retain(is_kept));
        Sentences { interpreter, shortest: Shortest::new(&cfg), cfg, speller: Speller::new(interpreter) }
    }
}
