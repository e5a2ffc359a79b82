//! A parse under repair: the terminals taken so far, and the stacks after each.

use super::edit::Edit;
use super::lookahead::{Lookahead, Point};
use crate::diagnosis::{ErrorSite, RUN_UP};
use crate::input::{Cursor, Line};
use crate::lr::gss::NodeId;
use crate::lr::{Frontier, Recognizer};
use crate::sentence::{Sentence, Terminal};
use crate::source::Scanner;
use crate::tables::Tables;
use crate::token::{Token, TokenSource};
use alloc::{vec, vec::Vec};
use grammar_tables::grammar::Bracket;
use grammar_tables::{END, INVALID, TokenKind};

/// A parse that can go back to any earlier terminal.
pub(super) struct Parse<'i, 'a> {
    pub tables: &'a Tables<'i>,
    pub entry: usize,
    pub recognizer: Recognizer<'a>,
    pub input: Lookahead<'i, 'a>,
    /// The tokens that a repair may insert.
    pub insertable: Vec<TokenKind>,
    /// The repaired sentence so far. It has the skipped text before `next`, but not `next` itself.
    pub sentence: Sentence<'i>,
    /// The first token of the input that is not yet kept or deleted.
    pub next: Token,
    /// The cursors before and after `next`.
    pub cursor: Cursor,
    after: Cursor,
    /// The position in the sentence of the skipped text before `next`.
    gap: usize,
    /// How many tokens have been kept since the last edit.
    pub kept: usize,
    /// One before each terminal, and one after the last.
    stages: Vec<Stage>,
}

#[derive(Clone, Copy)]
struct Stage {
    frontier: Frontier,
    /// Where the input stood when the terminal after it was taken.
    cursor: Cursor,
    /// The position among the terminals of the innermost open bracket.
    opener: Option<u32>,
}

impl<'i, 'a> Parse<'i, 'a> {
    pub fn new(mut scanner: Scanner<'i, 'a>) -> Self {
        let (tables, entry, cursor) = (scanner.tables, scanner.entry, scanner.start());
        let (recognizer, frontier) = tables.recognizer(&[tables.lr.start(entry)]);
        let mut parse = Self {
            tables,
            entry,
            recognizer,
            insertable: tables.grammar.tokens().filter(|&token| tables.grammar.is_insertable(token)).collect(),
            sentence: Sentence::new(&scanner.input),
            input: Lookahead::new(scanner),
            next: Token { kind: END, start: 0, end: 0 },
            cursor,
            after: cursor,
            gap: 0,
            kept: 0,
            stages: vec![Stage { frontier, cursor, opener: None }],
        };
        parse.read(parse.point());
        parse
    }

    /// How many terminals have been taken.
    pub fn taken(&self) -> usize {
        self.sentence.terminals.len()
    }

    pub fn frontier(&self) -> Frontier {
        self.frontier_after(self.taken())
    }

    /// Where it stands.
    pub fn point(&self) -> Point {
        Point { frontier: self.frontier(), cursor: self.cursor }
    }

    /// The stacks after the first `count` terminals.
    pub fn frontier_after(&self, count: usize) -> Frontier {
        self.stages[count].frontier
    }

    /// Where it stood `back` tokens ago, all of which must have been kept.
    pub fn point_before(&self, back: usize) -> Point {
        Point { frontier: self.frontier_after(self.taken() - back), cursor: self.cursor_before(back) }
    }

    /// The cursor `back` tokens ago, all of which must have been kept.
    pub fn cursor_before(&self, back: usize) -> Cursor {
        if back == 0 { self.cursor } else { self.stages[self.taken() - back].cursor }
    }

    /// The cursor after the token that is `back` tokens ago.
    pub fn cursor_after(&self, back: usize) -> Cursor {
        if back == 0 { self.after } else { self.cursor_before(back - 1) }
    }

    /// The cursor, with only those brackets and levels open that were after the first `count` terminals.
    pub fn cursor_within(&self, count: usize) -> Cursor {
        let Cursor { brackets, levels, .. } = self.cursor_before(self.taken() - count);
        Cursor { brackets, levels, ..self.cursor }
    }

    /// Whether all that is left is the end of input, with the dedents that it makes.
    pub fn is_at_end(&mut self) -> bool {
        self.input.scanner.blame(self.next, self.after).token.kind == END
    }

    /// Whether the next token says that its line is indented too far, or to no open level.
    pub fn is_at_indentation(&self) -> bool {
        self.input.is_indentation(self.next.kind) && self.after.line == Line::Settled
    }

    /// How many terminals a node of the current stacks stands after.
    pub fn taken_under(&self, node: NodeId) -> usize {
        self.stages.partition_point(|stage| stage.frontier.first <= node) - 1
    }

    /// Where the parse stands, for an error at the next token.
    pub fn site(&self) -> ErrorSite {
        let (Stage { frontier, opener, .. }, terminals) = (self.stages[self.taken()], &self.sentence.terminals);
        let lexed = opener.map(|opener| opener as usize).filter(|&at| terminals[at].from < terminals[at].to);
        let bracket = lexed.map(|at| self.sentence.token_at(at));
        ErrorSite { frontier, found: self.next, cursor: self.after, bracket }
    }

    /// Whether more input could turn the next token, or one before it, into another that fits. All must be kept ones.
    pub fn could_grow_to_fit(&mut self) -> bool {
        let run_up = if self.tables.lr.is_deterministic() { RUN_UP.min(self.kept) } else { self.kept };
        (0..=run_up).rev().any(|back| {
            let (before, frontier) = (self.cursor_before(back), self.frontier_after(self.taken() - back));
            let (token, _) = self.input.lex(&mut self.recognizer, &Point { frontier, cursor: before }, &mut |_| {});
            self.input.scanner.could_grow(before, token, |kind| self.recognizer.takes(frontier, kind))
        })
    }

