//! The numbers by which tables name tokens, rules, productions and states.

/// The number of a token in its grammar.
pub type TokenKind = u16;

/// The end of the input.
pub const END: TokenKind = 0;

/// Text that is no token.
pub const INVALID: TokenKind = TokenKind::MAX;

/// Text that a lexer passes over with no `skip`: a byte-order mark, or what lies between `extern` tokens.
pub const GAP: TokenKind = INVALID - 1;

/// What `layout` makes of a line whose indentation is that of no open level. It has no text, and no parser takes it.
pub const MISALIGNED: TokenKind = INVALID - 2;

/// Stands in a table for a number that is absent.
pub const NONE: u32 = u32::MAX;

/// A rule, written or helper.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RuleId(pub u32);

/// A production.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct ProductionId(pub u32);

/// A state of the LR automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct StateId(pub u32);
