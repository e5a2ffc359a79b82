//! Builds a tree from the moves of a parse, as they are made or afterwards.

use super::raw::{RawNode, RawTree, Tag};
use crate::derivation::Move;
use crate::lr::Stack;
use crate::sentence::Sentence;
use crate::source::Scanner;
use crate::tables::Tables;
use crate::token::{Token, TokenSource};
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::{END, RuleId, TokenKind};

/// How many nodes may be moved for each byte of the input, to make room for inner nodes. Nesting can make that
/// quadratic, and the tree is then built from its derivation.
const MOVES_BY_BYTE: usize = 16;

/// A guess at how many bytes of text make a node.
const BYTES_BY_NODE: usize = 3;

/// What comes of building a tree while its input is parsed.
pub(super) enum OnePass<'i> {
    Built(RawTree<'i>),
    /// The input is no sentence.
    Rejected,
    /// The grammar or the input needs a derivation first.
    Unsuited,
}

pub(super) fn in_one_pass<'i>(tables: &'i Tables<'i>, scanner: &mut Scanner<'i, '_>, entry: usize) -> OnePass<'i> {
    let (text, mut cursor, mut skipped) = (scanner.input.text, scanner.start(), Vec::new());
    let mut allowance = tables.grammar.is_built_in_one_pass.then(|| text.len().saturating_mul(MOVES_BY_BYTE));
    let (mut builder, mut stack) = (Builder::new(tables, text), Stack::new(&tables.lr, entry));
    while allowance.is_some() {
        skipped.clear();
        let token = scanner.next_with(&mut cursor, |token| skipped.push(token));
        let reduced = |production| {
            let (rule, len) = tables.lr.production(production);
            for (inner, symbols) in tables.grammar.inner_nodes(production) {
                allowance = allowance.and_then(|left| left.checked_sub(builder.insert(inner, symbols, len)));
            }
            builder.reduce(rule, len);
        };
        if !stack.takes(scanner.checked_kind(token, cursor), reduced) {
            return OnePass::Rejected;
        } else if token.kind != END {
            builder.shift(token.kind, &skipped, &[token]);
        } else if allowance.is_some() {
            return OnePass::Built(builder.finish(entry, &skipped));
        }
    }
    OnePass::Unsuited
}

/// The tree of the `moves` of base productions that derive `sentence`. With none, all the text is given up.
pub(super) fn from_moves<'i>(
    tables: &'i Tables<'i>,
    entry: usize,
    sentence: &Sentence<'i>,
    moves: &[Move],
) -> RawTree<'i> {
    let (mut builder, tokens) = (Builder::new(tables, sentence.text), &sentence.tokens);
    let (mut shifted, mut placed) = (0, 0);
    for next in moves {
        if let Some((rule, len)) = next.production().map(|production| tables.lr.production(production)) {
            builder.reduce(rule, len);
        } else {
            let terminal = sentence.terminals[shifted];
            let (from, to) = (terminal.from as usize, terminal.to as usize);
            builder.shift(terminal.kind, &tokens[placed..from], &tokens[from..to]);
            (shifted, placed) = (shifted + 1, to);
        }
    }
    builder.finish(entry, &tokens[placed..])
}

struct Builder<'i> {
    tables: &'i Tables<'i>,
    text: &'i str,
    /// Where the last leaf ends.
    offset: usize,
    nodes: Vec<RawNode>,
    /// The first node of each symbol on the parser's stack.
    firsts: Vec<usize>,
    /// How many of those symbols there are up to the last that holds a token.
    solid: usize,
}

impl<'i> Builder<'i> {
    fn new(tables: &'i Tables<'i>, text: &'i str) -> Self {
        let nodes = Vec::with_capacity(text.len() / BYTES_BY_NODE);
        Self { tables, text, offset: 0, nodes, firsts: Vec::new(), solid: 0 }
    }

