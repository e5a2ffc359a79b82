//! Finishes a token whose pattern only opens it. A lexer points here only if it has one, so other programs link none of this.

use super::counted;
use super::error::LexicalError;
use super::memo::{Memo, Point};
use super::until::{self, Search};
use crate::token::Token;
use grammar_tables::lexer::{CLOSES_AS_LINE, LexerTables};
use grammar_tables::{INVALID, TokenKind};

/// The functions of this module.
pub(super) struct Openers {
    pub finish: fn(&LexerTables, &mut Memo, &[u8], Token) -> (TokenKind, usize),
    pub opener_at: fn(&LexerTables, &[u8], usize, Point) -> Option<Token>,
    pub error: fn(&LexerTables, &[u8], Token) -> LexicalError<'static>,
}

pub(super) const OPENERS: &Openers = &Openers { finish, opener_at, error };

/// The kind and the end of the token that starts with `matched`, or of the invalid text.
fn finish(tables: &LexerTables, memo: &mut Memo, text: &[u8], matched: Token) -> (TokenKind, usize) {
    let end = match tables.count(matched.kind) {
        Some(count) => matched.end.checked_add(counted::length(tables, count, text, matched)),
        None if tables.is_opener(matched.kind) => Search::new(matched).resume(tables, memo, text),
        None => return (matched.kind, matched.end),
    };
    memo.opener = Some(matched);
    let Some(end) = end.filter(|&end| end <= text.len()) else { return (INVALID, text.len()) };
    let boundary = tables.encoding().boundary(text, end);
    (if boundary == end { matched.kind } else { INVALID }, boundary)
}

/// The opener that the DFA has matched from `start` to `point`, if it has one.
fn opener_at(tables: &LexerTables, text: &[u8], start: usize, Point { state, position: end }: Point) -> Option<Token> {
    let mut kinds = tables.accepts(state).iter().map(|kind| kind as TokenKind);
    let opens = |&kind: &TokenKind| tables.is_opener(kind) && tables.guard_at(kind, text, end) != Some(false);
    kinds.find(opens).map(|kind| Token { kind, start, end })
}

/// Why `opener` has started no token.
fn error(tables: &LexerTables, text: &[u8], opener: Token) -> LexicalError<'static> {
    if let Some(count) = tables.count(opener.kind) {
        return LexicalError::Miscounted { opener, count: counted::length(tables, count, text, opener) };
    }
    let is_line = tables.has_until_flag(opener.kind, CLOSES_AS_LINE);
    LexicalError::Unclosed { opener, closer: until::closer(tables, text, opener).into_owned(), is_line }
}
