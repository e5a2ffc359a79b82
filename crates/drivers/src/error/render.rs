//! An error over its source line.

use super::report::Report;
use super::wording::is_invisible;
use crate::lexer::BOM;
use alloc::{format, string::String, string::ToString};
use core::{fmt::Display, ops::Range};
use unicode_width::UnicodeWidthStr;

/// The most characters shown before the start of a span, and the most from there on.
const CONTEXT: usize = 80;

/// What a tab is shown as.
const TAB: &str = "    ";

/// A line of the input as it is shown, and the columns of a span in it.
pub(super) struct Excerpt {
    shown: String,
    columns: Range<usize>,
}

/// Puts `headline`, which starts with the position, over the source of `report`, and the notes under it.
pub(super) fn render(
    report: &Report,
    headline: &str,
    path: &dyn Display,
    excerpt: &dyn Fn(&Range<usize>) -> Excerpt,
) -> String {
    let locations = report.notes.iter().filter_map(|note| note.location.as_ref());
    let last_line = locations.map(|(_, position)| position.line).fold(report.position.line, usize::max);
    let gutter = last_line.to_string().len();

    let mut out = format!("{path}:{headline}") + &snippet(excerpt(&report.span), report.position.line, gutter, "^");
    for note in &report.notes {
        out += &match &note.location {
            Some((span, position)) => {
                format!("\n{path}:{position}: note: {}", note.message)
                    + &snippet(excerpt(span), position.line, gutter, "-")
            }
            None => format!("\n{:gutter$} = hint: {}", "", note.message),
        };
    }
    out
}

/// The line with this number, and `marker` under its span.
fn snippet(Excerpt { shown, columns }: Excerpt, line: usize, gutter: usize, marker: &str) -> String {
    let (indent, markers) = (columns.start, marker.repeat(columns.len().max(1)));
    let source = format!("{line:gutter$} | {shown}");
    format!("\n{0:gutter$} |\n{1}\n{0:gutter$} | {0:indent$}{markers}", "", source.trim_end())
}

/// The line where `span` starts. It reads only what it shows.
pub(super) fn excerpt(input: &str, span: &Range<usize>) -> Excerpt {
    // The caller may pass another text than was parsed.
    let start = (0..=span.start.min(input.len())).rfind(|&at| input.is_char_boundary(at)).unwrap_or(0);
    let (before, after) = input.split_at(start);
    let before = before.strip_prefix(BOM).unwrap_or(before);
    // The LF of a CRLF is on the line that it ends.
    let before = if after.starts_with('\n') { before.strip_suffix('\r').unwrap_or(before) } else { before };
    let is_in_line = |&(_, character): &(usize, char)| !matches!(character, '\r' | '\n');

    let leftwards = before.char_indices().rev().take_while(is_in_line);
    let from = leftwards.take(CONTEXT).last().map_or(before.len(), |(at, _)| at);
    let is_cut = before[..from].ends_with(|character| !matches!(character, '\r' | '\n'));
    let mut shown = String::from(if is_cut { "…" } else { "" });
    before[from..].chars().for_each(|character| show(character, &mut shown));
    let indent = shown.width();

    let mut marked_len = shown.len();
    for (count, (at, character)) in after.char_indices().take_while(is_in_line).enumerate() {
        if count == CONTEXT {
            shown.push('…');
            break;
        }
        show(character, &mut shown);
        if start + at < span.end {
            marked_len = shown.len();
        }
    }
    Excerpt { columns: indent..shown[..marked_len].width(), shown }
}

/// The same for bytes, which are first spelt out as text.
pub(super) fn excerpt_of_bytes(input: &[u8], span: &Range<usize>) -> Excerpt {
    let start = span.start.min(input.len());
    let (first, last) = (start.saturating_sub(CONTEXT + 1), input.len().min(start + CONTEXT + 1));
    let spelt = |bytes: &[u8]| {
        let spell = |&byte: &u8| match byte {
            b' '..=b'~' | b'\t' | b'\r' | b'\n' => String::from(char::from(byte)),
            _ => format!("\\x{byte:02x}"),
        };
        bytes.iter().map(spell).collect::<String>()
    };
    let [start, end] = [start, span.end.clamp(start, last)].map(|at| spelt(&input[first..at]).len());
    excerpt(&spelt(&input[first..last]), &(start..end))
}

/// Appends a character in a form whose width is the same on every terminal.
fn show(character: char, shown: &mut String) {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\t' => shown.push_str(TAB),
        '\0'..' ' => shown.extend(char::from_u32(CONTROL_PICTURES + u32::from(character))),
        '\u{a0}' | '\u{3000}' => shown.push(character),
        _ if is_invisible(character) => shown.push(char::REPLACEMENT_CHARACTER),
        _ => shown.push(character),
    }
}
