//! The tokens of an `extern` lexer, in the form that the drivers take.

use crate::machine::{INVALID, Lexeme, TokenKind};
use alloc::{format, string::String, vec::Vec};
use core::{fmt::Debug, ops::Range};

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
#[derive(Debug, Default)]
pub struct External {
    /// In order, apart from each other, and on character boundaries of the text. The end of input is not among them.
    pub lexemes: Vec<Lexeme>,
    /// The lexer's errors, each after its position in `lexemes`.
    failures: Vec<(usize, String)>,
}

impl External {
    /// Runs a lexer to its end. Gives the tokens too, at the positions of their lexemes.
    pub fn collect<T>(
        text: &str,
        tokens: impl IntoIterator<Item = impl Lexed<T>>,
        kind: fn(&T) -> TokenKind,
    ) -> (External, Vec<Option<T>>) {
        let mut external = External::default();
        let values = tokens.into_iter().map(|lexed| {
            let (token, span) = lexed.into_parts();
            external.push(text, token.as_ref().map_or(INVALID, kind), span);
            token.map_err(|failure| external.failures.push((external.lexemes.len() - 1, failure))).ok()
        });
        let values = values.collect();
        (external, values)
    }

    /// The position of a lexeme that a machine is told to shift, or `None` if recovery inserted it.
    ///
    /// `cursor` starts at 0 and is kept between calls, so that a whole parse takes linear time.
    #[inline]
    pub fn position(&self, cursor: &mut usize, lexeme: Lexeme) -> Option<usize> {
        while self.lexemes.get(*cursor)?.start < lexeme.start {
            *cursor += 1;
        }
        // Several empty tokens may start at one place.
        let mut here = self.lexemes[*cursor..].iter().take_while(|other| other.start == lexeme.start);
        *cursor += here.position(|&other| other == lexeme)? + 1;
        Some(*cursor - 1)
    }

    /// The lexer's error for the lexeme at `position`, if it gave one.
    pub(crate) fn failure(&self, position: usize) -> Option<&str> {
        let found = self.failures.binary_search_by_key(&position, |failure| failure.0).ok()?;
        Some(&self.failures[found].1)
    }

    /// Adds a lexeme, moving each end of its span forward as far as makes it sound.
    fn push(&mut self, text: &str, kind: TokenKind, span: Range<usize>) {
        let boundary = |offset: usize| (offset..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len());
        let start = boundary(span.start.max(self.lexemes.last().map_or(0, |last| last.end)));
        self.lexemes.push(Lexeme { kind, start, end: boundary(span.end.max(start)) });
    }
}
