//! How a table-driven parser tells generated code what to do.
//!
//! Generated code passes a driver a closure, its *machine*, which keeps the values and runs the actions.

/// The number of a token in its grammar.
pub type TokenKind = u16;

/// The end of the input.
pub const END: TokenKind = 0;

/// Text that is no token.
pub const INVALID: TokenKind = TokenKind::MAX;

/// A token and its bytes in the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    /// Which token it is, or [`END`] or [`INVALID`].
    pub kind: TokenKind,
    /// Its first byte.
    pub start: usize,
    /// The byte after its last.
    pub end: usize,
}

/// One step of a parse, children first.
#[derive(Clone, Copy, Debug)]
pub enum Step<'input> {
    /// A token is taken.
    Shift {
        /// The token. One that recovery inserted is empty.
        lexeme: Lexeme,
        /// Its text. For an inserted one, a shortest text that lexes as it.
        text: &'input str,
    },
    /// A production is complete.
    Reduce {
        /// Its number.
        production: u32,
        /// Where the next token starts, which is where an empty production stands.
        next: usize,
    },
}

/// Why a parser stopped. The cold path turns it into an exact error.
#[derive(Debug)]
pub enum Fault<E> {
    /// The input is not a sentence.
    Syntax,
    /// Recursive descent used up its stack budget at this byte.
    OutOfStack(usize),
    /// The tree is higher than this `max_depth`.
    TooHigh(usize),
    /// An action failed.
    Action {
        /// How many fallible actions and effects had run before it.
        ordinal: usize,
        /// What it failed with.
        error: E,
    },
    /// An action needs the value of an `extern` token that recovery inserted.
    MissingValue,
}
