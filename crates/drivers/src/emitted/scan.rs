//! What emitted lexers read the text with.

use super::byte_class::{ByteClass, is_member_at};
use super::wide::{chunk, run_wide};
pub use grammar_tables::lexer::PAST_END;

/// The byte at `at`, or [`PAST_END`].
#[inline(always)]
pub fn byte_at(text: &str, at: usize) -> u8 {
    let bytes = text.as_bytes();
    if at < bytes.len() { bytes[at] } else { PAST_END }
}

/// Whether `expected` stands at `at`.
#[inline(always)]
pub fn has_bytes<const N: usize>(text: &str, at: usize, expected: &[u8; N]) -> bool {
    chunk(text.as_bytes(), at) == Some(expected)
}

/// The end of the run of bytes of `C` from `at`, found a byte at a time.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_plain<C: ByteClass>(text: &str, mut at: usize) -> usize {
    while is_member_at::<C>(text.as_bytes(), at) {
        at += 1;
    }
    at
}

/// The end of the run of bytes of `C` from `at`, found many bytes at a time once `LEAD` have been tried one by one.
/// A lead pays where most runs are very short, as those of spaces are.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run<C: ByteClass, const LEAD: usize>(text: &str, mut at: usize) -> usize {
    for _ in 0..LEAD {
        if !holds_at::<C>(text, at) {
            return at;
        }
        at += 1;
    }
    run_wide::<C>(text.as_bytes(), at)
}

/// The same for a run that is as likely to be empty as to be one byte. No processor could guess which, so nothing branches
/// on that. Where it could, this is slower than [`run`], since what comes next must wait for the answer.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_uneven<C: ByteClass>(text: &str, at: usize) -> usize {
    let (first, second) = (holds_at::<C>(text, at), holds_at::<C>(text, at + 1));
    if first & second { run_wide::<C>(text.as_bytes(), at + 2) } else { at + usize::from(first) }
}

/// Whether the byte at `at` is in `C`, which must be ASCII.
#[inline(always)]
fn holds_at<C: ByteClass>(text: &str, at: usize) -> bool {
    (const { &C::TABLE })[usize::from(byte_at(text, at))]
}
