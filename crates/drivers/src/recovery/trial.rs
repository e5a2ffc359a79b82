//! Edits that are only tried. They add to the recognizer's stacks, and change nothing else.

use super::edit::Edit;
use super::lookahead::Point;
use super::parse::Parse;
use crate::guide::Reindent;
use alloc::vec::Vec;
use grammar_tables::{END, TokenKind};

impl Parse<'_, '_> {
    /// The next token after `point`.
    #[inline]
    pub fn peek(&mut self, point: &Point) -> TokenKind {
        self.input.next(&mut self.recognizer, point).0
    }

    /// The parse after the next token, or else that token.
    #[inline]
    pub fn kept(&mut self, point: &Point) -> Result<Point, TokenKind> {
        let (token, cursor) = self.input.next(&mut self.recognizer, point);
        self.recognizer.advance(point.frontier, token).map(|frontier| Point { frontier, cursor }).ok_or(token)
    }

    /// The parse without the next token, and that token.
    #[inline]
    pub fn passed(&mut self, point: &Point, fills_line: bool) -> (Point, TokenKind) {
        let (token, after) = self.input.next(&mut self.recognizer, point);
        (Point { cursor: self.input.deleted(point.cursor, token, after, fills_line), ..*point }, token)
    }

    /// The parse after `edit` and the penalty for it, if it fits.
    #[inline]
    pub fn edited(&mut self, point: &Point, edit: Edit) -> Option<(Point, u32)> {
        let next = match edit {
            Edit::Keep => self.kept(point).ok()?,
            Edit::Delete => match self.passed(point, false) {
                (_, token) if token == END || self.input.is_indentation(token) => return None,
                // Where line breaks are tokens, losing one runs a good line into a bad one.
                (next, token) if self.is_line_end(token, next) => return Some((next, 8)),
                (next, _) => next,
            },
            Edit::Insert(token) => {
                let frontier = self.recognizer.advance(point.frontier, token)?;
                Point { frontier, cursor: self.input.inserted(point.cursor, token) }
            }
            Edit::Cut { end, is_line } => Point { cursor: self.input.cut(point.cursor, end, is_line)?, ..*point },
            Edit::Reindent(how) => {
                let (cursor, penalty) = self.input.scanner.guide.as_mut()?.reindented(point.cursor, how)?;
                return Some((Point { cursor, ..*point }, penalty));
            }
        };
        Some((next, edit.penalty(&self.tables.grammar)))
    }

    fn is_line_end(&self, token: TokenKind, after: Point) -> bool {
        let is_made = self.tables.grammar.is_insertable(token) && !self.tables.grammar.has_text(token);
        is_made || self.sentence.text[..after.cursor.offset].ends_with(b"\n")
    }

    /// The parse at `point` after all of `edits`, if they fit.
    pub fn edited_by(&mut self, point: Point, edits: &[Edit]) -> Option<Point> {
        edits.iter().try_fold(point, |point, &edit| Some(self.edited(&point, edit)?.0))
    }

    /// The same from `back` tokens before the error.
    pub fn after(&mut self, back: usize, edits: &[Edit]) -> Option<Point> {
        self.edited_by(self.point_before(back), edits)
    }

    /// The other indentations that the line at `point` could have, if one starts there.
    pub fn reindents(&mut self, point: &Point) -> Vec<Edit> {
        let Some(guide) = &mut self.input.scanner.guide else { return Vec::new() };
        Reindent::all().take_while(|&how| guide.reindented(point.cursor, how).is_some()).map(Edit::Reindent).collect()
    }
}
