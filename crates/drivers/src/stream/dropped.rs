//! The input that a stream passes over after an error.

use crate::find::find;
use alloc::vec::Vec;

/// Its lengths count from the first byte that has not been read.
#[derive(Default)]
pub(super) struct Dropped {
    /// That of the text which the error is about. Some may have yet to come.
    pub length: usize,
    /// That of the part which must never be read again.
    pub least: usize,
    /// What the user wants to go on after, in place of that text.
    pub delimiter: Option<Vec<u8>>,
}

impl Dropped {
    /// How many of the `unread` bytes go, and whether that is all.
    pub fn advance(&mut self, unread: &[u8], is_closed: bool) -> (usize, bool) {
        let (count, is_done) = match &self.delimiter {
            None => (unread.len().min(self.length), self.length <= unread.len()),
            Some(delimiter) => match find(unread, 0, delimiter) {
                Some(at) => (self.least.max(at + delimiter.len()), true),
                None if is_closed => (unread.len(), true),
                None => (unread.len().saturating_sub(delimiter.len() - 1), false),
            },
        };
        (self.length, self.least) = (self.length.saturating_sub(count), self.least.saturating_sub(count));
        (count, is_done || is_closed)
    }
}
