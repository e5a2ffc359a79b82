//! What an emitted lexer keeps between tokens, and how it looks up keywords.

use super::{LexerMemo, LexerTables};
use crate::machine::{END, Lexeme, TokenKind};
use crate::scan::chunk;
use core::marker::PhantomData;

/// An emitted lexer: the kind and the end of the lexeme at a position, skipped text included.
pub type Shortcut = for<'i> fn(&mut LexerCache<'i>, &'i str, usize) -> (TokenKind, usize);

/// The state of an emitted lexer, for one text. It never changes what a position lexes as.
pub struct LexerCache<'i> {
    /// The last token that was lexed whole.
    pub last: Lexeme,
    /// What the table lexer has learnt.
    pub memo: LexerMemo,
    text: PhantomData<&'i str>,
}

impl<'i> LexerCache<'i> {
    /// Allocates nothing.
    #[inline]
    pub fn new(text: &'i str) -> Self {
        let last = Lexeme { kind: END, start: text.len(), end: text.len() };
        Self { last, memo: LexerMemo::new(), text: PhantomData }
    }

    /// Leaves the token at `at` to the table lexer.
    #[cold]
    #[inline(never)]
    pub fn give_up(&mut self, tables: &LexerTables, text: &'i str, at: usize) -> (TokenKind, usize) {
        tables.lex_from(tables.start(0), &mut self.memo, text, at)
    }
}

/// A perfect hash table of the keywords among the matches of one pattern. As a constant, it folds into its caller.
pub struct Keywords {
    /// The pattern's token, which a text that is no keyword stays.
    pub host: TokenKind,
    /// Whether a text is put in lower case first.
    pub ignores_case: bool,
    /// Whether some keyword is longer than 8 bytes. None is longer than 16.
    pub has_long: bool,
    /// What makes the hash perfect.
    pub seed: u64,
    /// For each bucket, 16 bits to mix into the slot. There are none, or a power of two.
    pub displacements: &'static [u8],
    /// A power of two of slots, each the first 8 bytes, the last 8 if there are more, the length and the token.
    pub slots: &'static [u8],
}

impl Keywords {
    /// The token of the host's match from `start` to `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(&self, text: &str, start: usize, end: usize) -> TokenKind {
        let length = end - start;
        let head = self.word(text, start) & u64::MAX >> (64 - 8 * length.clamp(1, 8));
        let tail = if self.has_long && length > 8 { self.word(text, end - 8) } else { 0 };
        let product = u128::from(head ^ self.seed) * u128::from(tail ^ self.seed.rotate_left(32));
        let hash = (product >> 64) as u64 ^ product as u64;

        let displacement = match self.displacements.as_chunks().0 {
            [] => 0,
            buckets => u16::from_le_bytes(buckets[(hash >> 32) as usize & (buckets.len() - 1)]),
        };
        let slots = self.slots.as_chunks::<20>().0;
        let slot = &slots[(hash as usize ^ usize::from(displacement)) & (slots.len() - 1)];
        let (&[slot_head, slot_tail], &[slot_length, _, low, high]) = slot.as_chunks() else { return self.host };
        let tail_differs = if self.has_long { tail ^ u64::from_le_bytes(slot_tail) } else { 0 };
        let differs =
            (head ^ u64::from_le_bytes(slot_head)) | tail_differs | (length ^ usize::from(slot_length)) as u64;
        if differs == 0 { u16::from_le_bytes([low, high]) } else { self.host }
    }

    /// The 8 bytes from `at`, with zeros past the end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn word(&self, text: &str, at: usize) -> u64 {
        const ONES: u64 = u64::MAX / 255;
        let word = match chunk(text.as_bytes(), at) {
            Some(&bytes) => u64::from_le_bytes(bytes),
            None => last_word(text, at),
        };
        let low = word & (ONES * 0x7f);
        let capitals = (low + ONES * (0x80 - b'A' as u64)) & !(low + ONES * (0x7f - b'Z' as u64)) & !word;
        if self.ignores_case { word | (capitals & (ONES * 0x80)) >> 2 } else { word }
    }
}

#[cold]
#[inline(never)]
fn last_word(text: &str, at: usize) -> u64 {
    text.as_bytes()[at..].iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
}
