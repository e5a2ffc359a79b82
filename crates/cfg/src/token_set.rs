//! Sets of tokens, a bit each.
//!
//! The loops are plain `while` loops because Cargo builds macros unoptimised, where iterators are slow.

use crate::TokenId;

/// A set of the tokens of one grammar. Sets that meet must be made for the same number of tokens.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TokenSet {
    blocks: Box<[u64]>,
}

impl TokenSet {
    /// No token, in a grammar of `token_count` tokens.
    pub fn empty(token_count: usize) -> Self {
        Self { blocks: vec![0; token_count.div_ceil(64)].into() }
    }

    /// Every token of a grammar of `token_count` tokens.
    pub fn full(token_count: usize) -> Self {
        let mut set = Self { blocks: vec![u64::MAX; token_count.div_ceil(64)].into() };
        if !token_count.is_multiple_of(64) {
            set.blocks[token_count / 64] = (1 << (token_count % 64)) - 1;
        }
        set
    }

    /// Only `token`, in a grammar of `token_count` tokens.
    pub fn only(token: TokenId, token_count: usize) -> Self {
        let mut set = Self::empty(token_count);
        set.insert(token);
        set
    }

    /// Adds `token`, and says whether it was new.
    pub fn insert(&mut self, token: TokenId) -> bool {
        let is_new = !self.contains(token);
        self.blocks[token.0 as usize / 64] |= 1 << (token.0 % 64);
        is_new
    }

    /// Takes `token` out.
    pub fn remove(&mut self, token: TokenId) {
        self.blocks[token.0 as usize / 64] &= !(1 << (token.0 % 64));
    }

    /// Whether `token` is in the set.
    #[inline(always)]
    pub fn contains(&self, token: TokenId) -> bool {
        self.blocks[token.0 as usize / 64] >> (token.0 % 64) & 1 != 0
    }

    /// Adds the tokens of `other`, and says whether any was new.
    pub fn union_with(&mut self, other: &Self) -> bool {
        let (mut added, mut i) = (0, 0);
        while i < self.blocks.len() {
            added |= other.blocks[i] & !self.blocks[i];
            self.blocks[i] |= other.blocks[i];
            i += 1;
        }
        added != 0
    }

    /// Keeps only the tokens of `other`.
    pub fn intersect_with(&mut self, other: &Self) {
        let mut i = 0;
        while i < self.blocks.len() {
            self.blocks[i] &= other.blocks[i];
            i += 1;
        }
    }

    /// Takes out the tokens of `other`.
    pub fn subtract(&mut self, other: &Self) {
        let mut i = 0;
        while i < self.blocks.len() {
            self.blocks[i] &= !other.blocks[i];
            i += 1;
        }
    }

    /// The tokens in both sets.
    pub fn intersection(&self, other: &Self) -> Self {
        let mut both = self.clone();
        both.intersect_with(other);
        both
    }

    /// Whether some token is in both sets.
    pub fn intersects(&self, other: &Self) -> bool {
        let mut i = 0;
        while i < self.blocks.len() {
            if self.blocks[i] & other.blocks[i] != 0 {
                return true;
            }
            i += 1;
        }
        false
    }

    /// Whether the set has no token.
    pub fn is_empty(&self) -> bool {
        !self.intersects(self)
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
            let token = TokenId((next_block as u32 - 1) * 64 + bits.trailing_zeros());
            bits &= bits - 1;
            Some(token)
        })
    }
}
