//! The tokens of an `extern` lexer.
//!
//! These alone are all read before the parse. An iterator cannot start again, and a diagnosis needs them twice.

use crate::token::{Token, TokenSource};
use alloc::{format, string::String, vec::Vec};
use core::{fmt::Debug, ops::Range};
use grammar_tables::{Encoding, INVALID, TokenKind};

/// What an `extern` lexer yields: `(token, span)` or `(Result<token, error>, span)`.
#[diagnostic::on_unimplemented(
    message = "an `extern` lexer must yield `({T}, Range<usize>)` or `(Result<{T}, E>, Range<usize>)`",
    label = "this yields `{Self}`"
)]
pub trait Lexed<T> {
    /// The token, or the lexer's error as text, and the span.
    fn into_parts(self) -> (Result<T, String>, Range<usize>);
}

impl<T> Lexed<T> for (T, Range<usize>) {
    #[inline]
    fn into_parts(self) -> (Result<T, String>, Range<usize>) {
        (Ok(self.0), self.1)
    }
}

impl<T, E: Debug> Lexed<T> for (Result<T, E>, Range<usize>) {
    #[inline]
    fn into_parts(self) -> (Result<T, String>, Range<usize>) {
        (self.0.map_err(|error| format!("{error:?}")), self.1)
    }
}

/// All the tokens of an `extern` lexer, without their values.
#[derive(Debug)]
pub struct External {
    /// In order, apart from each other, and on character boundaries of the text. The end of input is not among them.
    tokens: Vec<Token>,
    end: Token,
    /// The lexer's errors, each after its position in `tokens`.
    failures: Vec<(usize, String)>,
}

impl External {
    /// Runs a lexer to its end. Gives the user's own tokens too, each at its position.
    pub fn collect<T>(
        (text, encoding): (&[u8], Encoding),
        lexer: impl IntoIterator<Item = impl Lexed<T>>,
        kind: fn(&T) -> TokenKind,
    ) -> (External, Vec<Option<T>>) {
        let mut external = External { tokens: Vec::new(), end: Token::end_of(text), failures: Vec::new() };
        let values = lexer.into_iter().map(|lexed| {
            let (token, span) = lexed.into_parts();
            external.push((text, encoding), token.as_ref().map_or(INVALID, kind), span);
            token.map_err(|failure| external.failures.push((external.tokens.len() - 1, failure))).ok()
        });
        let values = values.collect();
        (external, values)
    }

    /// The token at `position`, or past the last, the end of the text.
    #[inline]
    pub fn get(&self, position: usize) -> Token {
        self.tokens.get(position).copied().unwrap_or(self.end)
    }

    /// The position of a token that a listener is told to shift, or `None` if recovery inserted it.
    ///
    /// `cursor` starts at 0 and is kept between calls, so that a whole parse takes linear time.
    #[inline]
    pub fn position(&self, cursor: &mut usize, token: Token) -> Option<usize> {
        while self.tokens.get(*cursor)?.start < token.start {
            *cursor += 1;
        }
        // Several empty tokens may start at one byte.
        let mut here = self.tokens[*cursor..].iter().take_while(|other| other.start == token.start);
        *cursor += here.position(|&other| other == token)? + 1;
        Some(*cursor - 1)
    }

    /// The lexer's error for the token at `position`, if it gave one.
    pub(crate) fn failure(&self, position: usize) -> Option<&str> {
        let found = self.failures.binary_search_by_key(&position, |failure| failure.0).ok()?;
        Some(&self.failures[found].1)
    }

    /// Adds a token, moving each end of its span forward as far as makes it sound.
    fn push(&mut self, (text, encoding): (&[u8], Encoding), kind: TokenKind, span: Range<usize>) {
        let boundary = |offset: usize| encoding.boundary(text, offset.min(text.len()));
        let start = boundary(span.start.max(self.tokens.last().map_or(0, |last| last.end)));
        self.tokens.push(Token { kind, start, end: boundary(span.end.max(start)) });
    }
}

impl TokenSource for &External {
    type Cursor = usize;

    fn start(&mut self) -> usize {
        0
    }

    #[inline]
    fn next(&mut self, position: &mut usize) -> Token {
        *position += 1;
        self.get(*position - 1)
    }
}
