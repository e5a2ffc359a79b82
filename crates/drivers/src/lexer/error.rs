//! Says what is wrong with text that is no token, and how much of it to give up.

use super::longest::advance_slowly;
use super::memo::Point;
use crate::token::Token;
use alloc::vec::Vec;
use grammar_tables::lexer::{DfaState, LexerTables};
use grammar_tables::{TokenKind, U32s};

/// Why a stretch of text is no token.
#[derive(Clone, Debug)]
pub enum LexicalError<'t> {
    /// No token starts with any of its characters.
    Stray,
    /// A token began, and the input ended.
    Unfinished {
        /// What it could still have become.
        candidates: Candidates<'t>,
    },
    /// A token began, and went wrong.
    Broken {
        /// The byte at which it could not go on.
        at: usize,
        /// What it could have become until then.
        candidates: Candidates<'t>,
    },
    /// The opener of a token with `#[until]` is never closed. The stretch reaches to the end of the input.
    Unclosed {
        /// The opener.
        opener: Token,
        /// The text that would close it.
        closer: Vec<u8>,
        /// Whether that must be a whole line.
        is_line: bool,
    },
    /// A counted token runs past the end of the input, which the stretch reaches too, or ends inside a character.
    Miscounted {
        /// The opener.
        opener: Token,
        /// What its group says, or `usize::MAX` if that is more.
        count: usize,
    },
    /// An `extern` lexer failed with this message. It has none if it made a token that the grammar does not list.
    External(Option<&'t str>),
}

/// Some tokens, in the order of their numbers. Skipped ones may be among them.
#[derive(Clone, Copy, Debug)]
pub struct Candidates<'t>(U32s<'t>);

impl<'t> Candidates<'t> {
    pub(super) fn of(tables: &LexerTables<'t>, state: DfaState) -> Self {
        Self(tables.candidates.get(state.into()))
    }

    /// The tokens.
    pub fn iter(self) -> impl ExactSizeIterator<Item = TokenKind> + Clone + 't {
        self.0.iter().map(|token| token as TokenKind)
    }
}

/// Where the invalid text at `start` ends, given that the DFA got as far as `stop`.
///
/// A run of stray characters is one mistake. So is a string with a bad escape: the rest of it, up to its end or
/// that of the line, would otherwise be lexed inside out.
pub(super) fn end_of_invalid(tables: &LexerTables, mode: DfaState, text: &[u8], start: usize, stop: usize) -> usize {
    let step = |state, position| advance_slowly(tables, text, Point { state, position });
    let after = |at: usize| tables.encoding().boundary(text, at + 1);
    let mut at = start;
    if stop == start {
        while at < text.len() && step(mode, at).is_none() {
            at = after(at);
        }
        return end_of_word(text, at);
    }
    let takes_prose = |state| [b' ', b'x'].iter().all(|&byte| tables.step_ascii(state, byte) == state);
    let (mut state, mut body) = (mode, None);
    while let Some(next) = step(state, at).filter(|_| at < stop) {
        (state, at) = (next.state, next.position);
        body = if takes_prose(state) { Some(state) } else { body };
    }
    let Some(body) = body else { return end_of_word(text, stop) };
    (state, at) = (body, stop);
    while !matches!(text.get(at), None | Some(b'\n' | b'\r')) && tables.accepts(state).is_empty() {
        (state, at) = (step(state, at).map_or(body, |next| next.state), after(at));
    }
    at
}

/// `at`, unless that is inside a word. A mistake is never half of one.
#[inline(never)]
fn end_of_word(text: &[u8], mut at: usize) -> usize {
    let is_letter = |at: usize| text.get(at).is_some_and(|byte| byte.is_ascii_alphanumeric() || *byte == b'_');
    while is_letter(at - 1) && is_letter(at) {
        at += 1;
    }
    at
}
