//! What a parser keeps beside a symbol's value, where `@span`, `@text` or `max_depth` needs it.

use core::ops::Range;

/// From the start of a symbol's first token to the end of its last. An empty one stands where the next token starts.
#[derive(Clone, Copy, Debug)]
pub struct Span(pub usize, pub usize);

impl Span {
    /// That of nothing.
    #[inline]
    pub fn empty(at: usize) -> Self {
        Self(at, at)
    }

    /// That of this symbol and the `next` together.
    #[inline]
    #[must_use]
    pub fn then(self, next: Self) -> Self {
        Self(self.0, if next.0 == next.1 { self.1 } else { next.1 })
    }

    /// That of nothing, just before this symbol.
    #[inline]
    #[must_use]
    pub fn before(self) -> Self {
        Self(self.0, self.0)
    }

    /// Its bytes.
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.0..self.1
    }

    /// Its part of `input`.
    #[inline]
    pub fn text(self, input: &str) -> &str {
        crate::token::slice(input, self.0, self.1)
    }
}

/// How many written rules high a symbol's tree is.
#[derive(Clone, Copy, Debug)]
pub struct Height(pub usize);

impl Height {
    /// That of this symbol and the `next` together.
    #[inline]
    #[must_use]
    pub fn then(self, next: Self) -> Self {
        Self(self.0.max(next.0))
    }

    /// That of a written rule over these symbols, unless it is more than `limit`.
    #[inline]
    pub fn raised(self, limit: usize) -> Option<Self> {
        if self.0 < limit { Some(Self(self.0 + 1)) } else { None }
    }
}
