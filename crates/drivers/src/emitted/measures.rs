//! What a parser keeps beside a symbol's value, where `@span`, `@text` or `max_depth` needs it.

use crate::text::Text;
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

    /// Its bytes, as an action sees them.
    #[inline]
    pub fn range(self, frame: Frame) -> Range<usize> {
        self.0.min(frame.end).wrapping_add(frame.origin)..self.1.min(frame.end).wrapping_add(frame.origin)
    }

    /// Its part of `input`.
    #[inline]
    pub fn text<T: Text + ?Sized>(self, input: &T) -> &T {
        input.part(self.0, self.1)
    }
}

/// Where the text of a parse lies in its input.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    /// How many bytes of a stream came before it.
    pub origin: usize,
    /// The end of a prefix. What is empty stands no later, since the next token may not have come yet.
    pub end: usize,
}

impl Frame {
    /// That of a whole input.
    pub const WHOLE: Self = Self { origin: 0, end: usize::MAX };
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
