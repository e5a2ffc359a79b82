//! A shortest sentence of each rule, by Knuth's generalisation of Dijkstra's algorithm.

use crate::{Cfg, IndexVec, ProductionId, RuleId, Symbol, TokenSource};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// How to derive a shortest sentence from each rule. One without `@error` or `@end` is preferred, however long, since
/// no text can be written for the one, and nothing can follow the other.
#[derive(Clone, Debug)]
pub struct Shortest {
    /// Its number of tokens. `usize::MAX` if it is that long, or if the rule never finishes.
    pub length: IndexVec<RuleId, usize>,
    /// The production at its root, unless the rule never finishes. Following these always ends.
    pub production: IndexVec<RuleId, Option<ProductionId>>,
    /// Whether it holds `@error` or `@end`.
    pub needs_error: IndexVec<RuleId, bool>,
}

/// What is known of a production so far.
#[derive(Clone, Default)]
struct Partial {
    unknown_rules: usize,
    needs_error: bool,
    length: usize,
}

impl Shortest {
    /// Computes them. Of two equally short, the earlier production wins.
    pub fn new(cfg: &Cfg) -> Self {
        let count = cfg.rules.len();
        let mut shortest = Shortest {
            length: IndexVec::filled(usize::MAX, count),
            production: IndexVec::filled(None, count),
            needs_error: IndexVec::filled(false, count),
        };
        let mut users: IndexVec<RuleId, Vec<ProductionId>> = IndexVec::filled(Vec::new(), count);
        let mut partials: IndexVec<ProductionId, _> = IndexVec::filled(Partial::default(), cfg.productions.len());
        let mut complete = BinaryHeap::new();
        for (id, production) in cfg.all_productions() {
            production.rules().for_each(|rule| users[rule].push(id));
            let unknown_rules = production.rules().count();
            let needs_error = production.symbols.iter().any(|&symbol| is_avoided(cfg, symbol));
            let length = production.symbols.len() - unknown_rules;
            partials[id] = Partial { unknown_rules, needs_error, length };
            if unknown_rules == 0 {
                complete.push(Reverse((needs_error, length, id)));
            }
        }
        while let Some(Reverse((needs_error, length, id))) = complete.pop() {
            let rule = cfg.productions[id].rule;
            if shortest.production[rule].is_some() {
                continue;
            }
            shortest.production[rule] = Some(id);
            shortest.length[rule] = length;
            shortest.needs_error[rule] = needs_error;
            for &user in &users[rule] {
                let partial = &mut partials[user];
                partial.unknown_rules -= 1;
                partial.needs_error |= needs_error;
                partial.length = partial.length.saturating_add(length);
                if partial.unknown_rules == 0 {
                    complete.push(Reverse((partial.needs_error, partial.length, user)));
                }
            }
        }
        shortest
    }

    /// The length of the shortest sentence of `symbols`.
    pub fn length_of(&self, symbols: &[Symbol]) -> usize {
        symbols.iter().fold(0, |sum, &symbol| match symbol {
            Symbol::Token(_) => sum.saturating_add(1),
            Symbol::Rule(rule) => sum.saturating_add(self.length[rule]),
        })
    }

    /// Whether the shortest sentence of `symbols` holds `@error` or `@end`.
    pub fn needs_error_in(&self, cfg: &Cfg, symbols: &[Symbol]) -> bool {
        symbols.iter().any(|&symbol| match symbol {
            Symbol::Token(_) => is_avoided(cfg, symbol),
            Symbol::Rule(rule) => self.needs_error[rule],
        })
    }
}

fn is_avoided(cfg: &Cfg, symbol: Symbol) -> bool {
    symbol.token().is_some_and(|token| matches!(cfg.tokens[token].source, TokenSource::Error | TokenSource::EndMarker))
}
