//! The part of a hash table that does not depend on the type of its keys, and so is compiled once.

use std::hash::{Hash, Hasher};

/// Ends a chain.
const NONE: usize = usize::MAX;

/// The hashes of the keys at positions 0, 1, 2 and so on, by separate chaining.
#[derive(Clone, Debug, Default)]
pub(super) struct Buckets {
    /// For each bucket, the last position in it. Their number is a power of two.
    heads: Vec<usize>,
    /// For each position, its hash and the position before it in its bucket.
    links: Vec<(usize, usize)>,
}

impl Buckets {
    /// The position that has `hash` and passes `is_equal`.
    pub fn find(&self, hash: usize, is_equal: &dyn Fn(usize) -> bool) -> Option<usize> {
        let (heads, links) = (self.heads.as_slice(), self.links.as_slice());
        let mut position = if heads.is_empty() { NONE } else { heads[hash & (heads.len() - 1)] };
        while position != NONE {
            if links[position].0 == hash && is_equal(position) {
                return Some(position);
            }
            position = links[position].1;
        }
        None
    }

    /// Adds the next position.
    pub fn push(&mut self, hash: usize) {
        let mut position = self.links.len();
        self.links.push((hash, NONE));
        if position == self.heads.len() {
            (self.heads, position) = (vec![NONE; (4 * position).max(16)], 0);
        }
        let (heads, links) = (self.heads.as_mut_slice(), self.links.as_mut_slice());
        while position < links.len() {
            let bucket = links[position].0 & (heads.len() - 1);
            (links[position].1, heads[bucket]) = (heads[bucket], position);
            position += 1;
        }
    }

    /// Forgets the positions from `len` on.
    pub fn truncate(&mut self, len: usize) {
        while self.links.len() > len
            && let Some((hash, before)) = self.links.pop()
        {
            let bucket = hash & (self.heads.len() - 1);
            self.heads[bucket] = before;
        }
    }
}

pub(super) fn hash_of<Key: Hash + ?Sized>(key: &Key) -> usize {
    let mut hasher = Multiplicative(0);
    key.hash(&mut hasher);
    hasher.finish() as usize
}

/// Knuth's multiplicative hash. The keys come from the user's own grammar, so it need not withstand an attack.
struct Multiplicative(u64);

impl Hasher for Multiplicative {
    fn write(&mut self, mut bytes: &[u8]) {
        while let &[a, b, c, d, ref rest @ ..] = bytes {
            self.write_u32(a as u32 | (b as u32) << 8 | (c as u32) << 16 | (d as u32) << 24);
            bytes = rest;
        }
        for &byte in bytes {
            self.write_u32(byte as u32);
        }
    }

    fn write_u32(&mut self, number: u32) {
        self.0 = (self.0.rotate_left(26) ^ number as u64).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    }

    fn write_usize(&mut self, number: usize) {
        self.write_u32(number as u32);
    }

    fn finish(&self) -> u64 {
        self.0 >> 32
    }
}
