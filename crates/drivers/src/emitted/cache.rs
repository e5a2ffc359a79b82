//! What an emitted lexer keeps between tokens.

use super::layout::Layout;
use super::scan::{Margin, byte_at};
use crate::lexer::{Lexer, Memo};
use crate::token::Token;
use alloc::vec::Vec;
use grammar_tables::guide::{GuideTables, Trait};
use grammar_tables::lexer::{LexerTables, ModeSwitch};
use grammar_tables::{END, GAP, INVALID, TokenKind};

/// Bits past those of a byte and of the end, which say that the next token is not what its first byte would make it in the mode `main`.
const IN_OTHER_MODE: u32 = 1 << 9;
const IS_MADE: u32 = 1 << 10;

/// An emitted lexer's function that makes what starts at a byte the last token of its cache, skipped text included.
pub type EmittedLex = fn(&mut LexerCache, &[u8], usize) -> usize;

/// The state of an emitted lexer, for one text.
///
/// Looking at a token changes nothing that matters. With modes, layout or `@end`, taking one does, and each must then be
/// taken once, in order.
pub struct LexerCache {
    /// The last token that was lexed whole, or that `layout` made.
    pub last: Token,
    /// Which lexicon lexed that, if contextual tokens make several.
    pub lexicon: u32,
    /// A guess at the next long run of blanks.
    pub margin: Margin,
    /// What the lexer on the tables has learnt.
    pub memo: Memo,
    /// The skipped text that has been passed, apart from blanks, for as long as someone needs it.
    pub gap: Vec<Token>,
    /// Whether a tree does.
    pub keeps_gap: bool,
    /// The number of the current mode.
    pub mode: u32,
    /// The modes under that, each with whether the one over it must be left.
    outer_modes: Vec<(u32, bool)>,
    /// See [`head`](Self::head).
    unusual: u32,
    layout: Layout,
    /// Whether `@end` has been taken.
    pub has_ended: bool,
    /// How far a driver has got with a lexer that has state.
    pub progress: Progress,
    /// The cursor at which routines have stopped after a prefix.
    pub stop: usize,
}

/// See [`LexerCache::progress`].
#[derive(Clone, Copy)]
pub enum Progress {
    /// Its cursor is where the first token or skip starts.
    Fresh,
    /// Its cursor is the start of the next token.
    Ready,
    /// It has been given this token, which is yet to be taken.
    Given(Token),
}

impl LexerCache {
    /// Allocates nothing.
    #[inline]
    pub fn new(text: &[u8]) -> Self {
        Self {
            last: Token { start: usize::MAX, ..Token::end_of(text) },
            lexicon: 0,
            margin: Margin::default(),
            memo: Memo::default(),
            gap: Vec::new(),
            keeps_gap: false,
            mode: 0,
            outer_modes: Vec::new(),
            unusual: 0,
            layout: Layout::START,
            has_ended: false,
            progress: Progress::Fresh,
            stop: 0,
        }
    }

