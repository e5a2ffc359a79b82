//! Lexes an input a token at a time, from any point that it has passed.
//!
//! Whatever makes a token depend on what came before it belongs here, with its state in the [`Cursor`].

use super::external::External;
use crate::emitted::{EmittedLex, LexerCache};
use crate::lexer::LexicalError;
use crate::tables::Tables;
use crate::token::{Token, TokenSource};
use alloc::vec::Vec;
use grammar_tables::lexer::{DfaState, ModeSwitch};
use grammar_tables::{END, GAP, INVALID, TokenKind};

/// A text, and its tokens if an `extern` lexer made them.
#[derive(Clone, Copy)]
pub struct Input<'i, 'x> {
    /// The text.
    pub text: &'i str,
    /// The tokens that were collected from it. With none, the grammar's own lexer runs.
    pub external: Option<&'x External>,
}

impl<'i> Input<'i, '_> {
    /// A text for the grammar's own lexer.
    #[inline]
    pub fn text(text: &'i str) -> Self {
        Self { text, external: None }
    }
}

/// A point between two tokens, with all that lexing on from it needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cursor {
    offset: usize,
    /// How many tokens come before it, without skipped text.
    pub(crate) position: usize,
    /// Whether the end of input is among them.
    pub(crate) is_past_end: bool,
    /// The first state of the current mode.
    mode: DfaState,
    /// The innermost mode that is pushed.
    frame: FrameId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct FrameId(u32);

/// The stack of modes when it is empty.
const NO_FRAME: FrameId = FrameId(u32::MAX);

/// A mode that was pushed. Frames are never changed or dropped, so one number saves a whole stack of them.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Frame {
    opener: Token,
    outer_mode: DfaState,
    outer: FrameId,
}

/// The token source behind errors, recovery, trees, forests, modes and the interpreter.
pub struct Scanner<'i, 'a> {
    pub(crate) tables: &'a Tables<'i>,
    pub(crate) input: Input<'i, 'a>,
    /// Where the grammar's own lexer starts, which with an `extern` one is never.
    first_offset: usize,
    emitted: Option<EmittedLex>,
    cache: LexerCache,
    /// In the order of their openers.
    frames: Vec<Frame>,
}

impl<'i, 'a> Scanner<'i, 'a> {
    /// Lexes nothing yet, and allocates nothing.
    pub fn new(tables: &'a Tables<'i>, input: Input<'i, 'a>) -> Self {
        let first_offset = input.external.map_or_else(|| tables.lexer.first_offset(input.text), |_| usize::MAX);
        Self { tables, input, first_offset, emitted: None, cache: LexerCache::new(input.text), frames: Vec::new() }
    }

    /// The same, on the faster code that was emitted for a lexer with no modes.
    #[must_use]
    pub fn with_emitted(self, emitted: EmittedLex) -> Self {
        Self { emitted: Some(emitted), ..self }
    }

    /// The next token of any kind, skipped text too. From the start, these join to the text. At its end they are
    /// `END`, for ever.
    #[inline(always)]
    pub fn next_raw(&mut self, cursor: &mut Cursor) -> Token {
        let (text, start) = (self.input.text, cursor.offset);
        let (kind, end) = match self.emitted {
            _ if start < self.first_offset => self.not_lexed(start, cursor.position),
            Some(lex) => lex(&mut self.cache, text, start),
            None => self.tables.lexer.lex(cursor.mode, &mut self.cache.memo, text, start),
        };
        let token = Token { kind, start, end };
        cursor.offset = end;
        if !matches!(self.tables.lexer.tables.switch(kind), ModeSwitch::Stay) {
            (cursor.mode, cursor.frame) = self.switch_mode(cursor.mode, cursor.frame, token);
        }
        token
    }

    /// The next token that a parser sees. `skipped` is given the text before it.
    #[inline(always)]
    pub(crate) fn next_with(&mut self, cursor: &mut Cursor, mut skipped: impl FnMut(Token)) -> Token {
        loop {
            let token = self.next_raw(cursor);
            if !self.tables.grammar.is_skipped(token.kind) {
                (cursor.position, cursor.is_past_end) = (cursor.position + 1, token.kind == END);
                return token;
            }
            skipped(token);
        }
    }

    /// The next token that a parser sees. Unlike [`TokenSource::next`], it gives `END` in any mode.
    #[inline(never)]
    pub fn next_in_any_mode(&mut self, cursor: &mut Cursor) -> Token {
        self.next_with(cursor, |_| {})
    }

