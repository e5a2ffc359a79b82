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
