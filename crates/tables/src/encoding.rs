//! How the bytes of an input are read as the characters that patterns match.

/// How the bytes of an input are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// As UTF-8, which they are known to be.
    Utf8,
    /// Each as the character of its number.
    Bytes,
}

impl Encoding {
    /// The character that starts at the byte `at`, and the byte after it.
    #[inline(never)]
    pub fn decode(self, text: &[u8], at: usize) -> Option<(char, usize)> {
        let first = *text.get(at)?;
        let width = if self == Encoding::Bytes { 0 } else { first.leading_ones() as usize };
        if width < 2 {
            return Some((first.into(), at + 1));
        }
        let mut code = u32::from(first) & 0x7f >> width;
        for byte in text.get(at + 1..at + width)? {
            code = code << 6 | u32::from(byte & 0x3f);
        }
        Some((char::from_u32(code)?, at + width))
    }

    /// That character alone.
    #[inline]
    pub fn char_at(self, text: &[u8], at: usize) -> Option<char> {
        self.decode(text, at).map(|(character, _)| character)
    }

    /// Whether a character can start with `byte`.
    #[inline(always)]
    pub fn starts_character(self, byte: u8) -> bool {
        byte as i8 >= if self == Encoding::Bytes { i8::MIN } else { -0x40 }
    }

    /// The first byte from `at` on that is not inside a character.
    #[inline(never)]
    pub fn boundary(self, text: &[u8], mut at: usize) -> usize {
        while text.get(at).is_some_and(|&byte| !self.starts_character(byte)) {
            at += 1;
        }
        at
    }
}
