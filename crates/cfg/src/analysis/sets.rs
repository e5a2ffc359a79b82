//! Which rules can be empty, and FIRST and FOLLOW of one token.

use super::Shortest;
use crate::{Cfg, Id, IndexVec, Production, RuleId, Symbol, TokenId, TokenSet, graph};

/// The sets of one grammar.
#[derive(Clone, Debug)]
pub struct Sets {
    /// Whether a rule derives the empty string.
    pub nullable: IndexVec<RuleId, bool>,
    /// The tokens that can start a rule.
    pub first: IndexVec<RuleId, TokenSet>,
    /// The tokens that can follow a rule in a sentence of some entry, [`TokenId::END`] among them.
    pub follow: IndexVec<RuleId, TokenSet>,
}

impl Sets {
    /// Computes them, in time nearly linear in the grammar.
    pub fn new(cfg: &Cfg) -> Self {
        let empty = IndexVec::filled(TokenSet::empty(), cfg.rules.len());
        let mut sets = Sets { nullable: nullable(cfg), first: empty.clone(), follow: empty };
        sets.fill_first(cfg);
        sets.fill_follow(cfg);
        sets
    }

    /// The tokens that can start `symbols`.
    pub fn first_of(&self, symbols: &[Symbol]) -> TokenSet {
        let mut first = TokenSet::empty();
        self.add_first_of(symbols, &mut first);
        first
    }

    /// Adds the tokens that can start `symbols` to `set`, and says whether `symbols` can be empty.
    pub fn add_first_of(&self, symbols: &[Symbol], set: &mut TokenSet) -> bool {
        for &symbol in symbols {
            match symbol {
                Symbol::Token(token) => set.insert(token),
                Symbol::Rule(rule) => set.union_with(&self.first[rule]),
            };
            if !self.is_nullable(symbol) {
                return false;
            }
        }
        true
    }

    /// Whether `symbols` derive the empty string.
    pub fn nullable_of(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| self.is_nullable(symbol))
    }

    /// Whether `symbol` derives the empty string.
    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Rule(rule) if self.nullable[rule])
    }

    /// The symbols that `symbols` can start with: those up to the first that cannot be empty.
    pub fn left_corners<'s>(&self, symbols: &'s [Symbol]) -> &'s [Symbol] {
        symbols.iter().position(|&symbol| !self.is_nullable(symbol)).map_or(symbols, |last| &symbols[..=last])
    }

    fn fill_first(&mut self, cfg: &Cfg) {
        let mut starts_with = vec![Vec::new(); cfg.rules.len()];
        for (_, &Production { rule, ref symbols, .. }) in cfg.all_productions() {
            for &symbol in self.left_corners(symbols) {
                match symbol {
                    Symbol::Token(token) => _ = self.first[rule].insert(token),
                    Symbol::Rule(inner) => starts_with[rule.index()].push(inner.index()),
                }
            }
        }
        graph::close(&mut self.first, &starts_with);
    }

    fn fill_follow(&mut self, cfg: &Cfg) {
        let mut follow = std::mem::take(&mut self.follow);
        let mut ends = vec![Vec::new(); cfg.rules.len()];
        for &entry in &cfg.entries {
            follow[entry].insert(TokenId::END);
        }
        for id in cfg.live_productions() {
            let production = &cfg.productions[id];
            for (position, &symbol) in production.symbols.iter().enumerate() {
                if let Symbol::Rule(rule) = symbol
                    && self.add_first_of(&production.symbols[position + 1..], &mut follow[rule])
                {
                    ends[rule.index()].push(production.rule.index());
                }
            }
        }
        graph::close(&mut follow, &ends);
        self.follow = follow;
    }
}

/// Which rules derive the empty string.
pub fn nullable(cfg: &Cfg) -> IndexVec<RuleId, bool> {
    Shortest::new(cfg).length.iter().map(|&length| length == 0).collect()
}
