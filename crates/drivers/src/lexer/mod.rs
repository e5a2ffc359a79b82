//! Finds the token that starts at a byte, on the lexer's tables. An emitted lexer falls back on it for whatever is
//! unusual. It keeps no position: that is the part of a token source.

mod contextual;
mod counted;
mod dfa;
mod error;
mod growth;
mod lines;
mod longest;
mod memo;
mod opener;
mod until;

pub use error::{Candidates, LexicalError};
pub(crate) use lines::indentation;
pub use lines::starts_line;
pub use memo::Memo;
pub(crate) use {counted::length as counted_length, growth::follow, memo::Point, until::Search};

use crate::token::Token;
use contextual::Run;
use grammar_tables::guide::{GuideTables, Trait};
use grammar_tables::lexer::{DEAD, DfaState, LexerTables};
use grammar_tables::{END, INVALID, TokenKind};
use longest::Match;
use opener::{OPENERS, Openers};

/// The byte-order mark.
pub(crate) const BOM: &str = "\u{feff}";

/// A grammar's lexer. Lexing a whole text with one [`Memo`] takes linear time.
#[derive(Clone, Copy)]
pub struct Lexer<'t> {
    /// Its DFA.
    pub tables: LexerTables<'t>,
    openers: Option<&'static Openers>,
}

impl<'t> Lexer<'t> {
    /// Reads its tables in place.
    pub const fn new(bytes: &'t [u8]) -> Self {
        let tables = LexerTables::new(bytes);
        let has_none = tables.closers.are_all_empty() && tables.counts.is_empty();
        Self { tables, openers: if has_none { None } else { Some(OPENERS) } }
    }

