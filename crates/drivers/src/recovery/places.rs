//! Where the terminals of a parse stand in the lines of its text. The position after the last is that of the next token.

use super::lookahead::Point;
use super::parse::Parse;
use super::text::breaks_between;
use crate::input::{Cursor, Line};
use crate::token::Token;
use grammar_tables::END;

/// The most tokens without text in a row that are looked through.
const MOST_EMPTY: usize = 64;

impl Parse<'_, '_> {
    pub fn token_at(&self, position: usize) -> Token {
        if position == self.taken() { self.next } else { self.sentence.token_at(position) }
    }

    pub fn token_before(&self, back: usize) -> Token {
        self.token_at(self.taken() - back)
    }

    /// Whether the token at `position` is the first of its line that has text.
    pub fn starts_line(&self, position: usize) -> bool {
        let (text, token) = (self.sentence.text, self.token_at(position));
        let last = || (0..position).rev().take(MOST_EMPTY).map(|at| self.token_at(at)).find(|it| it.start < it.end);
        token.start < token.end && last().is_none_or(|last| breaks_between(text, last.end - 1, token.start))
    }

    /// Whether the token before `position` is the last of its line, apart from a token for the line's end.
    pub fn ends_line(&self, position: usize) -> bool {
        let (text, next) = (self.sentence.text, self.token_at(position));
        let last = position.checked_sub(1).map(|at| self.token_at(at)).filter(|it| it.start < it.end);
        let is_line_end = next.start == next.end && next.kind != END && self.input.scanner.guide.is_some();
        last.is_some_and(|last| is_line_end || breaks_between(text, last.end, next.end.min(next.start + 1)))
    }

    /// Whether `layout` has ended the line before the token at `position`, so that its indentation is no mere hint.
    pub fn follows_layout(&self, position: usize) -> bool {
        let has_indentation = self.input.scanner.guide.as_ref().is_some_and(|guide| guide.has_indentation());
        has_indentation && position > 0 && !self.tables.grammar.has_text(self.token_at(position - 1).kind)
    }

    /// `position`, or that of the first of the indents and dedents right before it.
    pub fn before_indentation(&self, position: usize) -> usize {
        position - (0..position).rev().take_while(|&at| self.input.is_indentation(self.token_at(at).kind)).count()
    }

    /// Where the first token of the text from `position` on starts. All after it must have been kept.
    pub fn first_text_from(&mut self, position: usize) -> usize {
        let Point { frontier, cursor } = self.point_before(self.taken() - position);
        let point = Point { frontier, cursor: Cursor { line: Line::Ended, ..cursor } };
        self.input.lex(&mut self.recognizer, &point, &mut |_| {}).0.start
    }
}
