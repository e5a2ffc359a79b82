//! Tells when tops that share their forest nodes find the same family.
//!
//! At one position and before one token, a production and a dot fix everything of a family but its first child. So each
//! such *crossing* gets a number, and each forest node a bit for each number: whether it has been crossed so.

use crate::sppf::SppfId;
use alloc::vec::Vec;
use grammar_drivers::Set;
use grammar_tables::ProductionId;

/// A production and a dot, numbered among those at one position.
#[derive(Clone, Copy)]
pub(crate) struct Crossing(u32);

#[derive(Default)]
pub(crate) struct Duplicates {
    /// How many tokens have been begun.
    round: u32,
    /// For each position, its newest crossing and the round that this is from.
    newest: Vec<(u32, u32)>,
    /// The production and dot of each crossing, its number, and the one before it at its position.
    crossings: Vec<((ProductionId, u32), Crossing, Option<u32>)>,
    /// For each forest node, the bits of its first 32 crossings and the round that they are from.
    crossed: Vec<(u32, u32)>,
    /// The rest, which few grammars have.
    overflow: Set,
}

impl Duplicates {
    /// Forgets everything, for a new token.
    pub fn reset(&mut self) {
        self.round += 1;
        self.crossings.clear();
        self.overflow = Set::default();
    }

    /// The crossing of `item` at `position`, and whether it is new.
    pub fn crossing(&mut self, position: usize, item: (ProductionId, u32)) -> (Crossing, bool) {
        if self.newest.len() <= position {
            self.newest.resize(position + 1, (0, 0));
        }
        let newest = Some(self.newest[position]).filter(|newest| newest.1 == self.round).map(|newest| newest.0);
        let earlier = core::iter::successors(newest, |&at| self.crossings[at as usize].2);
        if let Some(known) = earlier.map(|at| self.crossings[at as usize]).find(|known| known.0 == item) {
            return (known.1, false);
        }
        let crossing = Crossing(newest.map_or(0, |at| self.crossings[at as usize].1.0 + 1));
        self.newest[position] = (self.crossings.len() as u32, self.round);
        self.crossings.push((item, crossing, newest));
        (crossing, true)
    }

    /// Notes that `symbol`, which ends at the position of `crossing`, is crossed. Tells whether that is the first time.
    #[inline]
    pub fn is_first(&mut self, Crossing(number): Crossing, symbol: SppfId) -> bool {
        let Some(bit) = 1u32.checked_shl(number) else { return self.overflow.insert_pair(number, symbol.0) };
        if self.crossed.len() <= symbol.index() {
            self.crossed.resize(symbol.index() + 1, (0, 0));
        }
        let (bits, round) = self.crossed[symbol.index()];
        let bits = if round == self.round { bits } else { 0 };
        self.crossed[symbol.index()] = (bits | bit, self.round);
        bits & bit == 0
    }
}
