//! From a file's bytes to text, for the grammars that a build reads and the inputs that a program does.
//!
//! **Unstable.** Depend on `grammar-runtime`, which re-exports this.

#![no_std]

extern crate alloc;

use alloc::borrow::Cow;
use alloc::string::String;
use core::fmt;

/// How many bytes at the start of a file are looked at to tell UTF-16 and UTF-32 that have no byte-order mark.
const SNIFFED_BYTES: usize = 256;

/// Turns a file's bytes into text: UTF-8 with or without a byte-order mark, or UTF-16 with one. The mark is left
/// out. UTF-8 is borrowed, not copied.
///
/// ```
/// use grammar_runtime::decode;
///
/// assert_eq!(decode(b"\xEF\xBB\xBFtea").unwrap(), "tea");
/// assert_eq!(decode(b"\xFF\xFEt\0e\0a\0").unwrap(), "tea");
///
/// let error = decode(b"tea\ncaf\xE9 noir").unwrap_err();
/// assert_eq!(error.line(), 2);
/// assert!(error.to_string().contains("legacy code page"));
/// ```
///
/// # Errors
///
/// Anything else is an error that names the likely cause and the line.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, DecodeError> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Err(DecodeError::after("", Cause::Utf32)),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes).map(Cow::Owned),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes).map(Cow::Owned),
        [0xEF, 0xBB, 0xBF, rest @ ..] => utf8(rest, true).map(Cow::Borrowed),
        _ => match unmarked_wide_encoding(bytes) {
            Some(cause) => Err(DecodeError::after("", cause)),
            None => utf8(bytes, false).map(Cow::Borrowed),
        },
    }
}

/// Why some bytes are not text, as [`decode`] reports it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DecodeError {
    cause: Cause,
    line: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Cause {
    CodePage(u8),
    DamagedUtf8(u8),
    CutShort,
    LoneSurrogate(u16),
    UnmarkedUtf16,
    Utf32,
}

impl DecodeError {
    /// The line of the first byte at fault, from 1. LF, CRLF and a lone CR each end a line.
    pub fn line(&self) -> usize {
        self.line
    }

    fn after(good: &str, cause: Cause) -> Self {
        let bytes = good.as_bytes();
        let ends_line = |at: usize| bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'));
        Self { cause, line: 1 + (0..bytes.len()).filter(|&at| ends_line(at)).count() }
    }
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: ", self.line)?;
        match self.cause {
            Cause::CodePage(byte) => write!(
                f,
                "the byte 0x{byte:02X} is not UTF-8; the text seems to be in a legacy code page such as Windows-1252: \
                 save it as UTF-8"
            ),
            Cause::DamagedUtf8(byte) => write!(
                f,
                "the byte 0x{byte:02X} is not UTF-8, though the text before it is; it is damaged, or partly in a \
                 legacy code page"
            ),
            Cause::CutShort => f.write_str("the text ends in the middle of a character; it seems to be cut short"),
            Cause::LoneSurrogate(unit) => write!(f, "the UTF-16 text has half of a surrogate pair, 0x{unit:04X}"),
            Cause::UnmarkedUtf16 => {
                f.write_str("the text seems to be UTF-16 with no byte-order mark: save it with one, or as UTF-8")
            }
            Cause::Utf32 => f.write_str("the text seems to be UTF-32: save it as UTF-8"),
        }
    }
}

impl core::error::Error for DecodeError {}

fn utf8(bytes: &[u8], is_marked: bool) -> Result<&str, DecodeError> {
    str::from_utf8(bytes).map_err(|error| {
        let (good, bad) = bytes.split_at(error.valid_up_to());
        let good = str::from_utf8(good).unwrap_or_default();
        let is_surely_utf8 = is_marked || !good.is_ascii();
        let cause = match error.error_len() {
            None if is_surely_utf8 || bad.len() > 1 => Cause::CutShort,
            Some(_) if is_surely_utf8 => Cause::DamagedUtf8(bad[0]),
            _ => Cause::CodePage(bad[0]),
        };
        DecodeError::after(good, cause)
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, DecodeError> {
    let (pairs, odd) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match character {
            Ok(character) => text.push(character),
            Err(error) => return Err(DecodeError::after(&text, Cause::LoneSurrogate(error.unpaired_surrogate()))),
        }
    }
    if odd.is_empty() { Ok(text) } else { Err(DecodeError::after(&text, Cause::CutShort)) }
}

/// Latin text in UTF-16 or UTF-32 is often valid UTF-8, but its zero bytes give it away: most of its units have
/// their one other byte at the same end.
fn unmarked_wide_encoding(bytes: &[u8]) -> Option<Cause> {
    let start = &bytes[..bytes.len().min(SNIFFED_BYTES)];
    let is_mostly_latin = |width: usize, low: usize| {
        let is_latin = |unit: &&[u8]| unit.iter().enumerate().all(|(at, &byte)| (byte != 0) == (at == low));
        let latin = start.chunks_exact(width).filter(is_latin).count();
        bytes.len().is_multiple_of(width) && latin >= 2 && latin * 2 > start.len() / width
    };
    let is_in = |width: usize| is_mostly_latin(width, 0) || is_mostly_latin(width, width - 1);
    if is_in(4) { Some(Cause::Utf32) } else { is_in(2).then_some(Cause::UnmarkedUtf16) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec::Vec;

    fn in_utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    }

    fn in_utf32(text: &str, bytes: fn(u32) -> [u8; 4]) -> Vec<u8> {
        text.chars().map(u32::from).flat_map(bytes).collect()
    }

    #[test]
    fn each_supported_encoding_gives_the_same_text() {
        for text in ["", "1", "a\0b", "naïve 🦀\r\nтекст"] {
            let marked = alloc::format!("\u{feff}{text}");
            assert_eq!(decode(text.as_bytes()), Ok(text.into()));
            assert!(matches!(decode(marked.as_bytes()), Ok(Cow::Borrowed(found)) if found == text));
            assert_eq!(decode(&in_utf16(&marked, u16::to_le_bytes)), Ok(text.into()));
            assert_eq!(decode(&in_utf16(&marked, u16::to_be_bytes)), Ok(text.into()));
        }
    }

    #[test]
    fn errors_name_the_cause_and_the_line() {
        let check = |bytes: &[u8], cause, line| assert_eq!(decode(bytes), Err(DecodeError { cause, line }));
        check(b"a\nb\r\nc\rcaf\xE9!", Cause::CodePage(0xE9), 4);
        check(b"caf\xE9", Cause::CodePage(0xE9), 1);
        check(b"caf\xC3\xA9\n\xFF", Cause::DamagedUtf8(0xFF), 2);
        check(b"a\n\xE2\x82", Cause::CutShort, 2);
        check(b"\xFF\xFEa\0\n\0b", Cause::CutShort, 2);
        check(b"\xFE\xFF\0\n\xD8\0\0a", Cause::LoneSurrogate(0xD800), 2);
        check(&in_utf16("x = 'é'", u16::to_le_bytes), Cause::UnmarkedUtf16, 1);
        check(&in_utf16("[]", u16::to_be_bytes), Cause::UnmarkedUtf16, 1);
        for text in ["\u{feff}x", "x = 1"] {
            check(&in_utf32(text, u32::to_le_bytes), Cause::Utf32, 1);
            check(&in_utf32(text, u32::to_be_bytes), Cause::Utf32, 1);
        }
    }
}
