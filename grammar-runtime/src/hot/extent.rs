//! What a parser keeps beside each symbol, if the grammar uses `@span`, `@text` or `max_depth`.

use core::ops::Range;

/// The bytes of a symbol, and the height of its tree. An empty one stands where the next token starts.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    /// The start of its first token.
    pub start: usize,
    /// The end of its last token.
    pub end: usize,
    /// In written rules.
    pub height: usize,
}

impl Extent {
    /// That of a token.
    #[inline]
    pub fn token(start: usize, end: usize) -> Self {
        Self { start, end, height: 0 }
    }

    /// That of this symbol and the `next` together.
    #[inline]
    #[must_use]
    pub fn then(self, next: Self) -> Self {
        let end = if next.start == next.end { self.end } else { next.end };
        Self { start: self.start, end, height: self.height.max(next.height) }
    }

    /// Its part of `input`.
    #[inline]
    pub fn text(self, input: &str) -> &str {
        crate::scan::slice(input, self.start, self.end)
    }

    /// Its bytes.
    #[inline]
    pub fn span(self) -> Range<usize> {
        self.start..self.end
    }
}
