//! The lexer that runs on tables. Trees, errors, recovery, modes and the tool use it, and an emitted lexer falls
//! back on it for whatever is unusual.

mod emitted;
mod flaw;
mod longest;
mod memo;
mod tables;
mod until;

pub use emitted::{Keywords, LexerCache, Shortcut};
pub use flaw::{Candidates, Flaw};
pub use memo::LexerMemo;
pub use tables::LexerTables;

use crate::machine::{END, INVALID, Lexeme, TokenKind};
use alloc::vec::Vec;
use tables::{State, Switch};

/// Splits a text into lexemes, in time linear in its length.
#[derive(Clone)]
pub struct TableLexer<'t> {
    tables: LexerTables<'t>,
    text: &'t str,
    position: usize,
    /// The start state of the current mode.
    mode: State,
    /// The opener of each pushed mode, with the start state of the mode around it.
    pushed: Vec<(Lexeme, State)>,
    /// Where the last lexeme started, and in which mode.
    last: (usize, State),
    memo: LexerMemo,
}

impl<'t> TableLexer<'t> {
    /// Starts at the beginning of `text`, past a byte-order mark unless the grammar keeps it.
    pub fn new(tables: LexerTables<'t>, text: &'t str) -> Self {
        let (position, mode) = (tables.first_position(text), tables.start(0));
        Self { tables, text, position, mode, pushed: Vec::new(), last: (position, mode), memo: LexerMemo::new() }
    }

    /// Where the next lexeme starts.
    pub fn position(&self) -> usize {
        self.position
    }

    /// The next lexeme, which may be skipped text. [`INVALID`] covers a stretch that is not empty, and lexing goes
    /// on after it. At the end it is [`END`], for ever.
    #[expect(clippy::should_implement_trait, reason = "it never runs out, so it makes a poor iterator")]
    #[inline(always)]
    pub fn next(&mut self) -> Lexeme {
        self.last = (self.position, self.mode);
        let (kind, end) = self.tables.lex_from(self.mode, &mut self.memo, self.text, self.position);
        let lexeme = Lexeme { kind, start: core::mem::replace(&mut self.position, end), end };
        if self.tables.has_modes() {
            self.switch_mode(kind);
        }
        lexeme
    }

    /// The same by `shortcut`, unless the lexeme is invalid. The lexer must have no modes.
    #[inline(always)]
    pub fn next_by(&mut self, shortcut: Shortcut, cache: &mut LexerCache<'t>) -> Lexeme {
        match shortcut(cache, self.text, self.position) {
            (INVALID, _) => self.next(),
            (kind, end) => Lexeme { kind, start: core::mem::replace(&mut self.position, end), end },
        }
    }

    /// What is wrong with the [`INVALID`] lexeme just returned.
    pub fn flaw(&self) -> Flaw<'t> {
        flaw::flaw(&self.tables, self.last.1, self.text, self.last.0)
    }

    /// The tokens that could start where the lexeme just returned does, and reach past the end of the input, if
    /// there were more of it. In `1.`, the `1` could grow into a number with a fraction. Asking this of every lexeme
    /// is still linear.
    pub fn could_grow(&mut self) -> Candidates<'t> {
        if self.position.max(self.memo.reach) < self.text.len() {
            return Candidates::of(&self.tables, tables::DEAD);
        }
        let stop = longest::longest(&self.tables, self.last.1, &mut self.memo, self.text, self.last.0).stop;
        Candidates::of(&self.tables, if stop.position == self.text.len() { stop.state } else { tables::DEAD })
    }

    /// The opener of the innermost mode that is still pushed. At [`END`], that is an error.
    pub fn open_mode(&self) -> Option<Lexeme> {
        self.pushed.last().map(|&(opener, _)| opener)
    }

    fn switch_mode(&mut self, kind: TokenKind) {
        let lexeme = Lexeme { kind, start: self.last.0, end: self.position };
        match self.tables.switch(kind) {
            Some(Switch::Push(mode)) => self.pushed.push((lexeme, core::mem::replace(&mut self.mode, mode))),
            Some(Switch::Pop) => self.mode = self.pushed.pop().map_or(self.mode, |(_, outer)| outer),
            None => {}
        }
    }
}

impl LexerTables<'_> {
    /// Where the first lexeme of `text` starts.
    #[inline]
    pub fn first_position(&self, text: &str) -> usize {
        const BOM: char = '\u{feff}';
        let start = if !self.keeps_bom && text.starts_with(BOM) { BOM.len_utf8() } else { 0 };
        let rest = &text.as_bytes()[start..];
        if !self.skip_first_line.is_some_and(|line_start| rest.starts_with(line_start)) {
            return start;
        }
        let Some(end) = rest.iter().position(|byte| matches!(byte, b'\r' | b'\n')) else { return text.len() };
        start + end + if rest[end..].starts_with(b"\r\n") { 2 } else { 1 }
    }

    /// Nearly always, the DFA stops in a state that accepts a plain token, so nothing needs noting on the way.
    #[inline(always)]
    fn lex_from(&self, mode: State, memo: &mut LexerMemo, text: &str, start: usize) -> (TokenKind, usize) {
        if !memo.covers(start) {
            let (state, end) = self.run(mode, text, start);
            let kind = self.plain_token(state);
            if kind != INVALID {
                return (kind, end);
            }
        }
        self.lex_carefully(mode, memo, text, start)
    }

    /// Gives the kind and the end, which unlike a whole lexeme come back in registers.
    #[inline(never)]
    fn lex_carefully(&self, mode: State, memo: &mut LexerMemo, text: &str, start: usize) -> (TokenKind, usize) {
        if start >= text.len() {
            return (END, text.len());
        }
        let scan = longest::longest(self, mode, memo, text, start);
        let Some(lexeme) = scan.lexeme else {
            return (INVALID, flaw::extent(self, mode, text, start, scan.stop.position));
        };
        let Some(until) = self.until(lexeme.kind) else { return (lexeme.kind, lexeme.end) };
        (until.close)(self, memo, text, lexeme).map_or((INVALID, text.len()), |end| (lexeme.kind, end))
    }
}
