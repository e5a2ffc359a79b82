//! The next token of a guided lexer, for a parser that can be asked.

use super::levels::{Comparison, Level, Levels, Margin, Margins};
use super::stacks::Stacks;
use crate::input::{Cursor, Input, Line, Modes};
use crate::lexer::{Lexer, Memo, indentation};
use crate::lr::Expect;
use crate::token::Token;
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::grammar::GrammarTables;
use grammar_tables::guide::{GuideTables, Trait};
use grammar_tables::lexer::{DfaState, ModeSwitch};
use grammar_tables::{END, MISALIGNED, NONE, TokenKind};

/// A skip of more bytes than this is worth remembering, and so many are.
const LONG: usize = 1024;
const LONG_SKIPS: usize = 8;

/// A guided lexer, for one input. It leaves a token that has tests as the lexer found it.
pub(crate) struct Lexing<'a> {
    pub tables: GuideTables<'a>,
    pub modes: Modes,
    pub input: Input<'a, 'a>,
    /// The skipped text before the last token given.
    pub(super) gap: Vec<Token>,
    pub memo: Memo,
    /// The latest long skips that are the same for any parser, each with its mode. The trials of recovery pass them often.
    long_skips: Vec<(DfaState, Token)>,
    pub(super) levels: Levels,
    margins: Margins,
    /// The openers of the pairs that are open, on an `END`.
    brackets: Stacks<TokenKind>,
    pub lexer: &'a Lexer<'a>,
    pub grammar: &'a GrammarTables<'a>,
    /// Where the grammar's own lexer starts, which with an `extern` one is never.
    first_offset: usize,
}

/// What a [`Lexing`] knows, without its text.
pub(crate) struct Suspended {
    modes: Modes,
    levels: Levels,
    margins: Margins,
    brackets: Stacks<TokenKind>,
    first_offset: usize,
}

/// The next token of the text.
#[derive(Clone, Copy)]
pub(super) struct Ahead {
    pub token: Token,
    /// The cursor after the skipped text before it.
    pub cursor: Cursor,
    /// Whether that text has a line break that `layout` sees.
    pub has_break: bool,
    /// A byte of the line whose indentation it has. Of joined lines, that is the first with any, as in Python.
    pub line: usize,
}

impl<'a> Lexing<'a> {
    pub fn new(lexer: &'a Lexer<'a>, grammar: &'a GrammarTables<'a>, input: Input<'a, 'a>) -> Self {
        let start = Suspended {
            modes: Modes::default(),
            levels: Levels::new(Level::default()),
            margins: Margins::default(),
            brackets: Stacks::new(END),
            first_offset: input.external.map_or_else(|| lexer.first_offset(input.text), |_| usize::MAX),
        };
        Self::resume(lexer, grammar, input, start)
    }

    /// Goes on in an `input` that starts with the one that it had.
    #[inline]
    pub fn resume(
        lexer: &'a Lexer<'a>,
        grammar: &'a GrammarTables<'a>,
        input: Input<'a, 'a>,
        known: Suspended,
    ) -> Self {
        let Suspended { modes, levels, margins, brackets, first_offset } = known;
        let (tables, gap, memo) = (lexer.guide(), Vec::new(), Memo::default());
        Self {
            tables,
            modes,
            input,
            gap,
            memo,
            long_skips: Vec::new(),
            levels,
            margins,
            brackets,
            lexer,
            grammar,
            first_offset,
        }
    }

    pub fn suspend(self) -> Suspended {
        let Self { modes, levels, margins, brackets, first_offset, .. } = self;
        Suspended { modes, levels, margins, brackets, first_offset }
    }

    /// The token that `parser` is to see after `cursor`, and the cursor after that.
    pub fn next(&mut self, cursor: Cursor, parser: &mut dyn Expect) -> (Token, Cursor) {
        self.gap.clear();
        if cursor.line == Line::Dedenting && self.levels.top(cursor.levels).is_closed {
            return self.dedent(cursor);
        }
        let ahead = self.look_ahead(cursor, parser);
        let (token, mut after) = (ahead.token, ahead.cursor);
        if cursor.line != Line::Ended && !cursor.is_past_end {
            if let Some(made) = self.tables.has_layout().then(|| self.layout(cursor, ahead, parser)).flatten() {
                return made;
            } else if token.kind == END && !parser.can_stand(END) && self.can_end_with_marker(parser) {
                return empty(self.tables.end_marker, Cursor { line: Line::Ended, ..after });
            }
        }
        (after.offset, after.position, after.is_past_end) = (token.end, after.position + 1, token.kind == END);
        self.switch_mode(&mut after, token);
        (token, if token.kind == END { after } else { self.passed(after, token.kind) })
    }

