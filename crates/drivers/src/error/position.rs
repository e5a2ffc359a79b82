//! Byte offsets to lines and columns.

use crate::tables::Tables;
use alloc::{vec, vec::Vec};
use core::fmt;

/// The bytes between two remembered positions, and so the most that one look-up reads again.
const STRIDE: usize = 256;

/// A line and a column, both from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// LF, CRLF and a lone CR each end a line.
    pub line: usize,
    /// In characters.
    pub column: usize,
}

/// Finds any number of positions, in any order, in time linear in the text and their number.
pub struct Locator<'i> {
    /// The text after the byte-order mark.
    bytes: &'i [u8],
    bom_length: usize,
    /// The position of every `STRIDE`th byte, as far as has been asked.
    milestones: Vec<Position>,
}

impl<'i> Locator<'i> {
    /// Reads nothing yet.
    pub fn new(tables: &Tables, text: &'i str) -> Self {
        let bom_length = tables.lexer.bom_length(text);
        Self { bytes: &text.as_bytes()[bom_length..], bom_length, milestones: vec![Position { line: 1, column: 1 }] }
    }

    /// The position of the byte at `offset`.
    pub fn position(&mut self, offset: usize) -> Position {
        let offset = offset.saturating_sub(self.bom_length).min(self.bytes.len());
        while self.milestones.len() <= offset / STRIDE {
            let last = self.milestones.len() - 1;
            self.milestones.push(self.walk(last, (last + 1) * STRIDE));
        }
        self.walk(offset / STRIDE, offset)
    }

    fn walk(&self, milestone: usize, end: usize) -> Position {
        let (mut position, start) = (self.milestones[milestone], milestone * STRIDE);
        for (at, &byte) in (start..).zip(&self.bytes[start..end]) {
            match byte {
                b' '..0x80 => position.column += 1,
                b'\r' if self.bytes.get(at + 1) == Some(&b'\n') => position.column += 1,
                b'\r' | b'\n' => position = Position { line: position.line + 1, column: 1 },
                0x80..0xc0 => {}
                _ => position.column += 1,
            }
        }
        position
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}
