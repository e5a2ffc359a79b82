//! A perfect hash table of the keywords among the matches of one pattern, for an emitted lexer.

use crate::ids::TokenKind;

/// The longest keyword that a [`Key`] tells from every other text.
pub const MAX_LENGTH: usize = 16;

/// The bytes of a slot.
const SLOT_SIZE: usize = 20;

/// A text, as the table compares it.
#[derive(Clone, Copy, Default)]
pub struct Key {
    /// Its first 8 bytes, filled up with zeros.
    pub head: u64,
    /// Its last 8 bytes if it has more than 8; else 0.
    pub tail: u64,
    /// Its length in bytes.
    pub length: usize,
}

impl Key {
    /// Its bucket, and its slot before that bucket's displacement. Each is yet to be cut to its table's size.
    #[inline(always)]
    pub fn hash(self, seed: u64) -> (usize, usize) {
        let product = u128::from(self.head ^ seed) * u128::from(self.tail ^ seed.rotate_left(32));
        let hash = (product >> 64) as u64 ^ product as u64;
        ((hash >> 32) as usize, hash as usize)
    }

    /// The bytes of the slot that holds it as `token`.
    pub fn slot(self, token: TokenKind) -> alloc::vec::Vec<u8> {
        let (length, token) = ((self.length as u16).to_le_bytes(), token.to_le_bytes());
        [&self.head.to_le_bytes()[..], &self.tail.to_le_bytes(), &length, &token].concat()
    }
}

/// The table. As a constant it folds into its caller, so it is no series of sections.
#[derive(Clone, Debug)]
pub struct Keywords<Bytes> {
    /// The pattern's token, which a text that is no keyword stays.
    pub host: TokenKind,
    /// Whether a text is put in lower case first.
    pub ignores_case: bool,
    /// Whether some keyword is longer than 8 bytes.
    pub has_long: bool,
    /// What makes the hash perfect.
    pub seed: u64,
    /// For each bucket, 16 bits to mix into the slot. There are none, or a power of two.
    pub displacements: Bytes,
    /// A power of two of [slots](Key::slot).
    pub slots: Bytes,
}

impl<Bytes: AsRef<[u8]>> Keywords<Bytes> {
    /// The token of a text that the host has matched.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get(&self, key: Key) -> TokenKind {
        let (bucket, slot) = key.hash(self.seed);
        let displacement = match self.displacements.as_ref().as_chunks().0 {
            [] => 0,
            buckets => u16::from_le_bytes(buckets[bucket & (buckets.len() - 1)]),
        };
        let slots = self.slots.as_ref().as_chunks::<SLOT_SIZE>().0;
        let slot = &slots[(slot ^ usize::from(displacement)) & (slots.len() - 1)];
        let (&[head, tail], &[length, _, low, high]) = slot.as_chunks() else { return self.host };
        let tail_differs = if self.has_long { key.tail ^ u64::from_le_bytes(tail) } else { 0 };
        let differs = (key.head ^ u64::from_le_bytes(head)) | tail_differs | (key.length ^ usize::from(length)) as u64;
        if differs == 0 { u16::from_le_bytes([low, high]) } else { self.host }
    }
}
