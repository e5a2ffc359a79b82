//! The last few tokens of a scanner, by their positions.
//!
//! Emitted code keeps its cursor in one register. Where a byte offset is too little, as it is for a lexer on tables, the cursor
//! is a token's position, and the scanner's own cursor stays here.

use super::scanner::Scanner;
use crate::input::Cursor;
use crate::token::{Token, TokenSource};
use grammar_tables::END;

/// A token source whose cursor is a number. It goes back no further than a parser looks ahead.
pub struct Window<'i, 'a> {
    scanner: Scanner<'i, 'a>,
    /// After the newest token.
    cursor: Cursor,
    /// How many tokens have been lexed.
    count: usize,
    tokens: [Token; Window::SIZE],
}

impl<'i, 'a> Window<'i, 'a> {
    /// How many tokens it keeps.
    pub const SIZE: usize = 32;

    /// Lexes nothing yet.
    #[inline]
    pub fn new(mut scanner: Scanner<'i, 'a>) -> Self {
        Self {
            cursor: scanner.start(),
            count: 0,
            scanner,
            tokens: [Token { kind: END, start: 0, end: 0 }; Window::SIZE],
        }
    }

    /// The token at `position`, which is lexed if it has not been.
    #[inline]
    pub fn get(&mut self, position: usize) -> Token {
        if position >= self.count {
            self.lex_through(position);
        }
        debug_assert!(self.count - position <= Self::SIZE, "the token has left the window");
        self.tokens[position % Self::SIZE]
    }

    #[inline(never)]
    fn lex_through(&mut self, position: usize) {
        // A quarter of the window at a time spares most calls.
        let mut cursor = self.cursor;
        for next in self.count..position + Self::SIZE / 4 {
            let token = self.scanner.next_with(&mut cursor, |_| {});
            self.tokens[next % Self::SIZE] = Token { kind: self.scanner.checked_kind(token, cursor), ..token };
        }
        (self.cursor, self.count) = (cursor, position + Self::SIZE / 4);
    }
}

impl TokenSource for Window<'_, '_> {
    type Cursor = usize;

    fn start(&mut self) -> usize {
        (self.cursor, self.count) = (self.scanner.start(), 0);
        0
    }

    #[inline]
    fn next(&mut self, position: &mut usize) -> Token {
        *position += 1;
        self.get(*position - 1)
    }
}
