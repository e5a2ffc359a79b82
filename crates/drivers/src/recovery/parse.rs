//! A parse under repair: the terminals taken so far, and the stacks after each.

use super::edit::{self, Edit};
use super::lookahead::Lookahead;
use crate::diagnosis::{ErrorSite, RUN_UP};
use crate::error::wording::quote;
use crate::lr::gss::NodeId;
use crate::lr::{Frontier, Recognizer};
use crate::sentence::{Sentence, Terminal};
use crate::source::{Cursor, Scanner};
use crate::tables::Tables;
use crate::token::{Token, TokenSource};
use alloc::{format, string::String, vec, vec::Vec};
use grammar_tables::grammar::Bracket;
use grammar_tables::{END, TokenKind};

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
    pub fn new(mut scanner: Scanner<'i, 'a>, entry: usize) -> Self {
        let (tables, cursor) = (scanner.tables, scanner.start());
        let (recognizer, frontier) = tables.recognizer(&[tables.lr.start(entry)]);
        let mut parse = Self {
            tables,
            entry,
            recognizer,
            insertable: tables.grammar.tokens().filter(|&token| tables.grammar.is_insertable(token)).collect(),
            sentence: Sentence::new(scanner.input.text),
            input: Lookahead::new(scanner),
            next: Token { kind: END, start: 0, end: 0 },
            cursor,
            after: cursor,
            kept: 0,
            stages: vec![Stage { frontier, cursor, opener: None }],
        };
        parse.read_from(cursor);
        parse
    }

    /// How many terminals have been taken.
    pub fn taken(&self) -> usize {
        self.sentence.terminals.len()
    }

    pub fn frontier(&self) -> Frontier {
        self.frontier_after(self.taken())
    }

    /// The stacks after the first `count` terminals.
    pub fn frontier_after(&self, count: usize) -> Frontier {
        self.stages[count].frontier
    }

    /// The cursor `back` tokens ago, all of which must have been kept.
    pub fn cursor_before(&self, back: usize) -> Cursor {
        if back == 0 { self.cursor } else { self.stages[self.taken() - back].cursor }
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
            let token = self.input.scanner.next_in_any_mode(&mut { before });
            self.input.scanner.could_grow(before, token, |kind| self.recognizer.takes(frontier, kind))
        })
    }

    /// Takes the next token of the input, if there is one and it fits.
    pub fn keep(&mut self) -> bool {
        let from = self.sentence.tokens.len() as u32;
        let is_kept = self.next.kind != END && self.take(Terminal { kind: self.next.kind, from, to: from + 1 });
        if is_kept {
            self.kept += 1;
            self.pass();
        }
        is_kept
    }

    /// Moves past the next token of the input. Unless it has been taken, it is given up.
    pub fn pass(&mut self) {
        self.sentence.tokens.push(self.next);
        self.read_from(self.after);
    }

    /// Takes a terminal with no text. It stands right after the last one, or else right before the next token.
    pub fn insert(&mut self, kind: TokenKind) {
        let at = self.sentence.terminals.last().map_or(self.sentence.tokens.len() as u32, |last| last.to);
        self.take(Terminal { kind, from: at, to: at });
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

    /// Makes edits that are known to fit, and says what they assume.
    pub fn apply(&mut self, edits: &[Edit]) -> String {
        let (text, mut phrases) = (self.sentence.text, Vec::new());
        for (index, run) in edits.split(|&edit| edit == Edit::Keep).enumerate() {
            let kept = (index > 0).then_some(self.next);
            if kept.is_some() {
                self.keep();
            }
            let (start, mut deleted) = (self.next.start, None);
            for &edit in run {
                if let Edit::Insert(kind) = edit {
                    self.insert(kind);
                } else {
                    deleted = Some(&text[start..self.next.end]);
                    self.pass();
                }
            }
            phrases.extend(match (edit::inserted_names(&self.tables.grammar, run), deleted.map(quote), kept) {
                (None, None, _) => None,
                (None, Some(deleted), _) => Some(format!("skipped {deleted}")),
                (Some(names), Some(deleted), _) => Some(format!("replaced {deleted} by {names}")),
                (Some(names), None, None) => Some(format!("missing {names}")),
                (Some(names), None, Some(kept)) => Some(format!("missing {names} after {}", quote(kept.text(text)))),
            });
        }
        self.kept = 0;
        if phrases.is_empty() { String::from("gave up the whole input") } else { phrases.join(", ") }
    }

    /// Gives up all but the first `count` terminals. The input stays where it is.
    pub fn truncate(&mut self, count: usize) {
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
        self.read_from(cursor);
    }

    fn read_from(&mut self, cursor: Cursor) {
        (self.cursor, self.after) = (cursor, cursor);
        self.next = self.input.scanner.next_with(&mut self.after, |skipped| self.sentence.tokens.push(skipped));
    }
}
