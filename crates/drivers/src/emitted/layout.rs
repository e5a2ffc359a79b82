//! `layout` for a text that is read once and never repaired. That of `guide` can go back, and ask the parser.

use crate::lexer::indentation;
use crate::token::Token;
use alloc::vec::Vec;
use core::mem::take;
use core::ops::Range;
use grammar_tables::guide::{GuideTables, Trait};
use grammar_tables::{END, INVALID, NONE, TokenKind};

pub(super) struct Layout {
    /// Whether the innermost open pair is one of `not_within`.
    pub hides_lines: bool,
    /// The bytes of the last gap that was read.
    pub gap: Range<usize>,
    /// The openers of the pairs that are open.
    brackets: Vec<TokenKind>,
    /// The indentation of each open level but the outermost, as bytes of the text.
    levels: Vec<Range<usize>>,
    /// Whether any indentation so far has had a tab. If not, widths tell all.
    has_tabs: bool,
    // What the gap has yet to give, in order.
    has_newline: bool,
    dedents: usize,
    /// An indent, or `INVALID` for a line that matches no level.
    line_start: Option<TokenKind>,
}

impl Layout {
    /// That before any text. As a constant, it is written in place.
    pub const START: Self = Self {
        hides_lines: false,
        gap: 0..0,
        brackets: Vec::new(),
        levels: Vec::new(),
        has_tabs: false,
        has_newline: false,
        dedents: 0,
        line_start: None,
    };

    #[inline(never)]
    pub fn pass_bracket(&mut self, guide: &GuideTables, token: TokenKind) {
        let closers = |opener: TokenKind| guide.closers.get(opener.into());
        if !self.brackets.last().is_some_and(|&top| closers(top).iter().any(|closer| closer == u32::from(token))) {
            self.brackets.extend((!closers(token).is_empty()).then_some(token));
        } else {
            self.brackets.pop();
        }
        self.hides_lines = guide.has(self.brackets.last().copied().unwrap_or(END), Trait::HidesLines);
    }

    /// Works out the tokens of the `gap` after a token of this `kind`. `skipped` ends with the gap's skips, less blanks.
    #[inline]
    pub fn read_gap(
        &mut self,
        guide: &GuideTables,
        (text, bom_length): (&[u8], usize),
        kind: Option<TokenKind>,
        gap: Range<usize>,
        skipped: &[Token],
    ) {
        let is_at_end = gap.end == text.len();
        // Nearly every gap that comes here ends in a line break and spaces.
        let spaces = gap.end - text[gap.clone()].iter().rev().take_while(|&&byte| byte == b' ').count();
        let is_plain = spaces > gap.start
            && text[spaces - 1] == b'\n'
            && skipped.last().is_none_or(|last| !guide.has(last.kind, Trait::JoinsLines));
        let (has_break, line) = if is_plain { (true, gap.end) } else { last_line(guide, text, gap.clone(), skipped) };
        let ends_line = (has_break || is_at_end) && !self.hides_lines;
        self.has_newline = ends_line && kind.is_some_and(|kind| guide.has(kind, Trait::EndsLine));
        self.gap = gap;
        if is_at_end {
            self.dedents = take(&mut self.levels).len();
        } else if guide.indent != NONE
            && (self.has_newline || kind.is_none_or(|kind| ends_line && u32::from(kind) == guide.newline))
        {
            let line = if is_plain { spaces..line } else { indentation(text, bom_length, line) };
            self.has_tabs |= !is_plain && text[line.clone()].contains(&b'\t');
            self.compare(guide, text, line);
        }
    }

    #[inline]
    fn compare(&mut self, guide: &GuideTables, text: &[u8], line: Range<usize>) {
        // Each level starts with the one around it, so the innermost tells what they all look like.
        let innermost = self.levels.last().map_or(&[][..], |level| &text[level.clone()]);
        let agrees = !self.has_tabs || text[line.clone()].iter().zip(innermost).all(|(own, open)| own == open);
        if agrees && line.len() > innermost.len() {
            self.levels.push(line);
            self.line_start = Some(guide.indent as TokenKind);
            return;
        }
        while self.levels.pop_if(|level| level.len() > line.len()).is_some() {
            self.dedents += 1;
        }
        if !agrees || self.levels.last().map_or(0, Range::len) != line.len() {
            (self.dedents, self.line_start) = (0, Some(INVALID));
        }
    }

    /// The next token that the gap gives.
    #[inline]
    pub fn make(&mut self, guide: &GuideTables) -> Option<Token> {
        let (kind, at) = if take(&mut self.has_newline) {
            (guide.newline as TokenKind, self.gap.start)
        } else if self.dedents > 0 {
            self.dedents -= 1;
            (guide.dedent as TokenKind, self.gap.start)
        } else {
            (self.line_start.take()?, self.gap.end)
        };
        Some(Token { kind, start: at, end: at })
    }
}

/// Whether `gap` has a line break that counts, and a byte of the line whose indentation the token after it has.
#[inline]
fn last_line(guide: &GuideTables, text: &[u8], mut gap: Range<usize>, skipped: &[Token]) -> (bool, usize) {
    let has_break = |bytes: Range<usize>| text[bytes].iter().rev().any(|byte| matches!(byte, b'\r' | b'\n'));
    let (start, mut line) = (gap.start, gap.end);
    for joint in
        skipped.iter().rev().take_while(|it| it.start >= start).filter(|it| guide.has(it.kind, Trait::JoinsLines))
    {
        if has_break(joint.end..gap.end) {
            return (true, line);
        } else if matches!(text[..joint.start], [.., b' ' | b'\t']) {
            line = joint.start;
        }
        gap.end = joint.start;
    }
    (has_break(gap), line)
}
