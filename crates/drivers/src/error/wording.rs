//! The phrases that messages are made of.

use alloc::{format, string::String};
use core::fmt::Write;

/// The most characters of the input that a message quotes.
const QUOTE_LIMIT: usize = 40;

/// A part of the input in backticks, on one line and of a bounded length.
pub fn quote(text: &str) -> String {
    let mut quoted = String::from("`");
    let mut characters = text.chars();
    for character in characters.by_ref().take(QUOTE_LIMIT) {
        match character {
            '\t' => quoted += "\\t",
            '\r' => quoted += "\\r",
            '\n' => quoted += "\\n",
            _ if is_invisible(character) => _ = write!(quoted, "\\u{{{:x}}}", u32::from(character)),
            _ => _ = quoted.write_char(character),
        }
    }
    quoted + if characters.next().is_some() { "…`" } else { "`" }
}

/// `a`, `a or b`, `a, b or c`: sorted names, with the literals moved to the front.
pub(crate) fn one_of(names: &[String]) -> String {
    let group = |of_literals| names.iter().filter(move |name| name.starts_with('`') == of_literals);
    let mut list = String::new();
    for (index, name) in group(true).chain(group(false)).enumerate() {
        if index > 0 {
            list += if index + 1 == names.len() { " or " } else { ", " };
        }
        list += name;
    }
    list
}

/// The usual message of a syntax error.
pub(crate) fn expected_found(expected: &[String], found: &str) -> String {
    match expected {
        [] => format!("unexpected {found}"),
        _ => format!("expected {}, found {found}", one_of(expected)),
    }
}

/// Whether a character would be lost on a terminal, be taken for a plain space, or disturb the text around it.
pub fn is_invisible(character: char) -> bool {
    let is_format = matches!(character, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}');
    let is_bidirectional = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    character.is_control() || character.is_whitespace() && character != ' ' || is_format || is_bidirectional
}
