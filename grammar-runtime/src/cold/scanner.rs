//! The lexemes of an input, from the grammar's own lexer or from an `extern` one.

use crate::external::External;
use crate::info::Info;
use crate::lexer::{Candidates, Flaw, LexerCache, Shortcut, TableLexer};
use crate::machine::{END, INVALID, Lexeme, TokenKind};
use crate::tables::{Input, Tables};
use alloc::string::String;

/// Text that a lexer passes over in silence: a byte-order mark, or what lies between `extern` tokens.
pub(crate) const GAP: TokenKind = INVALID - 1;

/// Why a lexeme is invalid.
pub(crate) enum Defect<'i> {
    /// What the grammar's own lexer says.
    Flaw(Flaw<'i>),
    /// What an `extern` lexer said. It said nothing if it made a token that the grammar does not list.
    External(Option<String>),
}

/// Splits an input into pieces that join to it.
pub(crate) struct Scanner<'i, 'a> {
    info: &'a Info<'i>,
    source: Source<'i, 'a>,
    text_len: usize,
    /// Where the last piece ended.
    position: usize,
}

#[expect(clippy::large_enum_variant, reason = "there is one a parse, and the large one is the usual one")]
enum Source<'i, 'a> {
    Own(TableLexer<'i>),
    /// With the number of its lexemes that have been given.
    External(&'a External, usize),
}

impl<'i, 'a> Scanner<'i, 'a> {
    pub fn new(tables: &'a Tables<'i>, input: Input<'i, 'a>) -> Self {
        let source = match input.external {
            Some(external) => Source::External(external, 0),
            None => Source::Own(TableLexer::new(tables.lexer, input.text)),
        };
        Self { info: &tables.info, source, text_len: input.text.len(), position: 0 }
    }

    /// The next lexeme of any kind. At the end it is `END`, for ever.
    #[inline(always)]
    pub fn next_piece(&mut self) -> Lexeme {
        let start = self.position;
        let piece = match &mut self.source {
            Source::Own(lexer) if start == lexer.position() => lexer.next(),
            Source::Own(lexer) => Lexeme { kind: GAP, start, end: lexer.position() },
            Source::External(external, given) => {
                let end = Lexeme { kind: END, start: self.text_len, end: self.text_len };
                let next = external.lexemes.get(*given).copied().unwrap_or(end);
                *given += usize::from(start == next.start);
                if start == next.start { next } else { Lexeme { kind: GAP, start, end: next.start } }
            }
        };
        self.position = piece.end;
        piece
    }

    /// The same, trying an emitted lexer first. [`could_grow`](Self::could_grow) then knows nothing.
    #[inline(always)]
    pub fn next_piece_by(&mut self, shortcut: Option<Shortcut>, cache: &mut LexerCache<'i>) -> Lexeme {
        match (&mut self.source, shortcut) {
            (Source::Own(lexer), Some(shortcut)) if self.position == lexer.position() => {
                let piece = lexer.next_by(shortcut, cache);
                self.position = piece.end;
                piece
            }
            _ => self.next_piece(),
        }
    }

    /// The next lexeme that is not skipped.
    #[inline(never)]
    pub fn next_token(&mut self) -> Lexeme {
        loop {
            let piece = self.next_piece();
            if !self.info.is_skipped(piece.kind) {
                return piece;
            }
        }
    }

    /// What is wrong with the invalid lexeme just given.
    pub fn defect(&self) -> Defect<'i> {
        match &self.source {
            Source::Own(lexer) => Defect::Flaw(lexer.flaw()),
            Source::External(external, given) => Defect::External(external.failure(given - 1).map(String::from)),
        }
    }

    /// The tokens that more input could turn the lexeme just given into.
    pub fn could_grow(&mut self) -> impl Iterator<Item = TokenKind> + use<'i> {
        let candidates = match &mut self.source {
            Source::Own(lexer) => Some(lexer.could_grow()),
            Source::External(..) => None,
        };
        candidates.into_iter().flat_map(Candidates::iter)
    }

    /// The opener of the innermost mode that is still pushed.
    pub fn open_mode(&self) -> Option<Lexeme> {
        match &self.source {
            Source::Own(lexer) => lexer.open_mode(),
            Source::External(..) => None,
        }
    }
}
