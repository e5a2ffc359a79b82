//! Symbols, productions and items as a textbook writes them, for traces and tables.

use crate::markup::printable;
use grammar_core::cfg::{Cfg, Id, IndexVec, ProductionId, Rule, RuleId, Symbol, Token, TokenId, TokenSet};
use grammar_core::lr::Item;
use itertools::Itertools;
use std::collections::HashSet;

/// What traces and tables use for their own purposes, so that a literal with this text keeps its quotes.
const MARKS: [&str; 6] = ["$", "ε", "•", "→", "…", "◊"];

/// A grammar, with a short name for each symbol that no other symbol has.
pub struct Names {
    /// The grammar.
    pub cfg: Cfg,
    tokens: IndexVec<TokenId, String>,
    rules: IndexVec<RuleId, String>,
}

impl Names {
    /// Literals lose their quotes where that is safe, the end of input is `$`, and a helper is its EBNF in `⟨ ⟩`.
    pub fn new(cfg: Cfg) -> Names {
        let mut taken: HashSet<String> = cfg.tokens.iter().map(|token| token.written.clone()).collect();
        taken.extend(MARKS.map(String::from));
        let rule_name = |rule: &Rule| {
            let mut name =
                printable(&if rule.kind.is_some() { rule.name.clone() } else { format!("⟨{}⟩", rule.name) });
            while !taken.insert(name.clone()) {
                name.push('′');
            }
            name
        };
        let rules = cfg.rules.iter().map(rule_name).collect();
        let is_plain = |text: &str| !text.contains(|c: char| c.is_whitespace() || c.is_control());
        let token_name = |(id, token): (TokenId, &Token)| match &token.literal {
            _ if id == TokenId::END => "$".to_owned(),
            Some(text) if token.written.starts_with('"') && is_plain(text) && taken.insert(text.clone()) => {
                text.clone()
            }
            _ => printable(&token.written),
        };
        let tokens = cfg.tokens.entries().map(token_name).collect();
        Names { cfg, tokens, rules }
    }

    /// The name of a token.
    pub fn token(&self, token: TokenId) -> &str {
        &self.tokens[token]
    }

    /// The name of a rule.
    pub fn rule(&self, rule: RuleId) -> &str {
        &self.rules[rule]
    }

    /// The name of a symbol.
    pub fn symbol(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Token(token) => self.token(token),
            Symbol::Rule(rule) => self.rule(rule),
        }
    }

    /// `a B c`, or `ε`.
    pub fn sequence(&self, symbols: &[Symbol]) -> String {
        if symbols.is_empty() { "ε".to_owned() } else { symbols.iter().map(|&symbol| self.symbol(symbol)).join(" ") }
    }

    /// The tokens of a set, with spaces between them.
    pub fn set(&self, set: &TokenSet) -> String {
        set.iter().map(|token| self.token(token)).join(" ")
    }

    /// `A → a B c`.
    pub fn production(&self, production: ProductionId) -> String {
        let production = &self.cfg.productions[production];
        format!("{} → {}", self.rule(production.rule), self.sequence(&production.symbols))
    }

    /// `3: A → a B c`.
    pub fn numbered(&self, production: ProductionId) -> String {
        format!("{}: {}", number(production), self.production(production))
    }

    /// `A → a • B c`.
    pub fn item(&self, item: Item) -> String {
        let production = &self.cfg.productions[item.production];
        let mut words: Vec<_> = production.symbols.iter().map(|&symbol| self.symbol(symbol)).collect();
        words.insert(item.dot, "•");
        format!("{} → {}", self.rule(production.rule), words.join(" "))
    }

    /// The tokens that a parser can meet, as the columns of a table: the end of input is the last.
    pub fn columns(&self) -> Vec<TokenId> {
        let tokens = self.cfg.tokens.entries().filter(|(id, token)| *id != TokenId::END && !token.is_skipped());
        tokens.map(|(id, _)| id).chain([TokenId::END]).collect()
    }

    /// The rules that some entry reaches.
    pub fn live_rules(&self) -> Vec<RuleId> {
        self.cfg.reachable().entries().filter(|&(_, &is_reached)| is_reached).map(|(id, _)| id).collect()
    }
}

/// The number of a production in traces and tables, from 1.
pub fn number(production: ProductionId) -> usize {
    production.index() + 1
}
