//! What emitted lexers read the text with.

use super::byte_class::{ByteClass, is_member_at};
use super::wide::{chunk, run_wide};
use grammar_tables::lexer::PAST_BYTES;
pub use grammar_tables::lexer::PAST_END;

/// The byte at `at`, or [`PAST_END`].
#[inline(always)]
pub fn byte_at(text: &[u8], at: usize) -> u8 {
    if at < text.len() { text[at] } else { PAST_END }
}

/// The same where the text may have any byte.
#[inline(always)]
pub fn head_at(text: &[u8], at: usize) -> u32 {
    if at < text.len() { text[at].into() } else { PAST_BYTES }
}

/// Whether `expected` stands at `at`.
#[inline(always)]
pub fn has_bytes<const N: usize>(text: &[u8], at: usize, expected: &[u8; N]) -> bool {
    chunk(text, at) == Some(expected)
}

/// The end of the run of bytes of `C` from `at`, found a byte at a time.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_plain<C: ByteClass>(text: &[u8], mut at: usize) -> usize {
    while is_member_at::<C>(text, at) {
        at += 1;
    }
    at
}

/// The end of the run of bytes of `C` from `at`, found many bytes at a time once `LEAD` have been tried one by one.
/// A lead pays where most runs are very short, as those of digits are.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run<C: ByteClass, const LEAD: usize>(text: &[u8], mut at: usize) -> usize {
    for _ in 0..LEAD {
        if !holds_at::<C>(text, at) {
            return at;
        }
        at += 1;
    }
    run_wide::<C>(text, at)
}

/// The length of the last long run of blanks.
#[derive(Default)]
pub struct Margin {
    /// It is kept twice, so that the compiler cannot replace the one that is used by the length that was found.
    compared: usize,
    used: usize,
}

/// The same for blanks. A long run is nearly always the indentation of a line, and that of the line before. Branching on
/// that lets the processor go on with the next token while the run is still being measured.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_blanks<C: ByteClass>(text: &[u8], at: usize, margin: &mut Margin) -> usize {
    if !holds_at::<C>(text, at) {
        return at;
    } else if !holds_at::<C>(text, at + 1) {
        return at + 1;
    }
    long_blanks::<C>(text, at, margin)
}

/// Out of line, since every site that takes a token would have a copy. Cold, so that the sites keep their registers.
#[cold]
#[inline(never)]
fn long_blanks<C: ByteClass>(text: &[u8], at: usize, margin: &mut Margin) -> usize {
    let length = run_wide::<C>(text, at + 2) - at;
    if length != margin.compared {
        *margin = Margin { compared: length, used: length };
    }
    at + margin.used
}

/// The same for a run that is as likely to be empty as to be one byte. No processor could guess which, so nothing branches
/// on that. Where it could, this is slower than [`run_blanks`], since what comes next must wait for the answer.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_uneven<C: ByteClass>(text: &[u8], at: usize) -> usize {
    let (first, second) = (holds_at::<C>(text, at), holds_at::<C>(text, at + 1));
    if first & second { run_wide::<C>(text, at + 2) } else { at + usize::from(first) }
}

/// Whether the byte at `at` is in `C`, which must be ASCII. Unlike `is_member_at`, it never branches on the byte.
#[inline(always)]
pub fn holds_at<C: ByteClass>(text: &[u8], at: usize) -> bool {
    (const { &C::TABLE })[usize::from(byte_at(text, at))]
}
