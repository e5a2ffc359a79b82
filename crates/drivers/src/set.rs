//! A set of numbers that stays small whether they are few or close together.
//!
//! All the drivers share it, since each type of key in a set of `alloc` would add to every user's first build.

use alloc::{vec, vec::Vec};

/// The block of a slot that is not in use.
const VACANT: u64 = u64::MAX;

/// A hash table, at most half full, from each block of 64 numbers to their bits.
#[derive(Default)]
pub struct Set {
    slots: Vec<(u64, u64)>,
    len: usize,
}

impl Set {
    /// One that takes `count` numbers without growing.
    pub fn with_room(count: usize) -> Self {
        Self { slots: vec![(VACANT, 0); (2 * count).next_power_of_two()], len: 0 }
    }

    /// Whether it holds `number`.
    #[inline]
    pub fn contains(&self, number: u64) -> bool {
        !self.slots.is_empty() && self.slots[self.position(number / 64)].1 & 1 << (number % 64) != 0
    }

    /// Adds a number, and tells whether it is new.
    #[inline]
    pub fn insert(&mut self, number: u64) -> bool {
        if self.len * 2 >= self.slots.len() {
            self.grow();
        }
        let (at, bit) = (self.position(number / 64), 1 << (number % 64));
        let bits = self.slots[at].1;
        self.slots[at] = (number / 64, bits | bit);
        self.len += usize::from(bits == 0);
        bits & bit == 0
    }

    /// The same for a pair of numbers.
    pub fn insert_pair(&mut self, high: u32, low: u32) -> bool {
        self.insert(u64::from(high) << 32 | u64::from(low))
    }

    /// The slot that holds `block`, or else the vacant one where it belongs.
    #[inline]
    fn position(&self, block: u64) -> usize {
        let hash = block.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        let mut at = ((hash * self.slots.len() as u64) >> 32) as usize;
        while self.slots[at].0 != block && self.slots[at].0 != VACANT {
            at = (at + 1) & (self.slots.len() - 1);
        }
        at
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![(VACANT, 0); (self.slots.len() * 4).max(4)];
        for slot in core::mem::replace(&mut self.slots, larger).into_iter().filter(|slot| slot.0 != VACANT) {
            let at = self.position(slot.0);
            self.slots[at] = slot;
        }
    }
}