    /// Lexes the skipped text from `cursor` on, which it keeps as the gap, and the token after that.
    #[inline]
    pub(super) fn look_ahead(&mut self, mut cursor: Cursor, parser: &mut dyn Expect) -> Ahead {
        let (mut has_break, mut joint) = (false, None);
        loop {
            let token = self.lex(cursor, parser);
            if !self.grammar.is_skipped(token.kind) {
                return Ahead { token, cursor, has_break, line: joint.unwrap_or(token.start) };
            }
            if self.tables.has(token.kind, Trait::JoinsLines) {
                let is_indented = matches!(self.input.text[..token.start], [.., b' ' | b'\t']);
                joint = joint.or(is_indented.then_some(token.start));
            } else if (!has_break || joint.is_some())
                && self.tables.has_layout()
                && token.text(self.input.text).iter().any(|byte| matches!(byte, b'\r' | b'\n'))
            {
                (has_break, joint) = (true, None);
            }
            self.gap.push(token);
            cursor.offset = token.end;
            self.switch_mode(&mut cursor, token);
        }
    }

    /// What starts at `cursor`, which may be skipped text.
    #[inline]
    pub fn lex(&mut self, cursor: Cursor, parser: &mut dyn Expect) -> Token {
        let (text, start, tables) = (self.input.text, cursor.offset, &self.tables);
        let (kind, end) = if start < self.first_offset {
            self.input.not_lexed(self.first_offset, start, cursor.position)
        } else if let Some(&(_, token)) = self.long_skips.iter().find(|it| it.1.start == start && it.0 == cursor.mode) {
            return token;
        } else if tables.cautions.is_empty() {
            self.lexer.lex(self.first_state(cursor.mode, start), &mut self.memo, text, start)
        } else {
            let (state, can_stand) =
                (self.first_state(cursor.mode, start), &mut |kind| can_stand(tables, parser, kind));
            self.lexer.lex_in_context(tables, state, &mut self.memo, (text, start), can_stand)
        };
        if end - start > LONG && self.grammar.is_skipped(kind) && start >= self.first_offset && end < text.len() {
            self.remember(cursor.mode, Token { kind, start, end });
        }
        Token { kind, start, end }
    }

    #[cold]
    fn remember(&mut self, mode: DfaState, token: Token) {
        let (state, place, mut has_asked) =
            (self.first_state(mode, token.start), (self.input.text, token.start), false);
        if !self.tables.cautions.is_empty() {
            self.lexer.lex_in_context(&self.tables, state, &mut self.memo, place, &mut |_| {
                has_asked = true;
                false
            });
        }
        if !has_asked {
            self.long_skips.truncate(LONG_SKIPS - 1);
            self.long_skips.insert(0, (mode, token));
        }
    }

    /// The state from which the token at `start` is lexed in `mode`.
    #[inline]
    pub fn first_state(&self, mode: DfaState, start: usize) -> DfaState {
        self.lexer.first_state(&self.tables, mode, self.input.text, start)
    }

    #[inline]
    pub fn switch_mode(&mut self, cursor: &mut Cursor, token: Token) {
        if !matches!(self.lexer.tables.switch(token.kind), ModeSwitch::Stay) {
            (cursor.mode, cursor.frame) = self.modes.switch(&self.lexer.tables, cursor.mode, cursor.frame, token);
        }
    }

    fn can_end_with_marker(&self, parser: &mut dyn Expect) -> bool {
        self.tables.end_marker != NONE && parser.can_end_with(self.tables.end_marker as TokenKind)
    }

    /// `cursor` with what `token` does to the line and the brackets.
    #[inline]
    pub(super) fn passed(&mut self, mut cursor: Cursor, token: TokenKind) -> Cursor {
        cursor.line = match self.tables.has(token, Trait::EndsLine) {
            true => Line::Complete,
            false if u32::from(token) == self.tables.newline => Line::Terminated,
            false => Line::Open,
        };
        if self.tables.has(token, Trait::Bracket) {
            let closers = |opener: TokenKind| self.tables.closers.get(opener.into());
            if closers(self.brackets.top(cursor.brackets)).iter().any(|closer| closer == u32::from(token)) {
                cursor.brackets = self.brackets.popped(cursor.brackets).unwrap_or(cursor.brackets);
            } else if !closers(token).is_empty() {
                cursor.brackets = self.brackets.pushed(cursor.brackets, token);
            }
        }
        cursor
    }

