//! A hash table from four numbers to one, since `alloc` has none.

use alloc::{vec, vec::Vec};

pub(super) type Key = [u32; 4];

/// The key of a slot that is not in use.
const VACANT: Key = [u32::MAX; 4];

/// Open addressing, at most half full.
pub(super) struct Table {
    slots: Vec<(Key, u64)>,
    len: usize,
}

impl Table {
    pub fn new() -> Self {
        Self { slots: vec![(VACANT, 0); 64], len: 0 }
    }

    /// The value of `key`, which starts as 0.
    #[inline]
    pub fn entry(&mut self, key: Key) -> &mut u64 {
        let mut at = self.position(key);
        if self.slots[at].0 != key {
            self.len += 1;
            if self.len * 2 > self.slots.len() {
                self.grow();
                at = self.position(key);
            }
            self.slots[at].0 = key;
        }
        &mut self.slots[at].1
    }

    /// The slot that holds `key`, or else the vacant one where it belongs.
    #[inline]
    fn position(&self, key: Key) -> usize {
        let mix = |high: u32, low: u32, odd: u64| (u64::from(high) << 32 | u64::from(low)).wrapping_mul(odd);
        let hash = mix(key[1], key[0], 0x9e37_79b9_7f4a_7c15) ^ mix(key[2], key[3], 0xc2b2_ae3d_27d4_eb4f);
        let mut at = (hash >> (u64::BITS - self.slots.len().trailing_zeros())) as usize;
        while self.slots[at].0 != key && self.slots[at].0 != VACANT {
            at = (at + 1) & (self.slots.len() - 1);
        }
        at
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![(VACANT, 0); self.slots.len() * 2];
        for slot in core::mem::replace(&mut self.slots, larger).into_iter().filter(|slot| slot.0 != VACANT) {
            let at = self.position(slot.0);
            self.slots[at] = slot;
        }
    }
}
