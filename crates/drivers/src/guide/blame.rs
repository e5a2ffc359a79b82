//! What an error says of a token that has no text.

use super::lexing::Lexing;
use crate::input::Cursor;
use crate::lr::Anything;
use crate::token::Token;
use grammar_tables::{END, MISALIGNED};

/// How to report a token that cannot stand.
pub(crate) struct Blame {
    /// The token, where a reader would look for it.
    pub token: Token,
    /// Its name, or for an indentation that is wrong in itself, the whole message.
    pub words: Option<&'static str>,
    /// Whether more input could make it go away.
    pub is_incomplete: bool,
}

impl Blame {
    /// That of a token that speaks for itself.
    #[inline]
    pub fn as_found(token: Token) -> Self {
        Self { token, words: None, is_incomplete: false }
    }
}

/// `cursor` is the one after `token`.
pub(super) fn blame(lexing: &mut Lexing, token: Token, cursor: Cursor) -> Blame {
    let (kind, text) = (u32::from(token.kind), lexing.input.text);
    if token.kind == MISALIGNED {
        let span = lexing.indentation(token.start);
        let (own, open) = (&text[span.clone()], lexing.levels.top(cursor.levels).margin.text(text));
        let words = match open.starts_with(own) {
            true => "this line is indented less than the one before it, and matches no outer level",
            false => "this line's tabs and spaces are not those of the lines before it",
        };
        return Blame { words: Some(words), ..Blame::as_found(Token { start: span.start, end: span.end, ..token }) };
    } else if token.start < token.end || kind != lexing.tables.newline && kind != lexing.tables.dedent {
        return Blame::as_found(token);
    }
    let ahead = lexing.look_ahead(cursor, &mut Anything);
    match ahead.token {
        next if kind == lexing.tables.newline => {
            Blame { token, words: Some("end of line"), is_incomplete: next.kind == END && !ahead.has_break }
        }
        next @ Token { kind: END, .. } => Blame::as_found(next),
        Token { start, .. } => Blame::as_found(Token { start, end: start, ..token }),
    }
}
