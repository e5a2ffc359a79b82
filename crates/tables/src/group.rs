//! The NFA of an opener whose closer has `$1`, or whose group is a count. A DFA cannot say where a group matched.

use crate::encoding::Encoding;
use alloc::vec::Vec;
use core::ops::Range;

/// A move of the NFA, which has no empty ones.
#[derive(Clone, Copy, Default)]
pub struct GroupMove {
    /// The state that it leads to.
    pub target: usize,
    /// Whether the group starts just before its character.
    pub opens: bool,
    /// Whether the group ends just before its character.
    pub closes: bool,
}

impl GroupMove {
    /// Its number in a table.
    pub fn encode(self) -> u32 {
        (self.target as u32) << 2 | u32::from(self.closes) << 1 | u32::from(self.opens)
    }

    pub(crate) fn decode(number: u32) -> Self {
        Self { target: number as usize >> 2, opens: number & 1 != 0, closes: number & 2 != 0 }
    }
}

/// The bytes of the group in `opener`, by Pike's simulation. `moves` gives those of a state on a character, or at the
/// opener's end, the preferred first. The first state is 0.
pub fn group_span<Moves: Iterator<Item = GroupMove>>(
    opener: &[u8],
    encoding: Encoding,
    moves: impl Fn(usize, Option<char>) -> Moves,
) -> Range<usize> {
    // Each way to have matched so far: a state, and the group's start and end.
    let mut threads = alloc::vec![(0, 0, 0)];
    for at in (0..=opener.len()).filter(|&at| encoding.boundary(opener, at) == at) {
        let mut moved: Vec<(usize, usize, usize)> = Vec::new();
        for &(state, start, end) in &threads {
            for GroupMove { target, opens, closes } in moves(state, encoding.char_at(opener, at)) {
                if moved.iter().all(|preferred| preferred.0 != target) {
                    moved.push((target, if opens { at } else { start }, if closes { at } else { end }));
                }
            }
        }
        threads = moved;
    }
    threads.first().map_or(0..0, |&(_, start, end)| start..end.max(start))
}
