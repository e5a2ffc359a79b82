//! Tokens that are lexed before the parse, because the lexer cannot start at any place: `extern`, or with modes.

use crate::lexer::TableLexer;
use crate::machine::{END, INVALID, Lexeme};
use crate::tables::Tables;
use alloc::vec::Vec;

/// The tokens of `text`, without skipped text, up to the first that is invalid. An unclosed mode ends in one.
pub fn lex_all(tables: &Tables<'_>, text: &str) -> Vec<Lexeme> {
    let (mut lexer, mut lexemes) = (TableLexer::new(tables.lexer, text), Vec::new());
    loop {
        let lexeme = lexer.next();
        match lexeme.kind {
            END if lexer.open_mode().is_none() => return lexemes,
            END | INVALID => {
                lexemes.push(Lexeme { kind: INVALID, ..lexeme });
                return lexemes;
            }
            kind if tables.info.is_skipped(kind) => {}
            _ => lexemes.push(lexeme),
        }
    }
}

/// The token at `position`, or past the last, the end of `text`.
#[inline]
pub fn lexeme_at(lexemes: &[Lexeme], text: &str, position: usize) -> Lexeme {
    lexemes.get(position).copied().unwrap_or(Lexeme { kind: END, start: text.len(), end: text.len() })
}
