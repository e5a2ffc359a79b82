//! Finds out whether the sentences of an entry are lines, which lets a stream read each just once.

use crate::compiled::Compiled;
use grammar_cfg::{Cfg, IndexVec, RuleId, Symbol, TokenSet};
use grammar_lexer::Joiners;

/// The most bytes that are worth looking for.
const MAX_JOINERS: usize = 4;

impl Compiled {
    /// Bytes such that a parse of the entry at this position is over at the first line feed, unless one of them comes
    /// before that. For CSV that is the quote.
    pub fn line_joiners(&self, entry: usize) -> Option<Joiners> {
        let cfg = Some(&self.choice.cfg).filter(|cfg| cfg.layout.is_none() && !cfg.is_extern())?;
        let inner = inner_tokens(cfg, cfg.entries[entry]);
        let is_last = |token| !inner.contains(token) && !cfg.tokens[token].is_skipped();
        self.lexer.line_joiners(&is_last).filter(|joiners| joiners.bytes.len() <= MAX_JOINERS)
    }
}

/// Some lexed tokens, among which are all that another can follow in a sentence of `entry`.
fn inner_tokens(cfg: &Cfg, entry: RuleId) -> TokenSet {
    let (mut inner, mut pending) = (TokenSet::empty(), vec![(entry, false)]);
    let mut is_seen = IndexVec::filled([false; 2], cfg.rules.len());
    while let Some((rule, is_followed)) = pending.pop() {
        if std::mem::replace(&mut is_seen[rule][usize::from(is_followed)], true) {
            continue;
        }
        for (_, production) in cfg.productions_of(rule) {
            for (position, &symbol) in production.symbols.iter().enumerate() {
                let is_followed = is_followed || position + 1 < production.symbols.len();
                match symbol {
                    Symbol::Rule(rule) => pending.push((rule, is_followed)),
                    Symbol::Token(token) if is_followed => _ = inner.insert(cfg.untested(token)),
                    Symbol::Token(_) => {}
                }
            }
        }
    }
    inner
}
