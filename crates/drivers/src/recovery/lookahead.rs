//! The tokens ahead of the parses that a search tries.

use crate::input::{Cursor, Line};
use crate::lr::{Frontier, Recognizer};
use crate::source::Scanner;
use crate::token::Token;
use alloc::{vec, vec::Vec};
use grammar_tables::TokenKind;
use grammar_tables::lexer::ModeSwitch;

/// How many tokens are remembered. Searches stay close together, or move in step.
const REMEMBERED: usize = 256;

/// How many bytes a guide lexes for one step of a search's budget.
const BYTES_BY_STEP: usize = 8;

/// A parse that a search tries: its stacks, and where it is in the input.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub frontier: Frontier,
    pub cursor: Cursor,
}

/// A scanner that lexes a token once, however many trials ask for it, since a token may be long. A guided one must lex
/// for each trial, and pays for that from the budget.
pub(super) struct Lookahead<'i, 'a> {
    pub scanner: Scanner<'i, 'a>,
    /// By position: a cursor, the kind of the token after it, and the cursor after that.
    recent: Vec<Option<(Cursor, TokenKind, Cursor)>>,
}

impl<'i, 'a> Lookahead<'i, 'a> {
    pub fn new(scanner: Scanner<'i, 'a>) -> Self {
        Self { scanner, recent: vec![None; REMEMBERED] }
    }

    /// The kind of the token after `point`, and the cursor after that.
    #[inline]
    pub fn next(&mut self, recognizer: &mut Recognizer, point: &Point) -> (TokenKind, Cursor) {
        let slot = point.cursor.position % REMEMBERED;
        if let Some((cursor, kind, after)) = &self.recent[slot]
            && *cursor == point.cursor
        {
            return (*kind, *after);
        }
        self.lex_anew(recognizer, point, slot)
    }

    #[inline(never)]
    fn lex_anew(&mut self, recognizer: &mut Recognizer, point: &Point, slot: usize) -> (TokenKind, Cursor) {
        let (Token { kind, .. }, after) = self.lex(recognizer, point, &mut |_| {});
        match self.scanner.guide {
            Some(_) => recognizer.steps += (after.offset - point.cursor.offset) / BYTES_BY_STEP,
            None => self.recent[slot] = Some((point.cursor, kind, after)),
        }
        (kind, after)
    }

    /// The token after `point`, and the cursor after that. `skipped` is given the text before it.
    #[inline(never)]
    pub fn lex(
        &mut self,
        recognizer: &mut Recognizer,
        point: &Point,
        skipped: &mut dyn FnMut(Token),
    ) -> (Token, Cursor) {
        let Point { frontier, mut cursor } = *point;
        let Some(guide) = &mut self.scanner.guide else {
            return (self.scanner.next_unguided(&mut cursor, skipped), cursor);
        };
        let lexed = guide.next_for(recognizer, frontier, cursor);
        guide.gap().iter().copied().for_each(skipped);
        lexed
    }

    /// The cursor after a token that is inserted at `cursor`.
    #[inline]
    pub fn inserted(&mut self, mut cursor: Cursor, token: TokenKind) -> Cursor {
        let empty = Token { kind: token, start: cursor.offset, end: cursor.offset };
        self.scanner.switch_mode(&mut cursor, empty);
        self.scanner.guide.as_mut().map_or(cursor, |guide| guide.inserted(cursor, token))
    }

    /// The cursor after a token that is deleted. See [`Guide::deleted`](crate::guide::Guide::deleted).
    #[inline]
    pub fn deleted(&mut self, before: Cursor, token: TokenKind, mut after: Cursor, fills_line: bool) -> Cursor {
        // What `@error` stands for was written in its modes. A stray token enters and leaves none.
        if !fills_line && !matches!(self.scanner.tables.lexer.tables.switch(token), ModeSwitch::Stay) {
            (after.mode, after.frame) = (before.mode, before.frame);
        }
        self.scanner.guide.as_mut().map_or(after, |guide| guide.deleted(before, token, after, fills_line))
    }

    /// The cursor after the text from `cursor` to `end` is given up. See [`Edit::Cut`](super::edit::Edit::Cut).
    pub fn cut(&self, cursor: Cursor, end: usize, is_line: bool) -> Option<Cursor> {
        let mut position = cursor.position + 1;
        if let Some(external) = self.scanner.input.external {
            position = (cursor.position..).find(|&at| external.get(at).start >= end)?;
            // Its tokens cannot be split.
            position.checked_sub(1).filter(|&last| last >= cursor.position && external.get(last).end <= end)?;
        }
        Some(Cursor { offset: end, position, line: if is_line { cursor.line } else { Line::Open }, ..cursor })
    }

    /// Whether `token` stands for the indentation of a line, which is not deleted but changed.
    #[inline]
    pub fn is_indentation(&self, token: TokenKind) -> bool {
        self.scanner.guide.as_ref().is_some_and(|guide| guide.is_indentation(token))
    }

    /// A number that tells `cursor` from the others that trials come to.
    #[inline]
    pub fn fingerprint(&self, cursor: &Cursor) -> u32 {
        // The tokens of an `extern` lexer may be empty.
        let place = if self.scanner.input.external.is_some() { cursor.position } else { cursor.progress() };
        let parts = [cursor.line as u32, cursor.levels.0, cursor.brackets.0, cursor.mode.into(), place as u32];
        parts.iter().fold(0, |hash, part| hash.wrapping_mul(0x9e37_79b9).rotate_left(13).wrapping_add(*part))
    }

    /// About how many tokens come after `cursor`, up to `most`.
    pub fn count_ahead(&mut self, mut cursor: Cursor, most: usize) -> usize {
        if self.scanner.guide.is_some() {
            return most.min((self.scanner.input.text.len() - cursor.offset).div_ceil(2));
        }
        let ahead = core::iter::repeat_with(|| self.scanner.next_in_any_mode(&mut cursor).kind);
        ahead.take(most).take_while(|&kind| kind != grammar_tables::END).count()
    }
}
