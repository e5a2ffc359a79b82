//! The input of a stream that has come and is still needed.

use crate::error::Position;
use crate::lexer::Lexer;
use crate::text::Text;
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::Encoding;

/// Bytes, of which the first are dropped from time to time. Its users count from the first that is kept.
#[derive(Default)]
pub(super) struct Buffer {
    /// Those from `length` on are room for more.
    bytes: Vec<u8>,
    length: usize,
    /// Some of the first `length` that are UTF-8.
    valid: Range<usize>,
    /// Whether the bytes after those are no character, whatever comes.
    is_broken: bool,
    /// How many have been dropped.
    pub origin: usize,
}

/// A byte of a buffer, and its position in the stream. It only goes forwards, so each byte is counted once.
pub(super) struct LineCounter {
    at: usize,
    position: Position,
    is_at_start: bool,
}

impl Buffer {
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..self.length]
    }

    /// How many bytes to drop before `count` more are added, if only those from `needed` on must stay.
    pub fn droppable(&self, needed: usize, count: usize) -> usize {
        // The last stays too: whether a CR ends a line depends on the byte after it.
        let unneeded = needed.min(self.length.saturating_sub(1));
        // Each byte that is moved is paid for by one that is dropped.
        if self.bytes.len() - self.length < count && unneeded >= self.length - unneeded { unneeded } else { 0 }
    }

    pub fn drop_first(&mut self, count: usize) {
        self.bytes.copy_within(count..self.length, 0);
        (self.length, self.origin) = (self.length - count, self.origin.wrapping_add(count));
        (self.valid, self.is_broken) = (0..0, false);
    }

    /// Room for `count` more bytes, which [`extend`](Self::extend) then adds.
    pub fn room(&mut self, count: usize) -> &mut [u8] {
        let end = self.length + count;
        if self.bytes.len() < end {
            self.bytes.resize(end, 0);
        } else if self.bytes.len() / 8 > end.max(1 << 17) {
            // A long sentence is over.
            self.bytes.truncate(end);
            self.bytes.shrink_to_fit();
        }
        &mut self.bytes[self.length..end]
    }

    pub fn extend(&mut self, count: usize) {
        self.length = self.bytes.len().min(self.length + count);
    }

    /// Finds out how much is text from `start` on.
    #[inline]
    pub fn check<T: Text + ?Sized>(&mut self, start: usize) {
        let is_inside = self.valid.contains(&start);
        if T::IS_UTF8 && !(is_inside && (self.valid.end == self.length || self.is_broken)) {
            self.check_from(start, is_inside);
        }
    }

    #[inline(never)]
    fn check_from(&mut self, start: usize, is_inside: bool) {
        if !is_inside {
            self.valid = start..start;
        }
        let checked = str::from_utf8(&self.bytes[self.valid.end..self.length]);
        self.valid.end += checked.map_or_else(|error| error.valid_up_to(), str::len);
        self.is_broken = checked.is_err_and(|error| error.error_len().is_some());
    }

    /// That text.
    #[inline]
    #[expect(unsafe_code, reason = "checking all of the buffer for each sentence would take quadratic time")]
    pub fn text<T: Text + ?Sized>(&self, start: usize) -> &T {
        let span = if T::IS_UTF8 { self.valid.clone() } else { 0..self.length };
        // SAFETY: only `check_from` lets `valid` grow, by whole characters, and nothing changes those bytes but
        // `drop_first`, which empties it.
        let all = unsafe { T::of_checked(&self.bytes[span.clone()]) };
        all.rest(start.wrapping_sub(span.start))
    }

    /// Whether that text is all that there can be, since what follows it is not UTF-8. Inside a character it is empty.
    pub fn is_broken(&self, start: usize, is_closed: bool) -> bool {
        let is_split = self.valid.contains(&start) && !Encoding::Utf8.starts_character(self.bytes[start]);
        self.is_broken || is_split || is_closed && self.valid.end < self.length
    }
}

impl LineCounter {
    pub const START: Self = Self { at: 0, position: Position::FIRST, is_at_start: true };

    /// The position of the byte `at`.
    pub fn position(&mut self, lexer: &Lexer, buffer: &Buffer, at: usize) -> Position {
        if self.is_at_start && at > 0 {
            (self.at, self.is_at_start) = (lexer.bom_length(&buffer.bytes()[..at]), false);
        }
        (self.position, self.at) = (self.position.after(buffer.bytes(), self.at..at, lexer.tables.encoding()), at);
        self.position
    }

    /// Counts the first bytes of `buffer`, which are about to be dropped.
    pub fn pass(&mut self, lexer: &Lexer, buffer: &Buffer, count: usize) {
        self.position(lexer, buffer, count.max(self.at));
        self.at -= count;
    }
}
