//! Byte offsets to lines and columns.

use crate::lexer::BOM;
use crate::tables::Tables;
use crate::token::slice;
use alloc::{vec, vec::Vec};
use core::{fmt, ops::Range};
use grammar_tables::Encoding;

/// The bytes between two remembered positions, and so the most that one look-up reads again.
const STRIDE: usize = 16 * BLOCK;

/// The bytes that are counted at a time. Their sum fits in a byte, so the loop becomes vector instructions, which
/// take all but the last in whole registers.
const BLOCK: usize = 225;

/// A line and a column, both from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// LF, CRLF and a lone CR each end a line.
    pub line: usize,
    /// In characters.
    pub column: usize,
}

impl Position {
    /// That of the first byte.
    pub(crate) const FIRST: Self = Self { line: 1, column: 1 };

    /// The same place in a longer text, where this one's text starts at `origin`.
    pub(crate) fn counted_from(self, origin: Self) -> Self {
        let column = if self.line == 1 { origin.column.saturating_add(self.column - 1) } else { self.column };
        Self { line: origin.line.saturating_add(self.line - 1), column }
    }

    /// That of the byte after `span`, if this is that of its first.
    #[inline(always)]
    pub(crate) fn after(self, text: &[u8], Range { mut start, end }: Range<usize>, encoding: Encoding) -> Self {
        // `last` is the end of the last block in which a line ends.
        let (Position { mut line, mut column }, mut at, mut last) = (self, start, None);
        while at < end {
            let next = end.min(at + BLOCK);
            let count = count_line_ends(text, at, next);
            if count > 0 {
                (line, last) = (line.saturating_add(count), Some(next));
            }
            at = next;
        }
        if let Some(after) = last {
            (column, start) = (1, after);
            while !ends_line_at(text, start - 1) {
                start -= 1;
            }
        }
        for block in slice(text, start, end).chunks(BLOCK - 1) {
            let count = block.iter().fold(0, |count, &byte| count + u8::from(encoding.starts_character(byte)));
            column = column.saturating_add(count.into());
        }
        Position { line, column }
    }
}

/// Finds any number of positions, in any order, in time linear in the text and their number.
pub struct Locator<'i> {
    /// The text after the byte-order mark.
    text: &'i [u8],
    encoding: Encoding,
    bom_length: usize,
    /// The position of every `STRIDE`th byte, as far as has been asked.
    milestones: Vec<Position>,
    /// The byte at which the last walk ended, and its position.
    latest: (usize, Position),
}

impl<'i> Locator<'i> {
    /// Reads nothing yet.
    pub fn new(tables: &Tables, text: &'i [u8]) -> Self {
        Self::after(tables.lexer.bom_length(text), text, tables.lexer.tables.encoding())
    }

    fn after(bom_length: usize, text: &'i [u8], encoding: Encoding) -> Self {
        let first = Position::FIRST;
        Self {
            text: slice(text, bom_length, text.len()),
            encoding,
            bom_length,
            milestones: vec![first],
            latest: (0, first),
        }
    }

    /// The position of the byte at `offset`.
    #[inline(never)]
    pub fn position(&mut self, offset: usize) -> Position {
        let offset = self.clamp(offset);
        while self.milestones.len() <= offset / STRIDE {
            let position = self.walk(self.milestones.len() - 1, self.milestones.len() * STRIDE);
            self.milestones.push(position);
        }
        self.walk(offset / STRIDE, offset)
    }

    /// Goes on to the byte `end` from a milestone, or from where the last walk ended if that is on the way.
    #[inline(never)]
    fn walk(&mut self, milestone: usize, end: usize) -> Position {
        if !(milestone * STRIDE..=end).contains(&self.latest.0) {
            self.latest = (milestone * STRIDE, self.milestones[milestone]);
        }
        self.latest = (end, self.latest.1.after(self.text, self.latest.0..end, self.encoding));
        self.latest.1
    }

    /// The byte of `text` for an offset in the whole input.
    #[inline(always)]
    fn clamp(&self, offset: usize) -> usize {
        offset.saturating_sub(self.bom_length).min(self.text.len())
    }
}

/// Gives the line and the column of any byte of a text, as an [`Error`](crate::Error) counts them.
///
/// Both start at 1. LF, CRLF and a lone CR each end a line. Columns count characters, but no byte-order mark.
///
/// ```
/// let lines = grammar_runtime::Lines::new("tea\r\ncafé noir");
/// assert_eq!(lines.line_column(0), (1, 1));
/// assert_eq!(lines.line_column(11), (2, 6));
/// ```
pub struct Lines<'t>(Locator<'t>);

impl<'t> Lines<'t> {
    /// Reads all of `text` once.
    pub fn new(text: &'t str) -> Self {
        Self::of(Locator::after(if text.starts_with(BOM) { BOM.len() } else { 0 }, text.as_bytes(), Encoding::Utf8))
    }

    /// The same for the input of a grammar with `#![bytes]`, whose columns count bytes.
    pub fn of_bytes(bytes: &'t [u8]) -> Self {
        Self::of(Locator::after(0, bytes, Encoding::Bytes))
    }

    fn of(mut locator: Locator<'t>) -> Self {
        locator.position(usize::MAX);
        Self(locator)
    }

    /// Those of the byte at `offset`, or past the end of the text, those of its end. It reads at most 4 kB, however long
    /// the text and the line are.
    pub fn line_column(&self, offset: usize) -> (usize, usize) {
        let offset = self.0.clamp(offset);
        let milestone = offset / STRIDE;
        let Position { line, column } =
            self.0.milestones[milestone].after(self.0.text, milestone * STRIDE..offset, self.0.encoding);
        (line, column)
    }
}

impl fmt::Debug for Lines<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Lines").finish_non_exhaustive()
    }
}

/// How many lines end in the bytes `start..end`, of which there are from one to [`BLOCK`].
fn count_line_ends(bytes: &[u8], start: usize, end: usize) -> usize {
    // The last byte may have none after it.
    let (block, mut count) = (&bytes[start..end], u8::from(ends_line_at(bytes, end - 1)));
    for (&byte, &next) in block.iter().zip(&block[1..]) {
        count += u8::from(ends_line(byte, next));
    }
    count.into()
}

#[inline(never)]
fn ends_line_at(bytes: &[u8], at: usize) -> bool {
    ends_line(bytes[at], bytes.get(at + 1).copied().unwrap_or(0))
}

/// Whether `byte` is the last of a line. It has no branch, so that many bytes can be asked at once.
#[inline(always)]
fn ends_line(byte: u8, next: u8) -> bool {
    (byte == b'\n') | ((byte == b'\r') & (next != b'\n'))
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}
