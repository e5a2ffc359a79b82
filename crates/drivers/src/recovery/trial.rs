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
                (next, _) => next,
            },
            Edit::Insert(token) => {
                let frontier = self.recognizer.advance(point.frontier, token)?;
                Point { frontier, cursor: self.input.inserted(point.cursor, token) }
            }
            Edit::Reindent(how) => {
                let (cursor, penalty) = self.input.scanner.guide.as_mut()?.reindented(point.cursor, how)?;
                return Some((Point { cursor, ..*point }, penalty));
            }
        };
        Some((next, edit.penalty(&self.tables.grammar)))
    }

    /// The other indentations that the line at `point` could have, if one starts there.
    pub fn reindents(&mut self, point: &Point) -> Vec<Edit> {
        let Some(guide) = &mut self.input.scanner.guide else { return Vec::new() };
        Reindent::all().take_while(|&how| guide.reindented(point.cursor, how).is_some()).map(Edit::Reindent).collect()
    }
}
