//! What a *guided* lexer knows beyond its DFA: contextual tokens, layout, `@end`, tests and `^`.

use crate::ids::{NONE, TokenKind};
use crate::section::table_format;

table_format! {
    /// All that makes a grammar's tokens more than the longest matches in its text.
    GuideTables, GuideTablesBuilder {
        /// Whether lexing a valid input asks the parser which tokens can stand.
        asks_parser: flag,
        /// Whether the `newline` token is made only where it can stand.
        is_newline_contextual: flag,
        /// Whether `layout` has `when_stuck`.
        has_when_stuck: flag,
        /// The token of a line end, or `NONE`.
        newline: number,
        /// The token of an indent, or `NONE`.
        indent: number,
        /// The token of a dedent, or `NONE`.
        dedent: number,
        /// `@end`, or `NONE`.
        end_marker: number,
        /// By token: its [`Trait`]s, a bit each.
        traits: bytes,
        /// By token: the tokens that close the pair that it opens.
        closers: lists,
        /// By token: those that tests make of it, in the order written.
        tested: lists,
        /// By opener: the tokens that may go on after it has matched, itself among them.
        outlasting: lists,
        /// By the first state of a mode: the state that takes its place at the start of a line. Empty with no `^`.
        line_starts: u16s,
        /// By state of the DFA: [`MAY_RUN_IN_VAIN`] and [`MAY_OPEN`]. Empty if no token is contextual.
        cautions: bytes,
    }
}

/// The flag of a state on a cycle, from which only contextual tokens can match.
pub const MAY_RUN_IN_VAIN: u8 = 1;

/// The flag of a state that accepts a contextual token with `#[until]`.
pub const MAY_OPEN: u8 = 2;

/// Something that may be true of a token.
#[derive(Clone, Copy)]
pub enum Trait {
    /// It takes part in the longest match only where it can stand.
    Contextual = 1,
    /// It has `#[until]`.
    Opener = 2,
    /// It is a skip whose line breaks are no line ends.
    JoinsLines = 4,
    /// A line end after it counts, whatever comes next.
    EndsLine = 8,
    /// `when_stuck` lists it.
    NeedsNoBreak = 16,
    /// It opens or closes a pair of `layout`.
    Bracket = 32,
    /// It opens a pair of `not_within`.
    HidesLines = 64,
    /// Tests make other tokens of it.
    Tested = 128,
}

impl<'t> GuideTables<'t> {
    /// Those of a lexer that needs none.
    pub const NONE: Self = Self { newline: NONE, indent: NONE, dedent: NONE, end_marker: NONE, ..Self::new(&[0; 128]) };

    /// Whether a token of any kind has `property`.
    #[inline]
    pub fn has(&self, token: TokenKind, property: Trait) -> bool {
        self.traits.get(usize::from(token)).is_some_and(|&bits| bits & property as u8 != 0)
    }

    /// The tokens that tests make of `token`, in the order in which those are asked.
    #[inline]
    pub fn tested(&self, token: TokenKind) -> impl Iterator<Item = TokenKind> + use<'t> {
        self.tested.get(token.into()).iter().map(|token| token as TokenKind)
    }

    /// Whether Rust code decides some token.
    pub const fn has_tests(&self) -> bool {
        !self.tested.are_all_empty()
    }

    /// Whether the grammar has a `layout` block.
    #[inline]
    pub fn has_layout(&self) -> bool {
        self.newline != NONE
    }
}
