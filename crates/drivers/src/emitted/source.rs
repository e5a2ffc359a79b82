//! An emitted lexer as the token source of a driver.

use super::cache::{LexerCache, Progress};
use crate::lexer::Lexer;
use crate::token::{Token, TokenSource};
use grammar_tables::guide::GuideTables;
use grammar_tables::{END, NONE, TokenKind};

/// An emitted lexer's function for the next token from a byte, past skipped text. The end of an invalid one means nothing.
pub type EmittedNext = fn(&mut LexerCache, &[u8], usize) -> Token;

/// The same for as many tokens as there is room for, or through the first that is invalid.
pub type EmittedBatch = fn(&mut LexerCache, &[u8], usize, &mut [Token]);

/// The token source, specialised to one grammar. Its cursor is a byte offset. If the lexer has state too, the tokens must
/// be asked for in order.
pub struct EmittedSource<'a, Next> {
    lexer: &'a Lexer<'a>,
    cache: &'a mut LexerCache,
    text: &'a [u8],
    next: Next,
}

impl<'a, Next: Fn(&mut LexerCache, &[u8], usize) -> Token> EmittedSource<'a, Next> {
    /// `next` is an [`EmittedNext`].
    #[inline]
    pub fn new(lexer: &'a Lexer<'a>, cache: &'a mut LexerCache, text: &'a [u8], next: Next) -> Self {
        Self { lexer, cache, text, next }
    }

    /// The lexer's state.
    #[inline]
    pub fn cache(&mut self) -> &mut LexerCache {
        self.cache
    }
}

impl<Next: Fn(&mut LexerCache, &[u8], usize) -> Token> TokenSource for EmittedSource<'_, Next> {
    type Cursor = usize;

    #[inline]
    fn start(&mut self) -> usize {
        *self.cache = LexerCache::new(self.text);
        self.lexer.first_offset(self.text)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, offset: &mut usize) -> Token {
        let token = (self.next)(self.cache, self.text, *offset);
        *offset = token.end;
        token
    }
}

/// The same with contextual tokens or `@end`. It only finds where a token starts, until it is told which are wanted.
pub struct ContextualSource<'a, Next>(pub EmittedSource<'a, Next>, pub &'a GuideTables<'a>);

impl<Next: Fn(&mut LexerCache, &[u8], usize) -> Token> TokenSource for ContextualSource<'_, Next> {
    type Cursor = usize;

    fn start(&mut self) -> usize {
        self.0.start()
    }

    #[inline]
    fn next(&mut self, offset: &mut usize) -> Token {
        self.0.next(offset)
    }

    fn reconsider(&mut self, token: &mut Token, offset: &mut usize, mut wanted: impl FnMut(TokenKind) -> bool) {
        let Self(EmittedSource { lexer, cache, text, .. }, guide) = self;
        if cache.is_made() {
            return;
        }
        (token.kind, token.end) = cache.give_up_among((lexer, guide), text, token.start, &mut wanted);
        if token.kind == END && guide.end_marker != NONE && !wanted(END) && !cache.has_ended {
            token.kind = Some(guide.end_marker as TokenKind).filter(|&marker| wanted(marker)).unwrap_or(END);
        }
        (cache.progress, *offset) = (Progress::Given(*token), token.end);
    }
}
