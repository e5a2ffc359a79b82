//! Looks up the tokens that `#[yields]` lists. It runs once the rules have made theirs.

use super::state::Lowering;
use crate::Lookahead;
use grammar_cfg::{Diagnostic, Map, TokenId};

impl Lowering<'_> {
    pub(super) fn yields(&mut self) {
        let mut by_origin = Map::default();
        for (position, rule) in self.grammar.rules.iter().enumerate() {
            for (index, alternative) in rule.alternatives.iter().enumerate() {
                for lookahead in &alternative.settling.yields {
                    by_origin.or_insert((position, index), Vec::new()).append(&mut self.tokens_of(lookahead));
                }
            }
        }
        // A helper has the origin of the alternative around it, but not its attributes.
        for production in self.cfg.productions.iter_mut().filter(|it| self.cfg.rules[it.rule].kind.is_some()) {
            if let Some(tokens) = by_origin.get(&(production.origin.rule, production.origin.alternative)) {
                production.yields_before.clone_from(tokens);
            }
        }
    }

    fn tokens_of(&mut self, lookahead: &Lookahead) -> Vec<TokenId> {
        match lookahead {
            Lookahead::End => vec![TokenId::END, self.tokens.end_marker.unwrap_or(TokenId::END)],
            Lookahead::Error => Vec::from_iter(self.tokens.error),
            Lookahead::Token(operator) => {
                let tokens = self.known(operator);
                if tokens.iter().any(|&token| self.cfg.tokens[token].is_skipped()) {
                    let message = format!("`{operator}` is skipped, so it is never the next token");
                    self.diagnostics.push(Diagnostic::error(operator.span(), message));
                }
                tokens
            }
        }
    }
}
