//! What an emitted lexer keeps between tokens, how it serves a driver, and how it looks up keywords.

use super::wide::chunk;
use crate::lexer::{Lexer, Memo};
use crate::token::{Token, TokenSource};
use grammar_tables::TokenKind;
use grammar_tables::keywords::Key;

pub use grammar_tables::keywords::Keywords;

/// An emitted lexer's function for the kind and the end of what starts at a byte, skipped text included.
pub type EmittedLex = fn(&mut LexerCache, &str, usize) -> (TokenKind, usize);

/// Its function for the next token from a byte, past skipped text. The end of an invalid one means nothing.
pub type EmittedNext = fn(&mut LexerCache, &str, usize) -> Token;

/// The state of an emitted lexer, for one text. It never changes what a byte lexes as.
pub struct LexerCache {
    /// The last token that was lexed whole.
    pub last: Token,
    /// What the lexer on the tables has learnt.
    pub memo: Memo,
}

impl LexerCache {
    /// Allocates nothing.
    #[inline]
    pub fn new(text: &str) -> Self {
        Self { last: Token::end_of(text), memo: Memo::default() }
    }

    /// Leaves the token at `at` to the tables.
    #[cold]
    #[inline(never)]
    pub fn give_up(&mut self, lexer: &Lexer, text: &str, at: usize) -> (TokenKind, usize) {
        lexer.lex(lexer.tables.starts.get(0), &mut self.memo, text, at)
    }
}

/// The token source, specialised to one grammar that has no modes. All its state is then a byte offset.
pub struct EmittedSource<'a, Next> {
    lexer: &'a Lexer<'a>,
    cache: &'a mut LexerCache,
    text: &'a str,
    next: Next,
}

impl<'a, Next: Fn(&mut LexerCache, &str, usize) -> Token> EmittedSource<'a, Next> {
    /// `next` is the emitted function for the next token from a byte.
    #[inline]
    pub fn new(lexer: &'a Lexer<'a>, cache: &'a mut LexerCache, text: &'a str, next: Next) -> Self {
        Self { lexer, cache, text, next }
    }
}

impl<Next: Fn(&mut LexerCache, &str, usize) -> Token> TokenSource for EmittedSource<'_, Next> {
    type Cursor = usize;

    #[inline]
    fn start(&mut self) -> usize {
        self.lexer.first_offset(self.text)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, offset: &mut usize) -> Token {
        let token = (self.next)(self.cache, self.text, *offset);
        *offset = token.end;
        token
    }
}

/// The token of the text from `start` to `end`, which the host of `keywords` has matched.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn keyword(keywords: &Keywords<impl AsRef<[u8]>>, text: &str, start: usize, end: usize) -> TokenKind {
    let length = end - start;
    let head = eight_bytes(text, start, keywords.ignores_case) & u64::MAX >> (64 - 8 * length.clamp(1, 8));
    let tail = if keywords.has_long && length > 8 { eight_bytes(text, end - 8, keywords.ignores_case) } else { 0 };
    keywords.get(Key { head, tail, length })
}

/// The 8 bytes from `at`, with zeros past the end.
#[cfg_attr(not(debug_assertions), inline(always))]
fn eight_bytes(text: &str, at: usize, in_lower_case: bool) -> u64 {
    const ONES: u64 = u64::MAX / 255;
    let bytes = match chunk(text.as_bytes(), at) {
        Some(&bytes) => u64::from_le_bytes(bytes),
        None => last_bytes(text, at),
    };
    let low = bytes & (ONES * 0x7f);
    let capitals = (low + ONES * (0x80 - b'A' as u64)) & !(low + ONES * (0x7f - b'Z' as u64)) & !bytes;
    if in_lower_case { bytes | (capitals & (ONES * 0x80)) >> 2 } else { bytes }
}

#[cold]
#[inline(never)]
fn last_bytes(text: &str, at: usize) -> u64 {
    text.as_bytes()[at..].iter().rev().fold(0, |bytes, &byte| bytes << 8 | u64::from(byte))
}
