//! The phrases that messages are made of. Each is a type that prints itself, since every program links these, and a
//! `String` for each would take several times the code.

use alloc::string::{String, ToString};
use core::fmt::{self, Display, Formatter, Write};
use grammar_tables::Encoding;

/// The most characters of the input that a message quotes.
const QUOTE_LIMIT: usize = 40;

/// A part of the input in backticks, on one line and of a bounded length.
#[derive(Clone, Copy)]
pub struct Quoted<'a>(pub &'a [u8], pub Encoding);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str("`")?;
        let (mut at, mut count) = (0, 0);
        while let Some((character, end)) = self.1.decode(self.0, at) {
            match character {
                _ if count == QUOTE_LIMIT => return f.write_str("…`"),
                '\t' => f.write_str("\\t"),
                '\r' => f.write_str("\\r"),
                '\n' => f.write_str("\\n"),
                _ if self.1 == Encoding::Bytes && !matches!(character, ' '..='~') => {
                    write!(f, "\\x{:02x}", u32::from(character))
                }
                _ if is_invisible(character) => write!(f, "\\u{{{:x}}}", u32::from(character)),
                _ => f.write_char(character),
            }?;
            (at, count) = (end, count + 1);
        }
        f.write_str("`")
    }
}

/// A part of the input as a message quotes it.
pub fn quote(text: &str) -> String {
    Quoted(text.as_bytes(), Encoding::Utf8).to_string()
}

/// `a`, `a or b`, `a, b or c`, with the literals moved to the front.
pub(crate) struct OneOf<'a>(pub &'a [String]);

impl Display for OneOf<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let mut left = self.0.len();
        for at in 0..2 * self.0.len() {
            let name = &self.0[at % self.0.len()];
            if name.starts_with('`') == (at < self.0.len()) {
                left -= 1;
                write!(f, "{name}{}", ["", " or ", ", "][left.min(2)])?;
            }
        }
        Ok(())
    }
}

/// `string` for `a string`.
pub(crate) fn without_article(name: &str) -> &str {
    ["a ", "an ", "the "].iter().find_map(|article| name.strip_prefix(article)).unwrap_or(name)
}

/// Whether a character would be lost on a terminal, be taken for a plain space, or disturb the text around it.
pub fn is_invisible(character: char) -> bool {
    let is_format = matches!(character, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}');
    let is_bidirectional = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    character.is_control() || character.is_whitespace() && character != ' ' || is_format || is_bidirectional
}
