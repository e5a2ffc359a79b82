//! The lines of a text. Nothing here reads far, so a text on one line costs no more than another.

use core::ops::Range;

/// The most bytes that are read to find either end of a line.
const LONGEST_LINE: usize = 400;

/// How many columns a tab counts for.
const TAB_WIDTH: usize = 8;

pub(super) fn is_break(byte: &u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

/// Whether the bytes `from..to` hold a line break, or are too many for one line.
pub(super) fn breaks_between(text: &[u8], from: usize, to: usize) -> bool {
    from < to && (to - from > LONGEST_LINE || text[from..to].iter().any(is_break))
}

/// The line of the byte `at`, without its break, unless it is very long.
pub(super) fn line(text: &[u8], at: usize) -> Option<Range<usize>> {
    let rest = &text[at..];
    let length =
        rest.iter().take(LONGEST_LINE).position(is_break).or((rest.len() <= LONGEST_LINE).then_some(rest.len()))?;
    Some(line_start(text, at)?..at + length)
}

fn line_start(text: &[u8], at: usize) -> Option<usize> {
    let length = text[..at].iter().rev().take(LONGEST_LINE).position(is_break);
    length.map(|length| at - length).or((at <= LONGEST_LINE).then_some(0))
}

/// How far the line of the byte `at` is indented, unless it is very long.
pub(super) fn indentation(text: &[u8], at: usize) -> Option<usize> {
    let blanks = text[line_start(text, at)?..at].iter().take_while(|byte| matches!(byte, b' ' | b'\t'));
    Some(blanks.fold(0, |width, &byte| if byte == b' ' { width + 1 } else { (width / TAB_WIDTH + 1) * TAB_WIDTH }))
}
