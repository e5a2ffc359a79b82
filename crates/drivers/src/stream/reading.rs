//! One parse of a sentence that is still coming, on the tables and with no actions.

use super::awaited::Awaited;
use crate::guide::{Lexing, Shadow};
use crate::input::Cursor;
use crate::lexer::{Point, follow};
use crate::tables::Tables;
use crate::token::Token;
use grammar_tables::guide::Trait;
use grammar_tables::{END, TokenKind};

pub(super) struct Reading<'t> {
    pub parser: Shadow<'t>,
    /// After the last token that it has taken.
    pub cursor: Cursor,
    /// After the skipped text that is known to follow that.
    ahead: Cursor,
    /// Whether the text between them is known to hold a line break, and whether `layout` has been asked since.
    has_break: bool,
    has_asked_layout: bool,
    pub awaited: Option<Awaited>,
    /// A token that could go on with an earlier sentence.
    likely: TokenKind,
}

/// What comes next for a reading.
pub(super) enum Next {
    /// This token, and then this cursor.
    Token(Token, Cursor),
    /// No token could stand.
    Nothing,
    /// More input must tell.
    Unknown,
}

impl<'t> Reading<'t> {
    pub fn new(parser: Shadow<'t>, cursor: Cursor) -> Self {
        Self { parser, cursor, ahead: cursor, has_break: false, has_asked_layout: false, awaited: None, likely: END }
    }

    pub fn take(&mut self, tables: &'t Tables<'t>, token: TokenKind, cursor: Cursor) {
        self.parser.take(tables.parts(), token);
        (self.cursor, self.ahead, self.has_break, self.has_asked_layout) = (cursor, cursor, false, false);
    }

    /// Each byte is lexed a bounded number of times, however often this is asked.
    pub fn next(&mut self, lexing: &mut Lexing, is_closed: bool, limit: usize) -> Next {
        if let Some(awaited) = &mut self.awaited {
            if !awaited.has_come(lexing, &mut self.parser, self.ahead.offset) {
                return Next::Unknown;
            }
        } else if self.cursor.offset > 0 && self.parser.is_over(lexing.grammar, &mut self.likely) {
            return Next::Nothing;
        }
        loop {
            let token = lexing.lex(self.ahead, &mut self.parser);
            self.awaited = Awaited::of(lexing, &mut self.parser, self.ahead, token, (self.cursor.offset > 0, limit));
            let is_skipped = lexing.grammar.is_skipped(token.kind);
            self.has_break |= is_skipped && lexing.tables.has_layout() && self.ends_line(lexing, token);
            if self.awaited.is_some_and(|it| !is_closed || it.past(limit).is_some()) {
                return self.early_newline(lexing);
            }
            self.ahead.offset = token.end;
            lexing.switch_mode(&mut self.ahead, token);
            if !is_skipped {
                let is_blank = token.kind == END && self.cursor.offset == 0;
                let (token, after) = match lexing.tables.has_layout() && !is_blank {
                    true => lexing.next(self.cursor, &mut self.parser),
                    false => (token, self.ahead),
                };
                return Next::Token(token, after);
            }
        }
    }

    /// Whether the skipped `token` holds a line break that `layout` sees, whatever it grows into.
    fn ends_line(&self, lexing: &Lexing, token: Token) -> bool {
        let (text, hides) =
            (lexing.input.text, |it| !lexing.grammar.is_skipped(it) || lexing.tables.has(it, Trait::JoinsLines));
        let first = Point { state: lexing.first_state(self.ahead.mode, token.start), position: token.start };
        !hides(token.kind)
            && token.text(text).iter().any(|byte| matches!(byte, b'\r' | b'\n'))
            && (self.awaited.is_none() || follow(&lexing.lexer.tables, text, (first, false), &mut { hides }).is_none())
    }

    /// A line end that counts is known before the next line is.
    fn early_newline(&mut self, lexing: &mut Lexing) -> Next {
        if self.has_break && !lexing.tables.has_when_stuck && !core::mem::replace(&mut self.has_asked_layout, true) {
            let (token, after) = lexing.next(self.cursor, &mut self.parser);
            if u32::from(token.kind) == lexing.tables.newline && token.start == token.end {
                self.awaited = None;
                return Next::Token(token, after);
            }
        }
        Next::Unknown
    }
}
