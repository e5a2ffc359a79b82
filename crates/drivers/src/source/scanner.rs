//! Lexes an input a token at a time.

use crate::emitted::{EmittedLex, LexerCache};
use crate::guide::{Blame, Guide};
use crate::input::{Cursor, Input, Modes};
use crate::lexer::LexicalError;
use crate::lr::{BATCH, Frontier, Recognizer};
use crate::tables::Tables;
use crate::token::{Token, TokenSource};
use alloc::{boxed::Box, vec::Vec};
use grammar_tables::lexer::{DfaState, ModeSwitch};
use grammar_tables::{END, INVALID, TokenKind};

/// The token source behind errors, recovery, trees, forests, modes and the interpreter.
///
/// It lexes from any point that it has passed, unless it has a guide. That follows the parse on a stack of its own, so
/// the tokens must then be asked for in order, from [`start`](TokenSource::start).
pub struct Scanner<'i, 'a> {
    pub(crate) tables: &'a Tables<'i>,
    pub(crate) input: Input<'i, 'a>,
    pub(crate) entry: usize,
    pub(crate) guide: Option<Box<dyn Guide + 'a>>,
    /// Where the grammar's own lexer starts, which with an `extern` one is never.
    first_offset: usize,
    emitted: Option<EmittedLex>,
    pub(crate) cache: LexerCache,
    modes: Modes,
}

impl<'i, 'a> Scanner<'i, 'a> {
    /// One for the input as an entry. It lexes nothing yet, and allocates only a guide.
    #[inline(never)]
    pub fn new(tables: &'a Tables<'i>, input: Input<'i, 'a>, entry: usize) -> Self {
        let first_offset = input.external.map_or_else(|| tables.lexer.first_offset(input.text), |_| usize::MAX);
        let (cache, guide) = (LexerCache::new(input.text), tables.guide(input, entry));
        Self { tables, input, entry, guide, first_offset, emitted: None, cache, modes: Modes::default() }
    }

    /// The same, on the faster code that was emitted for a lexer with no state.
    #[must_use]
    #[inline]
    pub fn with_emitted(self, emitted: EmittedLex) -> Self {
        Self { emitted: Some(emitted), ..self }
    }

    /// The same for text that is no part of a sentence: every token takes part, and there is no layout.
    #[must_use]
    pub fn without_guide(self) -> Self {
        Self { guide: None, ..self }
    }

    /// The next token of any kind, skipped text too, as if there were no guide. From the start, these join to the text.
    /// At its end they are `END`, for ever.
    #[inline(always)]
    pub fn next_raw(&mut self, cursor: &mut Cursor) -> Token {
        let (lexer, text, start) = (&self.tables.lexer, self.input.text, cursor.offset);
        let (kind, end) = match self.emitted {
            _ if start < self.first_offset => self.input.not_lexed(self.first_offset, start, cursor.position),
            Some(lex) => {
                lex(&mut self.cache, text, start);
                (self.cache.last.kind, self.cache.last.end)
            }
            None => lexer.lex(cursor.mode, &mut self.cache.memo, text, start),
        };
        let token = Token { kind, start, end };
        cursor.offset = end;
        self.follow_switch(cursor, token);
        token
    }

    /// The next token that a parser sees. `skipped` is given the text before it.
    #[inline(always)]
    pub(crate) fn next_with(&mut self, cursor: &mut Cursor, mut skipped: impl FnMut(Token)) -> Token {
        if let Some(guide) = &mut self.guide {
            let token;
            (token, *cursor) = guide.next(*cursor, &mut skipped);
            return token;
        }
        self.next_unguided(cursor, skipped)
    }

