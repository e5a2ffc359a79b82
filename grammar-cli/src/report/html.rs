//! The elements that the page is made of. A parameter called `text` is escaped here, and any other is markup.

use crate::markup::escape;
use itertools::Itertools;

/// A cell with more characters than this is folded away.
const FOLDED_CELL: usize = 200;

/// A table that scrolls, with `lines` under `titles`.
pub fn table(titles: &[impl AsRef<str>], lines: impl Iterator<Item = String>) -> String {
    let head: String = titles.iter().map(|title| format!("<th>{}</th>", escape(title.as_ref()))).collect();
    format!("<div class=\"scroll tall\"><table><tr>{head}</tr>\n{}</table></div>\n", lines.collect::<String>())
}

/// A line of a table.
pub fn table_row(mut cells: impl Iterator<Item = String>) -> String {
    format!("<tr>{}</tr>\n", cells.join(""))
}

/// A cell of text, which is folded away if it is long.
pub fn cell(text: &str) -> String {
    if text.len() <= FOLDED_CELL {
        return format!("<td>{}</td>", escape(text));
    }
    let start: String = text.chars().take(FOLDED_CELL / 4).collect();
    format!("<td><details><summary>{}…</summary>{}</details></td>", escape(&start), escape(text))
}

/// A link within the page.
pub fn link(id: &str, text: &str) -> String {
    format!("<a href=\"#{}\">{}</a>", escape(id), escape(text))
}

/// A paragraph of small print.
pub fn remark(text: &str) -> String {
    paragraph("remark", &escape(text)) + "\n"
}

/// A paragraph of a class of the style sheet.
pub fn paragraph(class: &str, html: &str) -> String {
    format!("<p class=\"{class}\">{html}</p>")
}
