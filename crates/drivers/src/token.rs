//! Tokens, and the one way in which a driver gets them.

use core::ops::Range;
use grammar_tables::{END, TokenKind};

/// A stretch of the input, and what it lexes as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    /// Which token of the grammar it is, or `END` or `INVALID`.
    pub kind: TokenKind,
    /// Its first byte.
    pub start: usize,
    /// The byte after its last.
    pub end: usize,
}

impl Token {
    /// The end of `text`.
    #[inline]
    pub fn end_of(text: &[u8]) -> Self {
        Self { kind: END, start: text.len(), end: text.len() }
    }

    /// Its bytes.
    #[inline]
    pub fn span(self) -> Range<usize> {
        self.start..self.end
    }

    /// Its part of `input`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn text(self, input: &[u8]) -> &[u8] {
        slice(input, self.start, self.end)
    }
}

/// The text of some tokens. It is empty if the bounds are not in the text, as a token's always are: having no way to
/// panic lets the compiler drop the checks wherever the text is not used.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn slice(text: &[u8], start: usize, end: usize) -> &[u8] {
    text.get(start..end).unwrap_or_default()
}

/// Gives a parser its tokens, each when it is asked for.
///
/// All that the next token depends on is in the cursor. So a driver looks ahead, or comes back, by keeping a copy.
pub trait TokenSource {
    /// A point between two tokens.
    type Cursor: Copy;

    /// The point before the first token.
    fn start(&mut self) -> Self::Cursor;

    /// The token after `cursor`, which moves past it. Skipped text is passed over.
    ///
    /// The last token is `END`, or `INVALID` if the input may not end there. It comes again for ever.
    fn next(&mut self, cursor: &mut Self::Cursor) -> Token;

    /// Lexes `token` again, which was the last given and ends at `cursor`, for a parser that looks for the tokens that
    /// are `wanted`. Most sources know their tokens without that.
    #[inline(always)]
    fn reconsider(&mut self, _token: &mut Token, _cursor: &mut Self::Cursor, _wanted: impl FnMut(TokenKind) -> bool) {}
}
