//! The tokens ahead of the parses that a search tries.

use crate::source::{Cursor, Scanner};
use crate::token::Token;
use alloc::{vec, vec::Vec};
use grammar_tables::TokenKind;

/// How many tokens are remembered. Searches stay close together, or move in step.
const REMEMBERED: usize = 256;

/// A scanner that lexes a token once, however many trials ask for it, since a token may be long.
pub(super) struct Lookahead<'i, 'a> {
    pub scanner: Scanner<'i, 'a>,
    /// By position: a cursor, the kind of the token after it, and the cursor after that.
    recent: Vec<Option<(Cursor, TokenKind, Cursor)>>,
}

impl<'i, 'a> Lookahead<'i, 'a> {
    pub fn new(scanner: Scanner<'i, 'a>) -> Self {
        Self { scanner, recent: vec![None; REMEMBERED] }
    }

    /// The kind of the token after `cursor`, and the cursor after that.
    #[inline]
    pub fn next(&mut self, cursor: Cursor) -> (TokenKind, Cursor) {
        let entry = &mut self.recent[cursor.position % REMEMBERED];
        if let Some((_, kind, after)) = entry.filter(|entry| entry.0 == cursor) {
            return (kind, after);
        }
        let mut after = cursor;
        let Token { kind, .. } = self.scanner.next_in_any_mode(&mut after);
        *entry = Some((cursor, kind, after));
        (kind, after)
    }

    /// Each token from `cursor` on, with the cursor before it. The last is the end of input.
    pub fn from(&mut self, mut cursor: Cursor) -> impl Iterator<Item = (Cursor, TokenKind)> {
        core::iter::from_fn(move || {
            let (kind, after) = (!cursor.is_past_end).then(|| self.next(cursor))?;
            Some((core::mem::replace(&mut cursor, after), kind))
        })
    }
}