    /// Makes the root anew, over the text before its first token and the tokens `after` its last too.
    fn finish(mut self, entry: usize, after: &[Token]) -> RawTree<'i> {
        self.nodes.pop();
        self.place_between(after);
        self.close(Tag::Rule(self.tables.grammar.entry_rule(entry)), 0);
        self.nodes.shrink_to_fit();
        RawTree { tables: self.tables, text: self.text, nodes: self.nodes }
    }

    /// Adds the tokens `before` a terminal, and then the terminal over those that it has `covered`.
    #[inline(always)]
    fn shift(&mut self, kind: TokenKind, before: &[Token], covered: &[Token]) {
        if !before.is_empty() {
            let between = self.nodes.len();
            self.place_between(before);
            if self.solid < self.firsts.len() {
                self.move_empty_symbols_past(between);
            }
        }

        self.firsts.push(self.nodes.len());
        self.solid = self.firsts.len();
        match *covered {
            _ if Some(kind) == self.tables.grammar.error_token() => self.place_given_up(covered),
            [token] => self.place(token),
            _ => self.nodes.push(RawNode::new(Tag::Inserted(kind), self.offset, 0)),
        }
    }

    #[inline(always)]
    fn reduce(&mut self, rule: RuleId, len: usize) {
        let height = self.firsts.len() - len;
        let first = self.firsts.get(height).copied().unwrap_or(self.nodes.len());
        self.firsts.truncate(height);
        self.firsts.push(first);
        self.solid = self.solid.min(height + 1);
        if self.tables.grammar.rule_kind(rule).is_some() {
            self.close(Tag::Rule(rule), first);
        }
    }

    /// Puts in a node over some of the `len` symbols on top of the stack. Says how many nodes that moves.
    fn insert(&mut self, rule: RuleId, symbols: Range<usize>, len: usize) -> usize {
        let height = self.firsts.len() - len;
        let (first, later) = (self.firsts[height + symbols.start], &mut self.firsts[height + symbols.end..]);
        let mut at = later.first().copied().unwrap_or(self.nodes.len());
        later.iter_mut().for_each(|first| *first += 1);
        // What lies between its last symbol and the next stays outside.
        while let node = self.nodes[at - 1]
            && (matches!(node.tag(), Tag::GivenUp)
                || matches!(node.tag(), Tag::Token(token) if self.tables.grammar.is_skipped(token)))
        {
            at -= 1 + node.descendants as usize;
        }
        self.link(first, at);
        self.nodes.insert(at, RawNode::new(Tag::Rule(rule), self.nodes[at - 1].end, at - first));
        self.nodes.len() - at
    }

    /// Adds the parent of the subtrees from the node `first` on.
    #[inline(always)]
    fn close(&mut self, tag: Tag, first: usize) {
        self.link(first, self.nodes.len());
        self.nodes.push(RawNode::new(tag, self.offset, self.nodes.len() - first));
    }

    /// Makes the subtrees in the nodes `first..parent` the children of the one that is to stand at `parent`.
    #[inline(always)]
    fn link(&mut self, first: usize, parent: usize) {
        let (mut end, mut sibling) = (parent, parent);
        while end > first {
            let child = end - 1;
            let node = &mut self.nodes[child];
            (node.to_parent, node.to_sibling) = ((parent - child) as u32, (sibling - child) as u32);
            (end, sibling) = (child - node.descendants as usize, child);
        }
        if first < parent {
            self.nodes[parent - 1].to_sibling = (parent - 1 - sibling) as u32;
        }
    }

    /// Adds tokens that are in no terminal. Those from the first to the last that is not skipped were given up.
    #[inline(always)]
    fn place_between(&mut self, mut tokens: &[Token]) {
        let grammar = &self.tables.grammar;
        while let [token, rest @ ..] = tokens {
            if grammar.is_skipped(token.kind) {
                self.place(*token);
                tokens = rest;
            } else {
                let skipped = rest.iter().rev().take_while(|token| grammar.is_skipped(token.kind)).count();
                let given_up;
                (given_up, tokens) = tokens.split_at(tokens.len() - skipped);
                self.place_given_up(given_up);
            }
        }
    }

    #[cold]
    fn place_given_up(&mut self, tokens: &[Token]) {
        let first = self.nodes.len();
        tokens.iter().for_each(|&token| self.place(token));
        self.close(Tag::GivenUp, first);
    }

    #[inline(always)]
    fn place(&mut self, token: Token) {
        self.offset = token.end;
        self.nodes.push(RawNode::new(Tag::Token(token.kind), token.end, 0));
    }

    /// Moves the empty symbols on top of the stack past the nodes from `between` on. They belong with the next
    /// token, and would otherwise draw the skipped text before it into their parent.
    fn move_empty_symbols_past(&mut self, between: usize) {
        let (first, distance) = (self.firsts[self.solid], self.nodes.len() - between);
        self.nodes[first..between].iter_mut().for_each(|node| node.end = self.offset);
        self.nodes[first..].rotate_right(distance);
        self.firsts[self.solid..].iter_mut().for_each(|first| *first += distance);
    }
}
