//! An input, and the points in it.

mod cursor;
mod external;
mod modes;

pub use cursor::Cursor;
pub(crate) use cursor::{Line, StackId};
pub use external::{External, Lexed};
pub(crate) use modes::{Modes, SwitchMode};

use crate::emitted::EmittedBatch;
use grammar_tables::{GAP, TokenKind};

/// A text, and what is known of its tokens.
#[derive(Clone, Copy)]
pub struct Input<'i, 'x> {
    /// The text.
    pub text: &'i [u8],
    /// The tokens that an `extern` lexer made of it. With none, the grammar's own lexer runs.
    pub external: Option<&'x External>,
    /// What the tests of a parse made of the tokens that they were asked about, each after the byte at which it starts.
    pub(crate) answers: Option<&'x Answers>,
    /// The grammar's lexer as code, if all of its state is a byte offset.
    pub emitted: Option<EmittedBatch>,
    /// The sentence that it is known to start with, if only that is to be parsed.
    pub extent: Option<Extent>,
}

/// How far a sentence goes.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    /// How many tokens it has.
    pub tokens: usize,
    /// The byte after the last.
    pub end: usize,
}

/// See [`Input::answers`].
pub(crate) type Answers = alloc::vec::Vec<(usize, TokenKind)>;

impl<'i, 'x> Input<'i, 'x> {
    /// A text for the grammar's own lexer.
    #[inline]
    pub fn text(text: &'i [u8]) -> Self {
        Self::new(text, None)
    }

    /// The same, where that lexer is code.
    #[inline]
    pub fn lexed_by(text: &'i [u8], emitted: EmittedBatch) -> Self {
        Self { emitted: Some(emitted), ..Self::text(text) }
    }

    /// A text, with its tokens if they come from an `extern` lexer.
    #[inline]
    pub fn new(text: &'i [u8], external: Option<&'x External>) -> Self {
        Self { text, external, answers: None, emitted: None, extent: None }
    }

    /// The kind and the end of what starts at `start`, where the grammar's own lexer does not run: before `first_offset`,
    /// or anywhere with an `extern` lexer.
    #[inline(never)]
    pub(crate) fn not_lexed(&self, first_offset: usize, start: usize, position: usize) -> (TokenKind, usize) {
        match self.external.map(|external| external.get(position)) {
            Some(next) if start < next.start => (GAP, next.start),
            Some(next) => (next.kind, next.end),
            None => (GAP, first_offset),
        }
    }
}
