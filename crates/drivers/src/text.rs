//! The two kinds of input, and what users get their parts as.

use crate::token::slice;

/// `str`, or under `#![bytes]`, `[u8]`. Inside the runtime, all input is bytes.
pub trait Text: Sealed {
    /// Whether it is `str`.
    #[doc(hidden)]
    const IS_UTF8: bool;

    /// # Safety
    /// If it [`IS_UTF8`](Self::IS_UTF8), `bytes` must be.
    #[doc(hidden)]
    #[expect(unsafe_code, reason = "a stream checks each byte once, and not for each sentence")]
    unsafe fn of_checked(bytes: &[u8]) -> &Self;

    /// Its bytes.
    #[doc(hidden)]
    fn bytes(&self) -> &[u8];

    /// The part between the bounds of some tokens.
    #[doc(hidden)]
    fn part(&self, start: usize, end: usize) -> &Self;

    /// The part from a character on.
    #[doc(hidden)]
    fn rest(&self, start: usize) -> &Self;
}

/// Keeps other crates from implementing [`Text`].
pub trait Sealed {}

impl Sealed for str {}

impl Sealed for [u8] {}

#[expect(unsafe_code, reason = "see the trait")]
impl Text for str {
    const IS_UTF8: bool = true;

    #[inline(always)]
    unsafe fn of_checked(bytes: &[u8]) -> &Self {
        // SAFETY: the caller has checked them.
        unsafe { str::from_utf8_unchecked(bytes) }
    }

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn part(&self, start: usize, end: usize) -> &Self {
        slice_text(self, start, end)
    }

    #[inline(always)]
    fn rest(&self, start: usize) -> &Self {
        self.get(start..).unwrap_or_default()
    }
}

#[expect(unsafe_code, reason = "see the trait")]
impl Text for [u8] {
    const IS_UTF8: bool = false;

    #[inline(always)]
    unsafe fn of_checked(bytes: &[u8]) -> &Self {
        bytes
    }

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn part(&self, start: usize, end: usize) -> &Self {
        slice(self, start, end)
    }

    #[inline(always)]
    fn rest(&self, start: usize) -> &Self {
        self.get(start..).unwrap_or_default()
    }
}

/// The text of some tokens. It is empty if the bounds are not those of characters, which a token's always are: having
/// no way to panic lets the compiler drop the checks wherever the text is not used.
#[cfg_attr(not(debug_assertions), inline(always))]
#[expect(unsafe_code, reason = "`str::get` tests for both ends of the text, in twice the instructions")]
pub fn slice_text(text: &str, start: usize, end: usize) -> &str {
    let starts_character = |at: usize| text.as_bytes()[at] as i8 >= -0x40;
    if start <= end && end < text.len() && starts_character(start) && starts_character(end) {
        // SAFETY: both bounds are inside the text, in order, and at the start of a character.
        return unsafe { text.get_unchecked(start..end) };
    }
    slice_slowly(text, start, end)
}

#[cold]
#[inline(always)]
fn slice_slowly(text: &str, start: usize, end: usize) -> &str {
    text.get(start..end).unwrap_or_default()
}
