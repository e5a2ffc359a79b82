//! A parse under repair: the words taken so far, and the stacks after each.

use super::edit::{self, Edit};
use crate::cold::diagnosis::Stuck;
use crate::cold::graph::{Graph, NodeId, Top};
use crate::cold::sentence::{Sentence, Word};
use crate::info::Bracket;
use crate::machine::{END, TokenKind};
use crate::tables::Tables;
use alloc::{string::String, vec, vec::Vec};

/// A parse that can go back to any earlier word.
pub(super) struct Progress<'a> {
    pub graph: Graph<'a>,
    pub entry: usize,
    /// The input as it was lexed.
    pub source: &'a Sentence<'a>,
    /// The position in `source` of the first word not yet kept or deleted.
    pub next: usize,
    /// How many words have been kept since the last edit.
    pub kept: usize,
    /// The tokens that a repair may insert.
    pub insertable: Vec<TokenKind>,
    /// The repaired sentence so far.
    pub words: Vec<Word>,
    /// One before each of `words`, and one after the last.
    stages: Vec<Stage>,
}

#[derive(Clone, Copy)]
struct Stage {
    top: Top,
    /// The position among the words of the innermost open bracket.
    opener: Option<u32>,
}

impl<'a> Progress<'a> {
    pub fn new(tables: &'a Tables<'a>, entry: usize, source: &'a Sentence<'a>) -> Self {
        let (graph, top) = Graph::new(tables, &[tables.lr.start(entry)]);
        let insertable = tables.info.tokens().filter(|&token| tables.info.is_insertable(token)).collect();
        let stages = vec![Stage { top, opener: None }];
        Self { graph, entry, source, next: 0, kept: 0, insertable, words: Vec::new(), stages }
    }

    /// The next token of the input.
    pub fn token(&self) -> TokenKind {
        self.source.kind_of(self.next)
    }

    pub fn top(&self) -> Top {
        self.top_after(self.words.len())
    }

    /// The stacks after the first `count` words.
    pub fn top_after(&self, count: usize) -> Top {
        self.stages[count].top
    }

    /// How many words a node of the current stacks stands after.
    pub fn words_under(&self, node: NodeId) -> usize {
        self.stages.partition_point(|stage| stage.top.first <= node) - 1
    }

    /// Whether the words so far are a sentence.
    pub fn can_end(&mut self) -> bool {
        self.graph.takes(self.top(), END)
    }

    /// Takes the next word of the input, if there is one and it fits.
    pub fn keep(&mut self) -> bool {
        let is_kept = self.source.words.get(self.next).is_some_and(|&word| self.take(word));
        self.next += usize::from(is_kept);
        self.kept += usize::from(is_kept);
        is_kept
    }

    /// Makes edits that are known to fit, and says what they assume.
    pub fn apply(&mut self, edits: &[Edit]) -> String {
        let assumed = edit::describe(self, edits);
        for &edit in edits {
            match edit {
                Edit::Keep => _ = self.keep(),
                Edit::Delete => self.next += 1,
                Edit::Insert(kind) => _ = self.take(self.empty_word(kind)),
            }
        }
        self.kept = 0;
        assumed
    }

    /// A word with no text. It stands right after the last word, or else right before the next.
    pub fn empty_word(&self, kind: TokenKind) -> Word {
        let before_next = || self.source.words.get(self.next).map_or(self.source.pieces.len() as u32, |next| next.from);
        let piece = self.words.last().map_or_else(before_next, |last| last.to);
        Word { kind, from: piece, to: piece }
    }

    /// Adds `word` to the sentence, if it fits.
    pub fn take(&mut self, word: Word) -> bool {
        let Stage { top, opener } = self.stages[self.words.len()];
        let Some(top) = self.graph.advance(top, word.kind) else { return false };
        let opener = match self.graph.tables.info.bracket(word.kind) {
            Some(Bracket::Opens(_)) => Some(self.words.len() as u32),
            Some(Bracket::Closes(_)) => opener.and_then(|opener| self.stages[opener as usize].opener),
            None => opener,
        };
        self.words.push(word);
        self.stages.push(Stage { top, opener });
        true
    }

    /// Drops all but the first `count` words.
    pub fn rewind(&mut self, count: usize) {
        self.kept = 0;
        self.words.truncate(count);
        self.stages.truncate(count + 1);
    }

    /// Where the parse stands, for an error at the next token.
    pub fn stuck(&self) -> Stuck<'a> {
        let (source, Stage { top, opener }) = (self.source, self.stages[self.words.len()]);
        let lexed = opener.map(|opener| self.words[opener as usize]).filter(|opener| opener.from < opener.to);
        Stuck {
            top,
            found: source.lexeme_of(self.next),
            defect: source.defect_of(self.next),
            bracket: lexed.map(|opener| source.lexeme(opener)),
            mode: source.open_mode.filter(|_| self.token() == END),
        }
    }
}
