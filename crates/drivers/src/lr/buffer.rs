//! Tokens that are lexed a batch at a time, so that a driver need not be generic over its lexer, and can look ahead.

use crate::token::Token;
use alloc::vec::Vec;
use grammar_tables::TokenKind;
use grammar_tables::grammar::GrammarTables;

/// Appends the next few hundred tokens, skipped text included, and in the end `END` or `INVALID`.
pub type Fill<'f> = &'f mut dyn FnMut(&mut Vec<Token>);

/// How many tokens are worth lexing at a time.
pub(crate) const BATCH: usize = 256;

/// The tokens that are lexed and not yet dropped.
pub(super) struct Buffer<'a> {
    pub tokens: Vec<Token>,
    /// How many came before them.
    pub dropped: usize,
    grammar: &'a GrammarTables<'a>,
    fill: Fill<'a>,
}

impl<'a> Buffer<'a> {
    pub fn new(grammar: &'a GrammarTables<'a>, fill: Fill<'a>) -> Self {
        Self { tokens: Vec::new(), dropped: 0, grammar, fill }
    }

    /// The position and the kind of the first token from `first` on that is not skipped. It may drop those before
    /// `first`, which then moves.
    #[inline(always)]
    pub fn next_terminal(&mut self, first: &mut usize) -> (usize, TokenKind) {
        self.lexed_terminal(*first).unwrap_or_else(|| {
            self.drop_first(core::mem::take(first));
            self.lex_to_terminal(0)
        })
    }

    /// The same, but it drops none.
    #[inline(always)]
    pub fn peek_terminal(&mut self, first: usize) -> (usize, TokenKind) {
        self.lexed_terminal(first).unwrap_or_else(|| self.lex_to_terminal(first))
    }

    #[inline(always)]
    fn lexed_terminal(&self, mut position: usize) -> Option<(usize, TokenKind)> {
        while self.grammar.is_skipped(self.tokens.get(position)?.kind) {
            position += 1;
        }
        Some((position, self.tokens[position].kind))
    }

    #[cold]
    fn drop_first(&mut self, count: usize) {
        self.tokens.copy_within(count.., 0);
        self.tokens.truncate(self.tokens.len() - count);
        self.dropped += count;
    }

    #[cold]
    fn lex_to_terminal(&mut self, mut position: usize) -> (usize, TokenKind) {
        loop {
            if let Some(found) = self.lexed_terminal(position) {
                return found;
            }
            position = self.tokens.len();
            (self.fill)(&mut self.tokens);
        }
    }
}
