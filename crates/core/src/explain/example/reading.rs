//! One input with one of its trees.

use grammar_cfg::{Collect, Step, TokenId};

/// The most tokens and nodes that an example's tree may have.
pub(super) const EXAMPLE_BUDGET: usize = 5_000;

/// A whole input with its tree.
#[derive(Clone, Debug)]
pub struct Reading {
    /// The derivation, children first. Every leaf is a token.
    pub steps: Vec<Step>,
    /// How many tokens come before the conflict.
    pub point: usize,
    /// The position in `steps` of the reduction that this reading chooses at the conflict, or goes on with.
    pub focus: usize,
}

impl Reading {
    /// The input.
    pub fn tokens(&self) -> Vec<TokenId> {
        let token = |step: &Step| if let Step::Symbol(symbol) = step { symbol.token() } else { None };
        self.steps.iter().filter_map(token).collect_vec()
    }

    /// The token after the conflict.
    pub fn next_token(&self) -> TokenId {
        self.tokens().get(self.point).copied().unwrap_or(TokenId::END)
    }
}