    /// Takes the next token of the input, if there is one and it fits.
    pub fn keep(&mut self) -> bool {
        let from = self.sentence.tokens.len() as u32;
        let is_kept = self.next.kind != END && self.take(Terminal { kind: self.next.kind, from, to: from + 1 });
        if is_kept {
            self.kept += 1;
            self.sentence.tokens.push(self.next);
            self.read(Point { frontier: self.frontier(), cursor: self.after });
        }
        is_kept
    }

    /// Takes the next line at the level of the one before it, if that has had the same wrong indentation.
    pub fn excuse(&mut self) -> bool {
        let is_wrong = self.is_at_indentation();
        let guide = self.input.scanner.guide.as_mut().filter(|_| is_wrong);
        let Some(how) = guide.and_then(|guide| guide.excuse(self.cursor)) else { return false };
        self.make(Edit::Reindent(how));
        self.kept = 0;
        true
    }

    /// Gives up the next token of the input.
    pub fn pass(&mut self) {
        self.pass_for(self.frontier(), false);
    }

    /// The same, where the token after it is lexed for the stacks of `frontier`.
    fn pass_for(&mut self, frontier: Frontier, fills_line: bool) {
        // One that `layout` has made was never in the text, so no tree shows that it is gone.
        if self.after.position > self.cursor.position {
            self.sentence.tokens.push(self.next);
        }
        let cursor = self.input.deleted(self.cursor, self.next.kind, self.after, fills_line);
        self.read(Point { frontier, cursor });
    }

    /// Takes a terminal with no text. It stands right after the last one, or else right before the next token.
    pub fn take_nothing(&mut self, kind: TokenKind) {
        let at = self.sentence.terminals.last().map_or(self.sentence.tokens.len() as u32, |last| last.to);
        self.take(Terminal { kind, from: at, to: at });
    }

    fn insert(&mut self, kind: TokenKind) {
        let cursor = self.input.inserted(self.cursor, kind);
        if self.input.scanner.guide.is_none() && cursor == self.cursor {
            return self.take_nothing(kind);
        }
        self.sentence.tokens.truncate(self.gap);
        self.take_nothing(kind);
        self.read(Point { frontier: self.frontier(), cursor });
    }

    /// Adds `terminal` to the sentence, if it fits.
    pub fn take(&mut self, terminal: Terminal) -> bool {
        let position = self.taken();
        let Stage { frontier, opener, .. } = self.stages[position];
        let Some(frontier) = self.recognizer.advance(frontier, terminal.kind) else { return false };
        let opener = match self.tables.grammar.bracket(terminal.kind) {
            Some(Bracket::Opens(_)) => Some(position as u32),
            Some(Bracket::Closes(_)) => opener.and_then(|opener| self.stages[opener as usize].opener),
            None => opener,
        };
        self.stages[position].cursor = self.cursor;
        self.stages.push(Stage { frontier, cursor: self.cursor, opener });
        self.sentence.terminals.push(terminal);
        true
    }

    /// Makes an edit that is known to fit, other than keeping a token. Gives the text that it gives up.
    pub fn make(&mut self, edit: Edit) -> Option<Token> {
        let mut given_up = self.next;
        match edit {
            Edit::Insert(kind) => self.insert(kind),
            Edit::Reindent(how) => {
                let (cursor, _) = self.input.scanner.guide.as_mut()?.reindented(self.cursor, how)?;
                self.read_again(Point { cursor, ..self.point() });
            }
            Edit::Cut { end, is_line } => {
                let cursor = self.input.cut(self.cursor, end, is_line)?;
                self.read_again(Point { cursor: Cursor { line: Line::Ended, ..self.cursor }, ..self.point() });
                given_up = Token { kind: INVALID, start: self.next.start, end };
                self.sentence.tokens.push(given_up);
                self.read(Point { cursor, ..self.point() });
            }
            Edit::Keep | Edit::Delete => self.pass(),
        }
        matches!(edit, Edit::Delete | Edit::Cut { .. }).then_some(given_up)
    }

    /// Gives up all but the first `kept` terminals, and the next `count` tokens as the parse at `point` sees them.
    pub fn give_up(&mut self, kept: usize, point: Point, count: usize) {
        self.truncate(kept);
        self.read_again(point);
        (0..count).for_each(|_| self.pass_for(point.frontier, true));
    }

    /// Gives up all but the first `count` terminals. The input stays where it is.
    fn truncate(&mut self, count: usize) {
        self.kept = 0;
        self.sentence.terminals.truncate(count);
        self.stages.truncate(count + 1);
    }

    /// Puts the last `back` tokens, all of which must have been kept, back into the input.
    pub fn go_back(&mut self, back: usize) {
        let (cursor, count) = (self.cursor_before(back), self.taken() - back);
        let tokens = &mut self.sentence.tokens;
        tokens.truncate(self.sentence.terminals[count].from as usize);
        while tokens.pop_if(|token| self.tables.grammar.is_skipped(token.kind)).is_some() {}
        self.truncate(count);
        self.read(Point { frontier: self.frontier(), cursor });
    }

    fn read(&mut self, point: Point) {
        (self.cursor, self.gap) = (point.cursor, self.sentence.tokens.len());
        (self.next, self.after) = self.input.lex(&mut self.recognizer, &point, &mut |it| self.sentence.tokens.push(it));
    }

    /// Lexes the next token once more, for another parse at the same byte.
    fn read_again(&mut self, point: Point) {
        self.sentence.tokens.truncate(self.gap);
        self.read(point);
    }
}
