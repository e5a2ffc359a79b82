//! Sentences of a grammar, as text. Each is lexed and parsed before it is given out.

mod every;
mod random;
mod spell;

pub use every::EverySentence;
pub use random::RandomSentences;

use grammar_core::cfg::{Cfg, ProductionId, Symbol};

/// The most tokens that a sentence may have.
pub const MAX_TOKENS: usize = 10_000;

/// After this many candidates in a row that do not lex back or do not parse, no more are looked for.
const MAX_MISSES: usize = 2_000;

/// The productions as lowered, without those that hold `@error`, which no sentence has.
fn sentence_grammar(cfg: &Cfg, entry: usize) -> Cfg {
    let (mut plain, error) = (cfg.clone(), cfg.error_token().map(Symbol::Token));
    plain.entries = vec![cfg.entries[entry]];
    plain.rules.iter_mut().for_each(|rule| rule.productions.clear());
    for (id, production) in cfg.productions.entries().filter(|(_, production)| production.build().is_some()) {
        plain.rules[production.rule].productions.push(id);
    }
    let shortest = grammar_core::cfg::Shortest::new(&plain);
    let needs_error = |&id: &ProductionId| {
        let production = &cfg.productions[id];
        production.symbols.iter().any(|&it| Some(it) == error) || production.rules().any(|it| shortest.needs_error[it])
    };
    plain.rules.iter_mut().for_each(|rule| rule.productions.retain(|id| !needs_error(id)));
    plain
}
