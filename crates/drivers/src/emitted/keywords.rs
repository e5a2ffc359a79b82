//! Looks up the keywords that an emitted lexer has left out of its code.

use super::wide::{chunk, cold};
use grammar_tables::TokenKind;
use grammar_tables::keywords::Key;

pub use grammar_tables::keywords::Keywords;

/// The token of the text from `start` to `end`, which the host of `keywords` has matched.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn keyword(keywords: &Keywords<impl AsRef<[u8]>>, text: &[u8], start: usize, end: usize) -> TokenKind {
    let length = end - start;
    let head = eight_bytes(text, start, keywords.ignores_case) & u64::MAX.wrapping_shr(64 - 8 * length.min(8) as u32);
    let tail = if keywords.has_long && length > 8 { eight_bytes(text, end - 8, keywords.ignores_case) } else { 0 };
    keywords.get(Key { head, tail, length })
}

/// The 8 bytes from `at`, with zeros past the end.
#[cfg_attr(not(debug_assertions), inline(always))]
fn eight_bytes(text: &[u8], at: usize, in_lower_case: bool) -> u64 {
    const ONES: u64 = u64::MAX / 255;
    let bytes = match chunk(text, at) {
        Some(&bytes) => u64::from_le_bytes(bytes),
        None => last_bytes(text, at),
    };
    let low = bytes & (ONES * 0x7f);
    let capitals = (low + ONES * (0x80 - b'A' as u64)) & !(low + ONES * (0x7f - b'Z' as u64)) & !bytes;
    if in_lower_case { bytes | (capitals & (ONES * 0x80)) >> 2 } else { bytes }
}

#[inline(always)]
fn last_bytes(text: &[u8], at: usize) -> u64 {
    let (mut bytes, mut rest) = (0, text.get(at..).unwrap_or_default());
    while let [before @ .., last] = rest {
        (bytes, rest) = (bytes << 8 | u64::from(*last), before);
        cold();
    }
    bytes
}