    /// The same where there is no guide.
    #[inline(always)]
    pub(crate) fn next_unguided(&mut self, cursor: &mut Cursor, mut skipped: impl FnMut(Token)) -> Token {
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
    #[inline]
    pub fn next_in_any_mode(&mut self, cursor: &mut Cursor) -> Token {
        self.next_recording(cursor, None)
    }

    /// The same, and the text before it is appended to `skipped`. Every program links this, so there is one copy.
    #[inline(never)]
    pub(crate) fn next_recording(&mut self, cursor: &mut Cursor, mut skipped: Option<&mut Vec<Token>>) -> Token {
        self.next_with(cursor, |token| skipped.iter_mut().for_each(|skipped| skipped.push(token)))
    }

    /// Appends the next few hundred tokens, skipped text included, each as a parser is to see it.
    pub(crate) fn fill(&mut self, cursor: &mut Cursor, tokens: &mut Vec<Token>) {
        for _ in 0..BATCH {
            let token = self.next_with(cursor, |skipped| tokens.push(skipped));
            tokens.push(Token { kind: self.checked_kind(token, *cursor), ..token });
            if matches!(token.kind, END | INVALID) {
                break;
            }
        }
    }

    /// The kind that a parser is to see for `token`, which ends at `cursor`. No input may end in a mode that must be left.
    #[inline]
    pub(crate) fn checked_kind(&self, token: Token, cursor: Cursor) -> TokenKind {
        if token.kind == END && self.open_mode(cursor).is_some() { INVALID } else { token.kind }
    }

    /// Does to `cursor` what `token` does to the modes.
    pub(crate) fn switch_mode(&mut self, cursor: &mut Cursor, token: Token) {
        let Tables { lexer, switch_mode, .. } = self.tables;
        let modes = self.guide.as_mut().map_or(&mut self.modes, |guide| guide.modes_mut());
        (cursor.mode, cursor.frame) = switch_mode(modes, &lexer.tables, cursor.mode, cursor.frame, token);
    }

    /// The opener of the mode at `cursor`, if that must be left.
    #[inline]
    pub fn open_mode(&self, cursor: Cursor) -> Option<Token> {
        self.modes().unclosed(cursor.frame)
    }

    /// Whether an error at `cursor` should name `token` as expected.
    #[inline]
    pub(crate) fn expects(
        &self,
        recognizer: &mut Recognizer,
        frontier: Frontier,
        cursor: Cursor,
        token: TokenKind,
    ) -> bool {
        match &self.guide {
            Some(guide) => guide.expects(recognizer, frontier, cursor, token),
            None => recognizer.takes(frontier, token),
        }
    }

    /// What an error should say of `token`, which ends at `cursor`.
    #[inline]
    pub(crate) fn blame(&mut self, token: Token, cursor: Cursor) -> Blame {
        self.guide.as_mut().map_or(Blame::as_found(token), |guide| guide.blame(token, cursor))
    }

    /// What is wrong with `token`, which ends at `cursor`, if it is invalid.
    pub fn error_in(&self, token: Token, cursor: Cursor) -> Option<LexicalError<'a>> {
        (token.kind == INVALID).then(|| match self.input.external {
            Some(external) => LexicalError::External(external.failure(cursor.position - 1)),
            None => {
                self.tables.lexer.error_at(self.first_state(cursor.mode, token.start), self.input.text, token.start)
            }
        })
    }

    /// Whether more input could turn `token`, which is the next after `cursor`, into one that is skipped or `fits`. In
    /// `1.`, the `1` could grow into a number with a fraction. Asking this of every token is still linear.
    pub fn could_grow(&mut self, mut cursor: Cursor, token: Token, mut fits: impl FnMut(TokenKind) -> bool) -> bool {
        let (Input { text, external, .. }, Tables { lexer, grammar, .. }) = (self.input, self.tables);
        // Only the table lexer records how far it has looked.
        let reach = self.guide.as_ref().map_or(self.cache.memo.reach, |guide| guide.reach());
        let has_stopped_short = self.emitted.is_none() && token.end.max(reach) < text.len();
        if external.is_some() || token.start == token.end || has_stopped_short {
            return false;
        }
        // Skipped text may switch the mode.
        let mut start = cursor.offset.max(self.first_offset);
        while start < token.start {
            let (kind, end) = lexer.lex_in_full(cursor.mode, &mut self.cache.memo, text, start);
            self.follow_switch(&mut cursor, Token { kind, start, end });
            start = end;
        }
        let state = self.first_state(cursor.mode, token.start);
        let candidates = lexer.unfinished_at(state, &mut self.cache.memo, text, token.start);
        candidates.iter().any(|kind| grammar.is_skipped(kind) || fits(kind))
    }

    #[inline(never)]
    fn modes(&self) -> &Modes {
        self.guide.as_ref().map_or(&self.modes, |guide| guide.modes())
    }

    #[inline(never)]
    fn first_state(&self, mode: DfaState, start: usize) -> DfaState {
        self.guide.as_ref().map_or(mode, |guide| guide.first_state(mode, start))
    }

    #[inline(always)]
    fn follow_switch(&mut self, cursor: &mut Cursor, token: Token) {
        let Tables { lexer, switch_mode, .. } = self.tables;
        if !matches!(lexer.tables.switch(token.kind), ModeSwitch::Stay) {
            (cursor.mode, cursor.frame) = switch_mode(&mut self.modes, &lexer.tables, cursor.mode, cursor.frame, token);
        }
    }
}

impl TokenSource for Scanner<'_, '_> {
    type Cursor = Cursor;

    fn start(&mut self) -> Cursor {
        if let Some(guide) = &mut self.guide {
            guide.restart();
        }
        Cursor::start(&self.tables.lexer.tables)
    }

    #[inline]
    fn next(&mut self, cursor: &mut Cursor) -> Token {
        let token = self.next_in_any_mode(cursor);
        Token { kind: self.checked_kind(token, *cursor), ..token }
    }
}
