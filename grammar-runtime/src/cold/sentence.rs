//! An input as a list of tokens, which recovery may have edited.

use super::scanner::{Defect, Scanner};
use crate::info::Info;
use crate::lexer::LexerCache;
use crate::machine::{END, INVALID, Lexeme, Step, TokenKind};
use crate::tables::{Input, Tables};
use alloc::vec::Vec;
use core::ops::Range;

/// A guess at the bytes of a piece, to size the lists by.
const TYPICAL_PIECE_LEN: usize = 4;

/// A text, all its lexemes, and the tokens that the parser is to see.
pub(crate) struct Sentence<'i> {
    pub text: &'i str,
    /// Every lexeme, skipped text included. They join to the text.
    pub pieces: Vec<Lexeme>,
    /// In the order of their pieces, without the end of input. A token that is in no word was given up.
    pub words: Vec<Word>,
    /// What is wrong with each invalid piece, by its position.
    pub defects: Vec<(u32, Defect<'i>)>,
    /// The innermost opener of a mode that the text ends in. Such a text is no sentence, whatever its words are.
    pub open_mode: Option<Lexeme>,
}

/// A token for the parser, over the pieces `from..to`: one if it was lexed, none if it was inserted, and any
/// number if it is `@error`.
#[derive(Clone, Copy)]
pub(crate) struct Word {
    pub kind: TokenKind,
    pub from: u32,
    pub to: u32,
}

impl<'i> Sentence<'i> {
    /// Lexes all of an input.
    pub fn read(tables: &Tables<'i>, input: Input<'i, '_>) -> Self {
        let guess = input.text.len() / TYPICAL_PIECE_LEN;
        let (mut pieces, mut words, mut defects) = (Vec::with_capacity(guess), Vec::with_capacity(guess), Vec::new());
        let (mut scanner, mut cache) = (Scanner::new(tables, input), LexerCache::new(input.text));
        loop {
            let (piece, from) = (scanner.next_piece_by(input.shortcut, &mut cache), pieces.len() as u32);
            match piece.kind {
                END => return Self { text: input.text, pieces, words, defects, open_mode: scanner.open_mode() },
                INVALID => defects.push((from, scanner.defect())),
                _ => {}
            }
            pieces.push(piece);
            if !tables.info.is_skipped(piece.kind) {
                words.push(Word { kind: piece.kind, from, to: from + 1 });
            }
        }
    }

    /// The token at `index`, or the end of input.
    #[inline]
    pub fn kind_of(&self, index: usize) -> TokenKind {
        self.words.get(index).map_or(END, |word| word.kind)
    }

    /// The lexeme of the word at `index`, or of the end of input.
    #[inline]
    pub fn lexeme_of(&self, index: usize) -> Lexeme {
        let end = self.text.len();
        self.words.get(index).map_or(Lexeme { kind: END, start: end, end }, |&word| self.lexeme(word))
    }

    #[inline]
    pub fn lexeme(&self, word: Word) -> Lexeme {
        let offset = |piece: u32| self.pieces.get(piece as usize).map_or(self.text.len(), |piece| piece.start);
        Lexeme { kind: word.kind, start: offset(word.from), end: offset(word.to) }
    }

    /// Where the word at `index` starts, or else the end of input.
    #[inline]
    pub fn start_of(&self, index: usize) -> usize {
        self.lexeme_of(index).start
    }

    /// The bytes of a run of words. An empty run stands where the next word starts.
    pub fn span_of(&self, words: Range<usize>) -> Range<usize> {
        let start = self.start_of(words.start);
        start..words.last().map_or(start, |last| self.lexeme_of(last).end)
    }

    /// The step that shifts the word at `index`.
    #[inline]
    pub fn shift(&self, info: &Info<'i>, index: usize) -> Step<'i> {
        let word = self.words[index];
        let lexeme = self.lexeme(word);
        let text = if word.from == word.to { info.sample(word.kind) } else { &self.text[lexeme.start..lexeme.end] };
        Step::Shift { lexeme, text }
    }

    /// What is wrong with the word at `index`, if it is invalid.
    pub fn defect_of(&self, index: usize) -> Option<&Defect<'i>> {
        let piece = self.words.get(index)?.from;
        Some(&self.defects[self.defects.binary_search_by_key(&piece, |defect| defect.0).ok()?].1)
    }
}
