//! Symbols, productions and items as a textbook writes them, for traces and tables.

use grammar_core::cfg::{Cfg, Id, IndexVec, ProductionId, RuleId, Symbol, TokenId, TokenSet};
use grammar_core::lr::Item;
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
        let rules = (cfg.rules.iter())
            .map(|rule| {
                let mut name =
                    printable(&if rule.kind.is_some() { rule.name.clone() } else { format!("⟨{}⟩", rule.name) });
                while !taken.insert(name.clone()) {
                    name.push('′');
                }
                name
            })
            .collect();
        let is_plain = |text: &str| !text.contains(|c: char| c.is_whitespace() || c.is_control());
        let tokens = (cfg.tokens.entries())
            .map(|(id, token)| match &token.literal {
                _ if id == TokenId::END => "$".to_owned(),
                Some(text) if token.written.starts_with('"') && is_plain(text) && taken.insert(text.clone()) => {
                    text.clone()
                }
                _ => printable(&token.written),
            })
            .collect();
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
        if symbols.is_empty() { "ε".to_owned() } else { spaced(symbols.iter().map(|&symbol| self.symbol(symbol))) }
    }

    /// The tokens of a set, with spaces between them.
    pub fn set(&self, set: &TokenSet) -> String {
        spaced(set.iter().map(|token| self.token(token)))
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
        format!("{} → {}", self.rule(production.rule), spaced(words))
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

/// `words` with spaces between them.
pub fn spaced(words: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut text = String::new();
    for word in words {
        text.push_str(if text.is_empty() { "" } else { " " });
        text.push_str(word.as_ref());
    }
    text
}

/// `text` on one line, with its control characters spelt out.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() { shown.extend(c.escape_debug()) } else { shown.push(c) }
    }
    shown
}
