//! Keeps a grammar's text from being read as markup.

/// `text` for an element or a quoted attribute, in HTML, SVG or one of Graphviz's tables.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\n' => escaped.push(c),
            // XML cannot hold these, even as entities.
            _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => escaped.extend(c.escape_debug()),
            _ => escaped.push(c),
        }
    }
    escaped
}
