//! From a derivation to the slots of its tree.

use super::slot::{Label, Slot};
use crate::cold::moves::{self, Move};
use crate::cold::sentence::{Sentence, Word};
use crate::cold::stack::Stack;
use crate::info::Info;
use crate::machine::{END, Lexeme};
use crate::tables::Tables;
use alloc::vec::Vec;
use core::ops::Range;

/// How many slots may be moved for each piece of the input, to make room for inner nodes. Nesting can make that
/// quadratic, and the tree is then built from its derivation.
const MOVES_BY_PIECE: usize = 32;

/// The tree of `sentence`, if it is one.
pub(super) fn parse(tables: &Tables, entry: usize, sentence: &Sentence) -> Option<Vec<Slot>> {
    let info = &tables.info;
    if info.is_built_in_one_pass {
        let (mut builder, mut stack) = (Builder::new(info, sentence), Stack::new(&tables.lr, entry));
        let mut allowance = Some(sentence.pieces.len() * MOVES_BY_PIECE);
        let mut words = sentence.words.iter();
        while allowance.is_some() {
            let word = words.next();
            let reduced = |production| {
                let (rule, len) = tables.lr.production(production);
                for (inner, symbols) in info.inner_nodes(production) {
                    allowance = allowance.and_then(|left| left.checked_sub(builder.insert(inner, symbols, len)));
                }
                builder.reduce(rule, len);
            };
            stack.take(word.map_or(END, |word| word.kind), reduced).then_some(())?;
            match word {
                Some(&word) => builder.shift(word),
                None if allowance.is_some() => return Some(builder.finish(entry)),
                None => {}
            }
        }
    }
    Some(from_moves(info, entry, sentence, &moves::derivation(tables, entry, sentence)?))
}

/// The tree of the `moves` of base productions that derive `sentence`. With none, all the text is given up.
pub(super) fn from_moves(info: &Info, entry: usize, sentence: &Sentence, moves: &[Move]) -> Vec<Slot> {
    let mut builder = Builder::new(info, sentence);
    let mut words = sentence.words.iter();
    for next in moves {
        match next.production().map(|production| info.production(production)) {
            Some((rule, len)) => builder.reduce(rule, len),
            None => words.next().into_iter().for_each(|&word| builder.shift(word)),
        }
    }
    builder.finish(entry)
}

struct Builder<'a> {
    info: &'a Info<'a>,
    pieces: &'a [Lexeme],
    /// How many pieces have their leaves, and where the last of them ends.
    placed: usize,
    offset: usize,
    slots: Vec<Slot>,
    /// The first slot of each symbol on the parser's stack.
    firsts: Vec<usize>,
    /// How many of those symbols there are up to the last that holds a token.
    solid: usize,
}

impl<'a> Builder<'a> {
    fn new(info: &'a Info<'a>, sentence: &'a Sentence) -> Self {
        let slots = Vec::with_capacity(sentence.pieces.len() + sentence.words.len());
        Self { info, pieces: &sentence.pieces, placed: 0, offset: 0, slots, firsts: Vec::new(), solid: 0 }
    }

    /// Makes the root anew, over the text before its first token and after its last too.
    fn finish(mut self, entry: usize) -> Vec<Slot> {
        self.slots.pop();
        self.place_between(self.pieces.len());
        self.close(Label::Rule(self.info.entry_rule(entry)), 0);
        self.slots.shrink_to_fit();
        self.slots
    }

    #[inline(always)]
    fn shift(&mut self, word: Word) {
        let (from, to) = (word.from as usize, word.to as usize);
        if self.placed < from {
            let before = self.slots.len();
            self.place_between(from);
            if self.solid < self.firsts.len() {
                self.move_empty_symbols_past(before);
            }
        }
        let first = self.slots.len();
        self.firsts.push(first);
        self.solid = self.firsts.len();
        if Some(word.kind) == self.info.error_token() {
            self.place_given_up(to);
        } else if from == to {
            self.slots.push(Slot::new(Label::Inserted(word.kind), self.offset, 0));
        } else {
            self.place_next();
        }
    }