    /// The kind that a parser is to see for `token`, which ends at `cursor`. No input may end in a pushed mode.
    #[inline]
    pub(crate) fn checked_kind(&self, token: Token, cursor: Cursor) -> TokenKind {
        if token.kind == END && cursor.frame != NO_FRAME { INVALID } else { token.kind }
    }

    /// The opener of the innermost mode that is pushed at `cursor`.
    pub fn open_mode(&self, cursor: Cursor) -> Option<Token> {
        self.frames.get(cursor.frame.0 as usize).map(|frame| frame.opener)
    }

    /// What is wrong with `token`, which ends at `cursor`, if it is invalid.
    pub fn error_in(&self, token: Token, cursor: Cursor) -> Option<LexicalError<'a>> {
        (token.kind == INVALID).then(|| match self.input.external {
            Some(external) => LexicalError::External(external.failure(cursor.position - 1)),
            None => self.tables.lexer.error_at(cursor.mode, self.input.text, token.start),
        })
    }

    /// Whether more input could turn `token`, which is the next after `cursor`, into one that is skipped or `fits`. In
    /// `1.`, the `1` could grow into a number with a fraction. Asking this of every token is still linear.
    pub fn could_grow(&mut self, mut cursor: Cursor, token: Token, mut fits: impl FnMut(TokenKind) -> bool) -> bool {
        let (Input { text, external }, Tables { lexer, grammar, .. }) = (self.input, self.tables);
        // Only the table lexer records how far it has looked.
        let has_stopped_short = self.emitted.is_none() && token.end.max(self.cache.memo.reach) < text.len();
        if external.is_some() || token.kind == END || has_stopped_short {
            return false;
        }
        // Skipped text may switch the mode.
        while cursor.offset < token.start {
            self.pass(&mut cursor);
        }
        let candidates = lexer.unfinished_at(cursor.mode, &mut self.cache.memo, text, token.start);
        candidates.iter().any(|kind| grammar.is_skipped(kind) || fits(kind))
    }

    /// The kind and the end of what starts at `start`, where the grammar's own lexer does not run.
    #[inline(never)]
    fn not_lexed(&self, start: usize, position: usize) -> (TokenKind, usize) {
        match self.input.external.map(|external| external.get(position)) {
            Some(next) if start < next.start => (GAP, next.start),
            Some(next) => (next.kind, next.end),
            None => (GAP, self.first_offset),
        }
    }

    #[inline(never)]
    fn pass(&mut self, cursor: &mut Cursor) -> Token {
        self.next_raw(cursor)
    }

    /// The mode and the frame after `token`. Taking no cursor lets that stay in registers.
    #[inline(never)]
    fn switch_mode(&mut self, mode: DfaState, frame: FrameId, token: Token) -> (DfaState, FrameId) {
        let tables = &self.tables.lexer.tables;
        match (tables.switch(token.kind), self.frames.get(frame.0 as usize)) {
            (ModeSwitch::Push(inner), _) => {
                (tables.starts.get(inner.into()), self.intern(Frame { opener: token, outer_mode: mode, outer: frame }))
            }
            (ModeSwitch::Pop, Some(frame)) => (frame.outer_mode, frame.outer),
            (ModeSwitch::Pop, None) | (ModeSwitch::Stay, _) => (mode, frame),
        }
    }

    /// An opener that is lexed again gets its old frame, so that equal points have equal cursors.
    fn intern(&mut self, frame: Frame) -> FrameId {
        let is_earlier = |other: &Frame| other.opener.start < frame.opener.start;
        let is_new = self.frames.last().is_none_or(is_earlier);
        let mut at = if is_new { self.frames.len() } else { self.frames.partition_point(is_earlier) };
        if self.frames.get(at) != Some(&frame) {
            at = self.frames.len();
            self.frames.push(frame);
        }
        FrameId(at as u32)
    }
}

impl TokenSource for Scanner<'_, '_> {
    type Cursor = Cursor;

    fn start(&mut self) -> Cursor {
        let mode = self.tables.lexer.tables.starts.iter().next().unwrap_or_default();
        Cursor { offset: 0, position: 0, is_past_end: false, mode, frame: NO_FRAME }
    }

    #[inline]
    fn next(&mut self, cursor: &mut Cursor) -> Token {
        let token = self.next_in_any_mode(cursor);
        Token { kind: self.checked_kind(token, *cursor), ..token }
    }
}
