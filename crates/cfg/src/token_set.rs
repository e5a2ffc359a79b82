//! Sets of tokens, a bit each.
//!
//! Only the blocks between a set's first and last token are stored. Most sets of a grammar with very many tokens have
//! one or none, and would otherwise take memory by the square.
//!
//! The loops are plain `while` loops because Cargo builds macros unoptimised, where iterators are slow.

use crate::TokenId;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

/// A set of the tokens of one grammar.
#[derive(Clone, Debug, Default)]
pub struct TokenSet {
    /// The number of the first of `blocks`.
    start: usize,
    blocks: Vec<u64>,
}

impl TokenSet {
    /// No token.
    pub const fn empty() -> Self {
        Self { start: 0, blocks: Vec::new() }
    }

    /// Every token of a grammar of `token_count` tokens.
    pub fn full(token_count: usize) -> Self {
        let mut set = Self { start: 0, blocks: vec![u64::MAX; token_count.div_ceil(64)] };
        if !token_count.is_multiple_of(64) {
            set.blocks[token_count / 64] = (1 << (token_count % 64)) - 1;
        }
        set
    }

    /// Only `token`.
    pub fn only(token: TokenId) -> Self {
        Self { start: token.0 as usize / 64, blocks: vec![1 << (token.0 % 64)] }
    }

    /// Adds `token`, and says whether it was new.
    pub fn insert(&mut self, token: TokenId) -> bool {
        if self.contains(token) {
            return false;
        }
        let number = token.0 as usize / 64;
        self.widen(number, 1)[0] |= 1 << (token.0 % 64);
        true
    }

    /// Takes `token` out.
    pub fn remove(&mut self, token: TokenId) {
        if self.contains(token) {
            self.blocks[token.0 as usize / 64 - self.start] &= !(1 << (token.0 % 64));
        }
    }

    /// Whether `token` is in the set.
    #[inline(always)]
    pub fn contains(&self, token: TokenId) -> bool {
        self.block(token.0 as usize / 64) >> (token.0 % 64) & 1 != 0
    }

    /// Adds the tokens of `other`, and says whether any was new.
    pub fn union_with(&mut self, other: &Self) -> bool {
        let (start, others) = other.trimmed();
        if others.is_empty() {
            return false;
        }
        let blocks = self.widen(start, others.len());
        let (mut added, mut i) = (0, 0);
        while i < others.len() {
            added |= others[i] & !blocks[i];
            blocks[i] |= others[i];
            i += 1;
        }
        added != 0
    }

    /// Keeps only the tokens of `other`.
    pub fn intersect_with(&mut self, other: &Self) {
        let (blocks, mut i) = (self.blocks.as_mut_slice(), 0);
        while i < blocks.len() {
            blocks[i] &= other.block(self.start + i);
            i += 1;
        }
    }

    /// Takes out the tokens of `other`.
    pub fn subtract(&mut self, other: &Self) {
        let (mut number, end) = self.overlap(other);
        let blocks = self.blocks.as_mut_slice();
        while number < end {
            blocks[number - self.start] &= !other.block(number);
            number += 1;
        }
    }

    /// The tokens in both sets.
    pub fn intersection(&self, other: &Self) -> Self {
        let (narrow, wide) = if self.blocks.len() <= other.blocks.len() { (self, other) } else { (other, self) };
        let mut both = narrow.clone();
        both.intersect_with(wide);
        both
    }

    /// Whether some token is in both sets.
    pub fn intersects(&self, other: &Self) -> bool {
        let (mut number, end) = self.overlap(other);
        while number < end {
            if self.block(number) & other.block(number) != 0 {
                return true;
            }
            number += 1;
        }
        false
    }

    /// Whether the set has no token.
    pub fn is_empty(&self) -> bool {
        self.trimmed().1.is_empty()
    }

    /// How many tokens the set has.
    pub fn len(&self) -> usize {
        self.blocks.iter().map(|block| block.count_ones() as usize).sum()
    }

    /// The tokens, in the order of their ids.
    pub fn iter(&self) -> impl Iterator<Item = TokenId> + Clone + '_ {
        let (mut next_block, mut bits) = (0, 0u64);
        std::iter::from_fn(move || {
            while bits == 0 {
                bits = *self.blocks.get(next_block)?;
                next_block += 1;
            }
            let token = TokenId((self.start + next_block - 1) as u32 * 64 + bits.trailing_zeros());
            bits &= bits - 1;
            Some(token)
        })
    }

    #[inline(always)]
    fn block(&self, number: usize) -> u64 {
        let blocks = self.blocks.as_slice();
        if number >= self.start && number - self.start < blocks.len() { blocks[number - self.start] } else { 0 }
    }

    /// The first and the end of the numbers of the blocks that both sets store.
    fn overlap(&self, other: &Self) -> (usize, usize) {
        let (end, other_end) = (self.start + self.blocks.len(), other.start + other.blocks.len());
        (if self.start < other.start { other.start } else { self.start }, if end < other_end { end } else { other_end })
    }

    /// The blocks from the first with a token to the last, after the number of the first. Equal sets give the same.
    fn trimmed(&self) -> (usize, &[u64]) {
        let (mut start, mut blocks) = (self.start, self.blocks.as_slice());
        while let [0, rest @ ..] = blocks {
            (start, blocks) = (start + 1, rest);
        }
        while let [rest @ .., 0] = blocks {
            blocks = rest;
        }
        (if blocks.is_empty() { 0 } else { start }, blocks)
    }

    /// Makes room for `count` blocks from the number `start`, and gives the blocks from there on.
    fn widen(&mut self, start: usize, count: usize) -> &mut [u64] {
        if self.blocks.is_empty() {
            (self.start, self.blocks) = (start, vec![0; count]);
            return &mut self.blocks;
        } else if start < self.start {
            let mut blocks = vec![0; self.start - start];
            blocks.extend_from_slice(&self.blocks);
            (self.start, self.blocks) = (start, blocks);
        }
        let offset = start - self.start;
        if self.blocks.len() < offset + count {
            self.blocks.resize(offset + count, 0);
        }
        if offset == 0 { &mut self.blocks } else { &mut self.blocks[offset..] }
    }
}

impl PartialEq for TokenSet {
    fn eq(&self, other: &Self) -> bool {
        self.trimmed() == other.trimmed()
    }
}

impl Eq for TokenSet {}

impl Ord for TokenSet {
    /// As the lists of all their blocks would compare.
    fn cmp(&self, other: &Self) -> Ordering {
        let ((start, blocks), (other_start, others)) = (self.trimmed(), other.trimmed());
        others.is_empty().cmp(&blocks.is_empty()).then(other_start.cmp(&start)).then_with(|| blocks.cmp(others))
    }
}

impl PartialOrd for TokenSet {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for TokenSet {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.trimmed().hash(state);
    }
}