    #[inline(always)]
    fn reduce(&mut self, rule: u32, len: usize) {
        let height = self.firsts.len() - len;
        let first = self.firsts.get(height).copied().unwrap_or(self.slots.len());
        self.firsts.truncate(height);
        self.firsts.push(first);
        self.solid = self.solid.min(height + 1);
        if self.info.rule_kind(rule).is_some() {
            self.close(Label::Rule(rule), first);
        }
    }

    /// Puts in a node over some of the `len` symbols on top of the stack. Says how many slots that moves.
    fn insert(&mut self, rule: u32, symbols: Range<usize>, len: usize) -> usize {
        let height = self.firsts.len() - len;
        let (first, later) = (self.firsts[height + symbols.start], &mut self.firsts[height + symbols.end..]);
        let mut at = later.first().copied().unwrap_or(self.slots.len());
        later.iter_mut().for_each(|first| *first += 1);
        // What lies between its last symbol and the next stays outside.
        while let slot = self.slots[at - 1]
            && (matches!(slot.label(), Label::GivenUp)
                || matches!(slot.label(), Label::Piece(token) if self.info.is_skipped(token)))
        {
            at -= 1 + slot.descendants as usize;
        }
        self.link(first, at);
        self.slots.insert(at, Slot::new(Label::Rule(rule), self.slots[at - 1].end, at - first));
        self.slots.len() - at
    }

    /// Adds the parent of the subtrees from the slot `first` on.
    #[inline(always)]
    fn close(&mut self, label: Label, first: usize) {
        self.link(first, self.slots.len());
        self.slots.push(Slot::new(label, self.offset, self.slots.len() - first));
    }

    /// Makes the subtrees in the slots `first..parent` the children of the one that is to stand at `parent`.
    #[inline(always)]
    fn link(&mut self, first: usize, parent: usize) {
        let (mut end, mut sibling) = (parent, parent);
        while end > first {
            let child = end - 1;
            let slot = &mut self.slots[child];
            (slot.to_parent, slot.to_sibling) = ((parent - child) as u32, (sibling - child) as u32);
            (end, sibling) = (child - slot.descendants as usize, child);
        }
        if first < parent {
            self.slots[parent - 1].to_sibling = (parent - 1 - sibling) as u32;
        }
    }

    /// Adds the pieces before the one at `end`, which are in no word.
    #[inline(always)]
    fn place_between(&mut self, end: usize) {
        while self.placed < end {
            if self.info.is_skipped(self.pieces[self.placed].kind) {
                self.place_next();
            } else {
                let skipped = self.pieces[..end].iter().rev().take_while(|piece| self.info.is_skipped(piece.kind));
                self.place_given_up(end - skipped.count());
            }
        }
    }

    #[cold]
    fn place_given_up(&mut self, end: usize) {
        let first = self.slots.len();
        while self.placed < end {
            self.place_next();
        }
        self.close(Label::GivenUp, first);
    }

    #[inline(always)]
    fn place_next(&mut self) {
        let piece = self.pieces[self.placed];
        (self.placed, self.offset) = (self.placed + 1, piece.end);
        self.slots.push(Slot::new(Label::Piece(piece.kind), piece.end, 0));
    }

    /// Moves the empty symbols on top of the stack past the slots from `between` on. They belong with the next
    /// token, and would otherwise draw the skipped text before it into their parent.
    fn move_empty_symbols_past(&mut self, between: usize) {
        let (first, distance) = (self.firsts[self.solid], self.slots.len() - between);
        self.slots[first..between].iter_mut().for_each(|slot| slot.end = self.offset);
        self.slots[first..].rotate_right(distance);
        self.firsts[self.solid..].iter_mut().for_each(|first| *first += distance);
    }
}
