//! Says what is wrong with text that is no token, and how much of it to give up.

use super::LexerTables;
use super::tables::{DEAD, State};
use crate::blob::Words;
use crate::machine::{Lexeme, TokenKind};
use alloc::string::String;
use core::ops::Range;

/// Why a stretch of text is no token.
#[derive(Clone, Debug)]
pub enum Flaw<'t> {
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
        /// The opener's bytes.
        opener: Range<usize>,
        /// The text that would close it.
        closer: String,
        /// The token.
        token: TokenKind,
    },
}

/// Some tokens, in the order of their numbers. Skipped ones may be among them.
#[derive(Clone, Copy)]
pub struct Candidates<'t>(Words<'t>);

impl<'t> Candidates<'t> {
    pub(super) fn of(tables: &LexerTables<'t>, state: State) -> Self {
        Self(tables.candidates(state))
    }

    /// The tokens.
    pub fn iter(self) -> impl ExactSizeIterator<Item = TokenKind> + Clone + 't {
        self.0.iter().map(|token| token as TokenKind)
    }
}

impl core::fmt::Debug for Candidates<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

/// The flaw of the invalid text at `start`. It takes time in proportion to that text's [`extent`].
pub(super) fn flaw<'t>(tables: &LexerTables<'t>, mode: State, text: &str, start: usize) -> Flaw<'t> {
    let (state, stop) = tables.run(mode, text, start);
    let candidates = Candidates::of(tables, state);
    // The DFA stops where an opener wins, so a match here can only be one that is never closed.
    let opener = tables.accepts(state).iter().map(|token| token as TokenKind).find_map(|token| {
        let until = tables.until(token)?;
        (tables.guard(token, text[stop..].chars().next()) != Some(false)).then_some((token, until))
    });
    match opener {
        Some((token, until)) => {
            let closer = (until.closer)(tables, text, Lexeme { kind: token, start, end: stop }).into_owned();
            Flaw::Unclosed { opener: start..stop, closer, token }
        }
        None if stop == start => Flaw::Stray,
        None if stop == text.len() => Flaw::Unfinished { candidates },
        None => Flaw::Broken { at: stop, candidates },
    }
}

/// Where the invalid text at `start` ends, given that the DFA got as far as `stop`.
///
/// A run of stray characters is one mistake. So is a string with a bad escape: the rest of it, up to its end or
/// that of the line, would otherwise be lexed inside out.
pub(super) fn extent(tables: &LexerTables, mode: State, text: &str, start: usize, stop: usize) -> usize {
    if stop == start {
        let mut rest = text[start..].char_indices();
        return rest.find(|&(_, next)| tables.step(mode, next) != DEAD).map_or(text.len(), |(at, _)| start + at);
    }
    let takes_prose = |state| [b' ', b'x'].iter().all(|&byte| tables.step_ascii(state, byte) == state);
    let (mut state, mut body) = (mode, None);
    for character in text[start..stop].chars() {
        state = tables.step(state, character);
        body = if takes_prose(state) { Some(state) } else { body };
    }
    let Some(body) = body else { return stop };
    state = body;
    for (at, character) in text[stop..].char_indices() {
        if matches!(character, '\n' | '\r') || !tables.accepts(state).is_empty() {
            return stop + at;
        }
        state = Some(tables.step(state, character)).filter(|&next| next != DEAD).unwrap_or(body);
    }
    text.len()
}
