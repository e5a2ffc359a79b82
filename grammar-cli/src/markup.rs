//! Keeps a grammar's text from being read as markup, or as commands to a terminal.

use itertools::Itertools;

/// `text` on one line, with its control characters spelt out.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() { shown.extend(c.escape_debug()) } else { shown.push(c) }
    }
    shown
}

/// The same, but with its line breaks.
pub fn printable_lines(text: &str) -> String {
    text.split('\n').map(printable).join("\n")
}

/// The same as [`printable`], and also without the two other characters that XML cannot hold, even as entities.
pub fn displayable(text: &str) -> String {
    printable(text).replace('\u{fffe}', r"\u{fffe}").replace('\u{ffff}', r"\u{ffff}")
}

/// `text` for an element or a quoted attribute, in HTML, SVG or one of Graphviz's tables.
pub fn escape(text: &str) -> String {
    let text = text.split('\n').map(displayable).join("\n");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
