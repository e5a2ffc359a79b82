//! Tokens, rules and what describes them, by number.

use crate::index_type;

index_type!(
    /// A token, or skipped text.
    pub TokenId,
    /// A rule, written or helper.
    pub RuleId,
    /// A line of the `precedence` block. A greater one binds tighter.
    pub LevelId,
    /// A mode of the lexer. The first is `main`.
    pub ModeId,
    /// A variant of the generated `Kind`.
    pub KindId
);

impl TokenId {
    /// The end of the input, which every grammar has and no production holds.
    pub const END: TokenId = TokenId(0);
}

impl KindId {
    /// `Literal_`: a literal with no name.
    pub const LITERAL: KindId = KindId(0);
    /// `Pattern_`: a pattern with no name.
    pub const PATTERN: KindId = KindId(1);
    /// `Skipped_`: skipped text with no name.
    pub const SKIPPED: KindId = KindId(2);
    /// `Error_`: text that recovery gave up.
    pub const ERROR: KindId = KindId(3);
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
