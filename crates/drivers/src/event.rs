//! What a driver tells of a parse.
//!
//! A driver is given a closure, its *listener*. That of a generated parser keeps the values and runs the actions.

use crate::token::Token;
use grammar_tables::ProductionId;

/// One step of a parse, children first.
#[derive(Clone, Copy, Debug)]
pub enum Event<'input> {
    /// A token is taken.
    Shift {
        /// The token. One that recovery inserted is empty.
        token: Token,
        /// For such a one, a shortest text that lexes as it.
        sample: Option<&'input str>,
    },
    /// A production is complete.
    Reduce {
        /// Which one.
        production: ProductionId,
        /// Where the next token starts, which is where an empty production stands.
        next: usize,
    },
}

/// Why a parser stopped, as far as it knows. [`diagnose`](crate::diagnose) turns it into an exact error.
#[derive(Debug)]
pub enum Halt<E> {
    /// The input is not a sentence.
    Syntax,
    /// The input nests too deep for recursive descent at this byte.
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
