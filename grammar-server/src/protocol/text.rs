//! A text, and the way between its bytes and the protocol's positions.

use lsp_types::{Position, TextEdit};
use std::ops::Range;

/// A text whose lines end in LF, CRLF or CR, and whose columns count UTF-16 units. Each look-up is logarithmic, also on
/// one very long line.
pub struct Text {
    content: String,
    line_starts: Vec<usize>,
    /// The start of the text, and the end of each character that is not ASCII: in bytes, and in UTF-16 units.
    anchors: Vec<(usize, usize)>,
}

impl Text {
    pub fn new(content: String) -> Text {
        let (mut line_starts, mut anchors, bytes) = (vec![0], vec![(0, 0)], content.as_bytes());
        let mut surplus = 0;
        for (at, &byte) in bytes.iter().enumerate() {
            match byte {
                b'\r' if bytes.get(at + 1) == Some(&b'\n') => {}
                b'\n' | b'\r' => line_starts.push(at + 1),
                0xC0.. => {
                    let length = byte.leading_ones() as usize;
                    surplus += length - if length == 4 { 2 } else { 1 };
                    anchors.push((at + length, at + length - surplus));
                }
                _ => {}
            }
        }
        Text { content, line_starts, anchors }
    }

    pub fn as_str(&self) -> &str {
        &self.content
    }

    /// The line of the byte at `offset`, from 0.
    pub fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }

    /// The bytes of a line, without its line break.
    pub fn line(&self, line: usize) -> Range<usize> {
        let (start, next) = (self.line_starts[line], self.line_starts.get(line + 1));
        start..start + self.content[start..*next.unwrap_or(&self.content.len())].trim_end_matches(['\r', '\n']).len()
    }

    /// The spaces and tabs that open the line of `offset`.
    pub fn indentation(&self, offset: usize) -> &str {
        let line = &self.content[self.line(self.line_of(offset))];
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }

    /// The position of the character that holds the byte at `offset`, or else of the end.
    pub fn position(&self, offset: usize) -> Position {
        let offset = self.boundary(offset);
        let line = self.line_of(offset);
        let Range { start, end } = self.line(line);
        Position::new(line as u32, (self.units_before(offset.min(end)) - self.units_before(start)) as u32)
    }

    pub fn range(&self, span: Range<usize>) -> lsp_types::Range {
        lsp_types::Range::new(self.position(span.start), self.position(span.end.max(span.start)))
    }

    /// The byte at `position`, unless there is no such line. A column past the end of a line means that end.
    pub fn offset(&self, position: Position) -> Option<usize> {
        let line = position.line as usize;
        if line >= self.line_starts.len() {
            // Editors name the end so even where the last line has no line break.
            return (line == self.line_starts.len() && position.character == 0).then_some(self.content.len());
        }
        let Range { start, end } = self.line(line);
        let units = self.units_before(start).saturating_add(position.character as usize);
        let (bytes, known) = self.anchors[self.anchors.partition_point(|anchor| anchor.1 <= units) - 1];
        Some(self.boundary(bytes.saturating_add(units - known).min(end)))
    }

    /// The bytes of `range`, unless it is backwards or outside the text.
    pub fn span(&self, range: lsp_types::Range) -> Option<Range<usize>> {
        Some(self.offset(range.start)?..self.offset(range.end)?).filter(|span| span.start <= span.end)
    }

    /// The edit that writes `new` in place of `span`.
    pub fn edit(&self, span: Range<usize>, new: &str) -> TextEdit {
        TextEdit::new(self.range(span), new.to_owned())
    }

    /// The text with `new` in place of `span`.
    pub fn replaced(&self, span: Range<usize>, new: &str) -> String {
        [&self.content[..span.start], new, &self.content[span.end..]].concat()
    }

    fn units_before(&self, offset: usize) -> usize {
        let (bytes, units) = self.anchors[self.anchors.partition_point(|anchor| anchor.0 <= offset) - 1];
        units + (offset - bytes)
    }

    fn boundary(&self, offset: usize) -> usize {
        (0..=offset.min(self.content.len())).rfind(|&at| self.content.is_char_boundary(at)).unwrap_or(0)
    }
}
