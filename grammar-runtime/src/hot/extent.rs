//! What a parser keeps beside each symbol, if the grammar uses `@span`, `@text` or `max_depth`.

use core::ops::Range;

/// The bytes `B` of a symbol and the height `H` of its tree. Each is `()` if the grammar has no use for it.
#[derive(Clone, Copy, Debug)]
pub struct Extent<B, H> {
    bytes: B,
    height: H,
}

/// From the start of a symbol's first token to the end of its last. An empty one stands where the next token starts.
#[derive(Clone, Copy, Debug)]
pub struct Bytes(usize, usize);

/// In written rules.
#[derive(Clone, Copy, Debug)]
pub struct Height(usize);

/// A part of an [`Extent`].
pub trait Measure: Copy {
    /// That of a token, or of nothing.
    fn of_token(start: usize, end: usize) -> Self;
    /// That of this symbol and the `next` together.
    #[must_use]
    fn then(self, next: Self) -> Self;
    /// That of nothing, just before this symbol.
    #[must_use]
    fn before(self) -> Self;
}

impl Measure for () {
    #[inline(always)]
    fn of_token(_: usize, _: usize) {}
    #[inline(always)]
    fn then(self, (): ()) {}
    #[inline(always)]
    fn before(self) {}
}

impl Measure for Bytes {
    #[inline]
    fn of_token(start: usize, end: usize) -> Self {
        Self(start, end)
    }
    #[inline]
    fn then(self, next: Self) -> Self {
        Self(self.0, if next.0 == next.1 { self.1 } else { next.1 })
    }
    #[inline]
    fn before(self) -> Self {
        Self(self.0, self.0)
    }
}

impl Measure for Height {
    #[inline]
    fn of_token(_: usize, _: usize) -> Self {
        Self(0)
    }
    #[inline]
    fn then(self, next: Self) -> Self {
        Self(self.0.max(next.0))
    }
    #[inline]
    fn before(self) -> Self {
        Self(0)
    }
}

impl<B: Measure, H: Measure> Extent<B, H> {
    /// That of a token, or of nothing.
    #[inline]
    pub fn token(start: usize, end: usize) -> Self {
        Self { bytes: B::of_token(start, end), height: H::of_token(start, end) }
    }

    /// That of this symbol and the `next` together.
    #[inline]
    #[must_use]
    pub fn then(self, next: Self) -> Self {
        Self { bytes: self.bytes.then(next.bytes), height: self.height.then(next.height) }
    }

    /// That of nothing, just before this symbol.
    #[inline]
    #[must_use]
    pub fn before(self) -> Self {
        Self { bytes: self.bytes.before(), height: self.height.before() }
    }
}

impl<H> Extent<Bytes, H> {
    /// Its bytes.
    #[inline]
    pub fn span(self) -> Range<usize> {
        self.bytes.0..self.bytes.1
    }

    /// Its part of `input`.
    #[inline]
    pub fn text(self, input: &str) -> &str {
        crate::scan::slice(input, self.bytes.0, self.bytes.1)
    }
}

impl<B> Extent<B, Height> {
    /// That of a written rule over these symbols, unless its tree is higher than `limit`.
    #[inline]
    pub(super) fn raised(self, limit: usize) -> Option<Self> {
        (self.height.0 < limit).then_some(Self { height: Height(self.height.0 + 1), ..self })
    }
}
