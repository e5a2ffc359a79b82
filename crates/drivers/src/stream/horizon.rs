//! How far the input of a stream is known to be whole lines, for a grammar whose sentences are lines.

use crate::find::{find_any, find_last};
use alloc::boxed::Box;

/// The most bytes that are searched at a time. After each error the search starts again, so this keeps the time linear.
pub(super) const WINDOW: usize = 8 << 10;

/// Its lengths count from the first byte that has not been read.
pub(super) struct Horizon {
    /// If there are some, a parse is over at the first line feed, unless one of these bytes comes before that.
    joiners: Option<Box<[u8]>>,
    /// Whether there is one, of which an even number does no harm.
    are_paired: bool,
    /// The length of some lines that are not joined to the next.
    lines: usize,
    /// How much must be read before it is worth looking for more.
    searched: usize,
}

impl Horizon {
    pub fn new(joiners: Option<(&[u8], bool)>) -> Self {
        let are_paired = joiners.is_some_and(|it| it.1);
        Self { joiners: joiners.map(|it| it.0.into()), are_paired, lines: 0, searched: 0 }
    }

    /// Whether a parse of the unread `bytes` is sure to be over within them.
    #[inline]
    pub fn covers(&mut self, bytes: &[u8]) -> bool {
        if self.searched == 0 {
            self.search(bytes.get(..WINDOW).unwrap_or(bytes));
        }
        self.lines > 0
    }

    #[inline(never)]
    fn search(&mut self, bytes: &[u8]) {
        let Some(joiners) = &self.joiners else { return self.searched = usize::MAX };
        let (last, joiner) = if self.are_paired {
            (last_outside_pairs(bytes, joiners[0]), None)
        } else {
            let joiner = find_any(bytes, joiners);
            (find_last(&bytes[..joiner.unwrap_or(bytes.len())], b'\n'), joiner)
        };
        self.lines = last.map_or(0, |at| at + 1);
        self.searched = joiner.map_or(self.lines, |at| at + 1);
    }

    /// Follows the reading of a sentence of this `length`.
    #[inline]
    pub fn pass(&mut self, length: usize) {
        (self.lines, self.searched) = (self.lines.saturating_sub(length), self.searched.saturating_sub(length));
    }

    /// Follows any other move, which may have split a pair.
    pub fn forget(&mut self) {
        (self.lines, self.searched) = (0, 0);
    }
}

/// The last line feed that has an even number of `quote`s before it.
fn last_outside_pairs(mut bytes: &[u8], quote: u8) -> Option<usize> {
    let is_odd = |bytes: &[u8]| bytes.iter().fold(0, |parity, &byte| parity ^ u8::from(byte == quote)) != 0;
    let mut is_inside = is_odd(bytes);
    loop {
        let (before, rest) = bytes.split_at(find_last(bytes, b'\n')?);
        (bytes, is_inside) = (before, is_inside != is_odd(rest));
        if !is_inside {
            return Some(before.len());
        }
    }
}
