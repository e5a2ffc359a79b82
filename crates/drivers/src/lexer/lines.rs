//! Where lines start, and what opens them.

use core::ops::Range;

/// Whether the byte at `at` comes right after a line break.
#[inline]
pub fn starts_line(text: &[u8], at: usize) -> bool {
    match text.split_at(at) {
        ([.., b'\r'], rest) => rest.first() != Some(&b'\n'),
        (before, _) => before.last() == Some(&b'\n'),
    }
}

/// The spaces and tabs that open the line of the byte `at`, after the last form feed among them. No line starts before
/// `first_offset`.
pub(crate) fn indentation(text: &[u8], first_offset: usize, at: usize) -> Range<usize> {
    let before = &text[..at];
    let line = before.iter().rposition(|byte| matches!(byte, b'\r' | b'\n')).map_or(first_offset.min(at), |it| it + 1);
    let end = line + before[line..].iter().take_while(|byte| matches!(byte, b' ' | b'\t' | b'\x0c')).count();
    before[line..end].iter().rposition(|&byte| byte == b'\x0c').map_or(line, |feed| line + feed + 1)..end
}