    /// Where the first token or skip starts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn begin(&mut self, lexer: &Lexer, text: &[u8]) -> usize {
        let end = lexer.first_offset(text);
        if self.keeps_gap && end > 0 {
            self.note_skipped(GAP, 0, end);
        }
        end
    }

    /// The start of the token that a driver has been given and has left, and else the driver's `cursor`.
    #[inline]
    pub fn take_back(&mut self, cursor: usize) -> usize {
        match core::mem::replace(&mut self.progress, Progress::Ready) {
            Progress::Given(token) => token.start,
            Progress::Fresh | Progress::Ready => cursor,
        }
    }

    /// Where the next token of the text starts, after a prefix.
    #[inline]
    pub(crate) fn next_start(&self) -> usize {
        self.stop.max(self.layout.gap.end)
    }

    /// Makes this the last token, and gives its start.
    #[inline(always)]
    pub fn keep(&mut self, kind: TokenKind, start: usize, end: usize) -> usize {
        self.last = Token { kind, start, end };
        start
    }

    /// Adds to the gap, unless a look ahead has done so.
    #[inline]
    pub fn note_skipped(&mut self, kind: TokenKind, start: usize, end: usize) {
        if self.gap.last().is_none_or(|last| last.end <= start) {
            self.gap.push(Token { kind, start, end });
        }
    }

    /// Leaves the token at `at` to the tables.
    #[cold]
    #[inline(never)]
    pub fn give_up(&mut self, lexer: &Lexer, text: &[u8], at: usize) -> (TokenKind, usize) {
        lexer.lex(lexer.tables.starts.get(self.mode as usize), &mut self.memo, text, at)
    }

    /// The same for a guided lexer, in which the contextual tokens that are `wanted` take part.
    #[inline(never)]
    pub fn give_up_among(
        &mut self,
        (lexer, guide): (&Lexer, &GuideTables),
        text: &[u8],
        at: usize,
        wanted: &mut dyn FnMut(TokenKind) -> bool,
    ) -> (TokenKind, usize) {
        let state = lexer.first_state(guide, lexer.tables.starts.get(self.mode as usize), text, at);
        if guide.cautions.is_empty() {
            return lexer.lex(state, &mut self.memo, text, at);
        }
        let (kind, end) = lexer.lex_in_context(guide, state, &mut self.memo, (text, at), wanted);
        (if guide.has(kind, Trait::Contextual) && !wanted(kind) { INVALID } else { kind }, end)
    }

    /// The `byte` at the cursor, or a greater number than any if that does not tell the next token.
    #[inline(always)]
    pub fn head(&self, byte: u32) -> u32 {
        byte | self.unusual
    }

    /// Does to the modes what `token` does.
    #[inline(never)]
    pub fn switch(&mut self, tables: &LexerTables, token: TokenKind) {
        let switch = tables.switch(token);
        self.mode = match switch {
            ModeSwitch::Stay => self.mode,
            ModeSwitch::Pop => self.outer_modes.pop().map_or(self.mode, |outer| outer.0),
            ModeSwitch::Push(inner) | ModeSwitch::PushForGood(inner) => {
                self.outer_modes.push((self.mode, matches!(switch, ModeSwitch::Push(_))));
                inner
            }
            ModeSwitch::Switch(other) => {
                self.outer_modes.last_mut().into_iter().for_each(|outer| outer.1 = false);
                other
            }
        };
        self.unusual = if self.mode == 0 { 0 } else { IN_OTHER_MODE };
    }

    /// What the end of the text lexes as.
    #[inline]
    pub fn end_kind(&self) -> TokenKind {
        if let Some((_, true)) = self.outer_modes.last() { INVALID } else { END }
    }

    /// Takes `@end` at `at`, unless that has been done.
    #[inline]
    pub fn take_end_marker(&mut self, at: usize) -> Option<usize> {
        (!core::mem::replace(&mut self.has_ended, true)).then_some(at)
    }

    /// Opens or closes a pair of `layout`.
    #[inline]
    pub fn pass_bracket(&mut self, guide: &GuideTables, token: TokenKind) {
        self.layout.pass_bracket(guide, token);
    }

    /// The start of the next token, after one of this `kind` up to `end`, and skipped text up to `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pass_gap(
        &mut self,
        tables: (&Lexer, &GuideTables),
        text: &[u8],
        kind: TokenKind,
        end: usize,
        at: usize,
    ) -> usize {
        let is_plain = self.layout.hides_lines || at == end || at == end + 1 && byte_at(text, end) == b' ';
        if is_plain && at < text.len() { at } else { self.lay_out(tables, text, Some(kind), end, at) }
    }

    /// The same for any gap. Before the first token there is no `kind`.
    #[inline(never)]
    pub fn lay_out(
        &mut self,
        (lexer, guide): (&Lexer, &GuideTables),
        text: &[u8],
        kind: Option<TokenKind>,
        end: usize,
        at: usize,
    ) -> usize {
        self.layout.read_gap(guide, (text, lexer.bom_length(text)), kind, end..at, &self.gap);
        self.pass_made(guide)
    }

    /// Whether the next token is one that `layout` has made.
    #[inline(always)]
    pub fn is_made(&self) -> bool {
        self.unusual & IS_MADE != 0
    }

    /// The start of the token after such a one.
    #[inline]
    pub fn pass_made(&mut self, guide: &GuideTables) -> usize {
        match self.layout.make(guide) {
            Some(token) => {
                (self.last, self.unusual) = (token, self.unusual | IS_MADE);
                token.start
            }
            None => {
                (self.last.start, self.unusual) = (usize::MAX, self.unusual & !IS_MADE);
                self.layout.gap.end
            }
        }
    }
}