    /// The token that `layout` makes between `cursor` and the next of the text, if it makes any more.
    #[inline]
    fn layout(&mut self, cursor: Cursor, ahead: Ahead, parser: &mut dyn Expect) -> Option<(Token, Cursor)> {
        let (tables, is_at_end) = (&self.tables, ahead.token.kind == END);
        let (is_line_end, newline) = (ahead.has_break || is_at_end, tables.newline as TokenKind);
        let counts = || !tables.has(self.brackets.top(cursor.brackets), Trait::HidesLines);
        if matches!(cursor.line, Line::Complete | Line::Open | Line::Terminated)
            && (is_line_end || tables.has(ahead.token.kind, Trait::NeedsNoBreak))
            && counts()
        {
            let is_due = cursor.line == Line::Complete && is_line_end;
            let is_stuck = |parser: &mut dyn Expect| {
                !(can_stand(tables, parser, ahead.token.kind) || is_at_end && self.can_end_with_marker(parser))
            };
            if is_due && !tables.is_newline_contextual
                || (is_due || tables.has_when_stuck && is_stuck(parser)) && parser.can_stand(newline)
            {
                self.gap.clear();
                let line = if is_line_end { Line::Starting } else { Line::Settled };
                return Some(empty(tables.newline, Cursor { line, ..cursor }));
            }
        }
        match cursor.line {
            _ if tables.indent == NONE => None,
            Line::Indenting => Some(self.indent(ahead, self.levels.top(cursor.levels).assumed_inside())),
            _ if is_at_end => {
                let count = self.levels.downwards(cursor.levels).count() - 1;
                let levels = self.levels.left(cursor.levels, count, |level| level);
                (count > 0).then(|| self.dedent(Cursor { levels, ..cursor }))
            }
            Line::Starting => self.compare(cursor, ahead, parser),
            Line::Terminated if ahead.has_break && counts() => self.compare(cursor, ahead, parser),
            _ => None,
        }
    }

    /// The token that the indentation of the next line makes. There is none if it is that of the innermost level.
    fn compare(&mut self, cursor: Cursor, ahead: Ahead, parser: &mut dyn Expect) -> Option<(Token, Cursor)> {
        let (margin, indent) = (self.margin(ahead.line), self.tables.indent as TokenKind);
        match self.levels.compare(cursor.levels, self.input.text, margin, || parser.can_stand(indent)) {
            Comparison::Deeper => Some(self.indent(ahead, Level::of(margin))),
            Comparison::Misaligned => Some(empty(MISALIGNED.into(), Cursor { line: Line::Settled, ..ahead.cursor })),
            Comparison::Level(count) => {
                let levels = self.levels.left(cursor.levels, count, |_| Level::of(margin));
                // The levels also change where a line shows the width of a repaired one. No dedent is then due.
                (levels != cursor.levels).then(|| self.next(Cursor { levels, line: Line::Dedenting, ..cursor }, parser))
            }
        }
    }

    /// An indent stands at the start of its line's first token.
    fn indent(&mut self, ahead: Ahead, level: Level) -> (Token, Cursor) {
        let levels = self.levels.pushed(ahead.cursor.levels, level);
        empty(self.tables.indent, Cursor { levels, line: Line::Settled, ..ahead.cursor })
    }

    /// A dedent stands at the end of the last token, so that no block ends in blank lines and comments.
    fn dedent(&mut self, cursor: Cursor) -> (Token, Cursor) {
        self.gap.clear();
        let levels = self.levels.popped(cursor.levels).unwrap_or(cursor.levels);
        empty(self.tables.dedent, Cursor { levels, line: Line::Dedenting, ..cursor })
    }

    /// The bytes of the indentation of the line that holds the byte `at`.
    pub(super) fn indentation(&self, at: usize) -> Range<usize> {
        indentation(self.input.text, self.lexer.bom_length(self.input.text), at)
    }

    /// The same, as a level keeps it.
    pub(super) fn margin(&mut self, at: usize) -> Margin {
        self.margins.intern(self.input.text, self.indentation(at))
    }

    /// Whether `token` is an indent, a dedent or an indentation that is neither.
    pub(super) fn is_indentation(&self, token: TokenKind) -> bool {
        [self.tables.indent, self.tables.dedent, MISALIGNED.into()].contains(&token.into())
    }
}

/// Whether `token` can stand, as itself or as what a test makes of it.
#[inline]
pub(crate) fn can_stand(tables: &GuideTables, parser: &mut dyn Expect, token: TokenKind) -> bool {
    parser.can_stand(token) || tables.has(token, Trait::Tested) && tables.tested(token).any(|it| parser.can_stand(it))
}

/// A token with no text, and the cursor after it.
fn empty(kind: u32, cursor: Cursor) -> (Token, Cursor) {
    (Token { kind: kind as TokenKind, start: cursor.offset, end: cursor.offset }, cursor)
}
