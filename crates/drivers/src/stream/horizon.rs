//! How far the input of a stream is known to be whole lines, for a grammar whose sentences are lines.

use crate::find::{find_any, find_last};
use alloc::boxed::Box;

/// Its lengths count from the first byte that has not been read.
pub(super) struct Horizon {
    /// If there are some, a parse is over at the first line feed, unless one of these bytes comes before that.
    joiners: Option<Box<[u8]>>,
    /// The length of the lines that have none.
    lines: usize,
    /// How much must be read before it is worth looking for more.
    searched: usize,
}

impl Horizon {
    pub fn new(joiners: Option<&[u8]>) -> Self {
        Self { joiners: joiners.map(Box::from), lines: 0, searched: 0 }
    }

    /// Whether a parse of the unread `bytes` is sure to be over within them.
    #[inline]
    pub fn covers(&mut self, bytes: &[u8]) -> bool {
        if self.searched == 0 {
            self.search(bytes);
        }
        self.lines > 0
    }

    #[inline(never)]
    fn search(&mut self, bytes: &[u8]) {
        let Some(joiners) = &self.joiners else { return self.searched = usize::MAX };
        let joiner = find_any(bytes, joiners);
        self.lines = find_last(&bytes[..joiner.unwrap_or(bytes.len())], b'\n').map_or(0, |at| at + 1);
        self.searched = joiner.map_or(self.lines, |at| at + 1);
    }

    /// Follows the reading of `count` bytes.
    #[inline]
    pub fn move_by(&mut self, count: usize) {
        (self.lines, self.searched) = (self.lines.saturating_sub(count), self.searched.saturating_sub(count));
    }
}
