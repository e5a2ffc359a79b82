//! Tokens and rules, by number.

use crate::index_type;

index_type!(
    /// A token, or skipped text.
    pub TokenId,
    /// A rule, written or helper.
    pub RuleId
);

impl TokenId {
    /// The end of the input, which every grammar has and no production holds.
    pub const END: TokenId = TokenId(0);
}

/// A token or a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A token.
    Token(TokenId),
    /// A rule.
    Rule(RuleId),
}

impl Symbol {
    /// The token that it is, if it is one.
    #[inline(always)]
    pub fn token(self) -> Option<TokenId> {
        if let Symbol::Token(token) = self { Some(token) } else { None }
    }

    /// The rule that it is, if it is one.
    #[inline(always)]
    pub fn rule(self) -> Option<RuleId> {
        if let Symbol::Rule(rule) = self { Some(rule) } else { None }
    }
}
