//! The record of what a parse has read, for the parses that act only when they are over.

use crate::derivation::Move;
use crate::input::{Cursor, Input};
use crate::source::Scanner;
use crate::tables::Tables;
use crate::token::{Token, TokenSource, slice};
use alloc::{vec, vec::Vec};
use core::ops::Range;
use grammar_tables::{END, TokenKind};

/// A guess at how many bytes of text make a terminal, with the skipped text before it.
const BYTES_BY_TERMINAL: usize = 6;

/// A text as it was lexed, and as the parser took it.
pub struct Sentence<'i> {
    /// The whole input, or as much as its extent says.
    pub text: &'i [u8],
    /// Every token so far, skipped text included. In the end they join to the text.
    pub tokens: Vec<Token>,
    /// In the order of their tokens, without the end of input. A token that is in none was skipped or given up.
    pub terminals: Vec<Terminal>,
    /// After this many, the input is taken to end.
    most_terminals: usize,
}

/// A symbol that the parser took, over the tokens `from..to`: one if it was lexed, none if recovery inserted it, and
/// any number if it is `@error`.
#[derive(Clone, Copy)]
pub struct Terminal {
    pub kind: TokenKind,
    pub from: u32,
    pub to: u32,
}

impl<'i> Sentence<'i> {
    /// One of which nothing is read yet.
    pub fn new(input: &Input<'i, '_>) -> Self {
        let (text, most_terminals) =
            input.extent.map_or((input.text, usize::MAX), |it| (slice(input.text, 0, it.end), it.tokens));
        let count = text.len() / BYTES_BY_TERMINAL;
        Self { text, tokens: Vec::with_capacity(2 * count), terminals: Vec::with_capacity(count), most_terminals }
    }

    /// Parses the input of `scanner`, and gives one derivation of it if it is a sentence.
    pub fn derive(scanner: &mut Scanner<'i, '_>) -> Option<(Self, Vec<Move>)> {
        let (tables, mut sentence, mut cursor) = (scanner.tables, Self::new(&scanner.input), scanner.start());
        let moves = tables.derive(scanner.entry, &mut || sentence.read(scanner, &mut cursor).kind)?;
        Some((sentence, moves))
    }

    /// Gives the next token as [`TokenSource::next`] does, and records it as taken.
    #[inline(never)]
    pub fn read(&mut self, scanner: &mut Scanner, cursor: &mut Cursor) -> Token {
        if self.terminals.len() == self.most_terminals {
            return Token::end_of(self.text);
        }
        let token = scanner.next_recording(cursor, Some(&mut self.tokens));
        if token.kind != END {
            let from = self.tokens.len() as u32;
            self.tokens.push(token);
            self.terminals.push(Terminal { kind: token.kind, from, to: from + 1 });
        }
        Token { kind: scanner.checked_kind(token, *cursor), ..token }
    }

    /// The kind and the bytes of the terminal at `position`, or else of the end of input.
    #[inline]
    pub fn token_at(&self, position: usize) -> Token {
        let offset = |count: u32| count.checked_sub(1).map_or(0, |last| self.tokens[last as usize].end);
        match self.terminals.get(position) {
            Some(&Terminal { kind, from, to }) => Token { kind, start: offset(from), end: offset(to) },
            None => Token::end_of(self.text),
        }
    }

    /// The bytes of a run of terminals. An empty run stands where the next one starts.
    pub fn span_of(&self, positions: Range<usize>) -> Range<usize> {
        let start = self.token_at(positions.start).start;
        start..positions.last().map_or(start, |last| self.token_at(last).end)
    }

    /// The bytes that the action of the last of `moves` is about.
    pub fn action_span(&self, tables: &Tables, moves: &[Move]) -> Range<usize> {
        // The first terminal of each symbol on the stack, and then the next terminal.
        let mut firsts = vec![0];
        let mut covered = 0..0;
        for next in moves {
            let (height, shifted) = (firsts.len() - 1, firsts[firsts.len() - 1]);
            match next.production() {
                Some(production) => {
                    let width = tables.grammar.action_widths.get(production.0 as usize) as usize;
                    covered = firsts[height.saturating_sub(width)]..shifted;
                    firsts.truncate(height - tables.lr.production(production).1 + 1);
                    firsts.push(shifted);
                }
                None => {
                    covered = shifted..shifted + 1;
                    firsts.push(shifted + 1);
                }
            }
        }
        self.span_of(covered)
    }
}