    /// What guides it, which may be nothing.
    #[inline]
    pub fn guide(&self) -> GuideTables<'t> {
        if self.tables.guide.is_empty() { GuideTables::NONE } else { GuideTables::new(self.tables.guide) }
    }

    /// The length of the byte-order mark of `text`, if it has one that is passed over.
    #[inline]
    pub fn bom_length(&self, text: &[u8]) -> usize {
        if !self.tables.keeps_bom && text.starts_with(BOM.as_bytes()) { BOM.len() } else { 0 }
    }

    /// Where the first token of `text` starts.
    #[inline]
    pub fn first_offset(&self, text: &[u8]) -> usize {
        let start = self.bom_length(text);
        let rest = &text[start..];
        if !self.tables.skips_first_line || !rest.starts_with(self.tables.first_line_start) {
            return start;
        }
        let Some(end) = rest.iter().position(|byte| matches!(byte, b'\r' | b'\n')) else { return text.len() };
        start + end + if rest[end..].starts_with(b"\r\n") { 2 } else { 1 }
    }

    /// Whether that may not be 0, for `text` or for one that starts with it.
    #[inline]
    pub(crate) fn may_pass_over(&self, text: &[u8]) -> bool {
        let wanted = self.tables.first_line_start;
        self.bom_length(text) > 0
            || self.tables.skips_first_line && (text.starts_with(wanted) || wanted.starts_with(text))
    }

    /// Whether more input could move it. It could already when `text` had only `seen` bytes.
    pub(crate) fn may_pass_over_more(&self, text: &[u8], seen: usize) -> bool {
        let (rest, wanted) = (&text[self.bom_length(text)..], self.tables.first_line_start);
        let has_break = || text[seen.saturating_sub(1)..].iter().any(|byte| matches!(byte, b'\r' | b'\n'));
        let is_open = || rest.starts_with(wanted) && (!has_break() || self.first_offset(text) == text.len());
        text.is_empty() || self.tables.skips_first_line && (wanted.starts_with(rest) || is_open())
    }

    /// The state from which the token at `start` is lexed in the mode whose first state is `mode`.
    #[inline]
    pub(crate) fn first_state(&self, guide: &GuideTables, mode: DfaState, text: &[u8], start: usize) -> DfaState {
        let is_other = !guide.line_starts.is_empty() && (starts_line(text, start) || self.is_first(text, start));
        if is_other { guide.line_starts.get(mode.into()) } else { mode }
    }

    /// Whether `start` is where the text begins. After a first line that is passed over, a line starts anyway.
    #[inline]
    pub fn is_first(&self, text: &[u8], start: usize) -> bool {
        start <= BOM.len() && start == self.bom_length(text)
    }

    /// The kind and the end of what starts at `start`, in the mode whose first state is `mode`. It may be skipped
    /// text. `INVALID` covers a stretch that is not empty, and lexing can go on after it.
    ///
    /// Nearly always, the DFA stops in a state that accepts a plain token, so nothing needs noting on the way.
    #[inline(always)]
    pub fn lex(&self, mode: DfaState, memo: &mut Memo, text: &[u8], start: usize) -> (TokenKind, usize) {
        if !memo.covers(start) {
            let (state, end) = dfa::run(&self.tables, mode, text, start);
            let kind = self.tables.plain_tokens.get(state.into());
            if kind != INVALID {
                return (kind, end);
            }
        }
        self.lex_in_full(mode, memo, text, start)
    }

    /// What is wrong with the invalid text at `start`. It takes time in proportion to that text's length.
    pub fn error_at(&self, mode: DfaState, text: &[u8], start: usize) -> LexicalError<'t> {
        let tables = &self.tables;
        let (mut point, mut opener) = (Point { state: mode, position: start }, None);
        while let Some(next) = longest::advance_slowly(tables, text, point) {
            point = next;
            // Any other match would have won, so an opener here is one that is never closed.
            opener = self.openers.and_then(|it| (it.opener_at)(tables, text, start, point)).or(opener);
        }
        let (stop, candidates) = (point.position, Candidates::of(tables, point.state));
        match opener.zip(self.openers) {
            Some((opener, openers)) => (openers.error)(tables, text, opener),
            None if stop == start => LexicalError::Stray,
            None if stop == text.len() => LexicalError::Unfinished { candidates },
            None => LexicalError::Broken { at: stop, candidates },
        }
    }

    /// The tokens that could start at `start` and reach past the end of the input, if there were more of it.
    pub fn unfinished_at(&self, mode: DfaState, memo: &mut Memo, text: &[u8], start: usize) -> Candidates<'t> {
        let stop = longest::longest(&self.tables, mode, memo, text, start).stop;
        Candidates::of(&self.tables, if stop.position == text.len() { stop.state } else { DEAD })
    }

    /// Gives the kind and the end, which unlike a whole token come back in registers.
    #[inline(never)]
    pub(crate) fn lex_in_full(&self, mode: DfaState, memo: &mut Memo, text: &[u8], start: usize) -> (TokenKind, usize) {
        if start >= text.len() {
            return (END, text.len());
        }
        let found = longest::longest(&self.tables, mode, memo, text, start);
        self.finish(found, mode, memo, text, start)
    }

    /// The same as [`lex`](Self::lex), where a contextual token takes part only if it `can_stand`. If then nothing
    /// matches, all take part.
    #[inline]
    pub(crate) fn lex_in_context(
        &self,
        guide: &GuideTables,
        mode: DfaState,
        memo: &mut Memo,
        (text, start): (&[u8], usize),
        can_stand: &mut dyn FnMut(TokenKind) -> bool,
    ) -> (TokenKind, usize) {
        let mut run = Run::new(&self.tables, guide, text, can_stand);
        if start >= text.len() {
            return (END, text.len());
        } else if let Some(lexed) = (!memo.covers(start)).then(|| run.quickly(mode, start)).flatten() {
            return lexed;
        }
        let mut found = run.in_full(mode, memo, start);
        if found.token.is_none() {
            found = Run::new(&self.tables, guide, text, &mut |_| true).in_full(mode, memo, start);
            // A loose token of some other place may run on over what is right. Its first word is then the mistake.
            let encoding = self.tables.encoding();
            let is_space = |&at: &usize| {
                let is_whole = text[at].is_ascii() || !self.tables.is_bytes && encoding.starts_character(text[at]);
                is_whole && encoding.char_at(text, at).is_some_and(char::is_whitespace)
            };
            if let Some(end) = found.token.and_then(|token| token.span().find(is_space))
                && let Some(word) = Run::new(&self.tables, guide, &text[..end], &mut |_| true)
                    .in_full(mode, &mut Memo::default(), start)
                    .token
                && word.end == end
                && guide.has(word.kind, Trait::Contextual)
                && !guide.has(word.kind, Trait::Opener)
                && !can_stand(word.kind)
            {
                return (word.kind, end);
            }
        }
        self.finish(found, mode, memo, text, start)
    }

    /// The kind and the end of the token that a run has `found`, or else of the invalid text.
    #[inline(always)]
    fn finish(&self, found: Match, mode: DfaState, memo: &mut Memo, text: &[u8], start: usize) -> (TokenKind, usize) {
        let Some(token) = found.token else {
            return (INVALID, error::end_of_invalid(&self.tables, mode, text, start, found.stop.position));
        };
        self.openers.map_or((token.kind, token.end), |openers| (openers.finish)(&self.tables, memo, text, token))
    }

    /// Where the value of a token with `#[counted]` starts.
    #[inline]
    pub fn value_start(&self, text: &[u8], kind: TokenKind, start: usize, end: usize) -> usize {
        counted::value_start(&self.tables, text, Token { kind, start, end })
    }
}
