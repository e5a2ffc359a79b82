//! Builds a tree from the shifts and reductions of a parse.

use super::raw::{RawNode, RawTree, Tag, adopt, dissolve, is_one_subtree, mark, wrap, wrap_once};
use crate::tables::Tables;
use alloc::vec::Vec;
use grammar_tables::grammar::{HAS_INNER_NODES, HAS_MARKS, HAS_NODE};
use grammar_tables::{NodeKey, ProductionId, RuleId, TokenKind};

/// How many nodes may be moved for each byte of the input, to make room for inner nodes. Nesting can make that
/// quadratic, and the tree is then built from its derivation.
const MOVES_BY_BYTE: usize = 16;

/// A low guess at how many bytes of text make a node. Room that is never written to costs little, and growing does.
const BYTES_BY_NODE: usize = 2;

/// The same for a grammar with long chains of unit rules.
const BYTES_BY_CHAINED_NODE: usize = 1;

/// The most nodes that room is made for on a guess.
const LARGEST_GUESS: usize = 1 << 24;

/// A tree keeps room for at most this many times its nodes.
const MOST_SLACK: usize = 4;

/// No height on the stack.
const NO_HEIGHT: usize = usize::MAX;

/// A tree in the making. For each token it is told the reductions before it, then the skipped text, then the token.
pub struct TreeBuilder<'i> {
    tables: &'i Tables<'i>,
    text: &'i [u8],
    /// Where the last leaf ends.
    offset: u32,
    nodes: Vec<RawNode>,
    /// The first node of each symbol on the parser's stack.
    firsts: Vec<usize>,
    /// The lowest height at which an empty symbol was pushed since the last shift. All from there up are empty.
    lowest_empty: usize,
    /// How many more nodes may be moved, unless too many have been.
    allowance: Option<usize>,
}

impl<'i> TreeBuilder<'i> {
    /// One for a parser that is running. There is none if the text is too long, or the grammar needs a derivation first.
    pub fn new(tables: &'i Tables<'i>, text: &'i [u8]) -> Option<Self> {
        if tables.grammar.is_built_in_one_pass { Self::for_base_productions(tables, text) } else { None }
    }

    /// One for any grammar, that is told of no inlined production.
    pub(super) fn for_base_productions(tables: &'i Tables<'i>, text: &'i [u8]) -> Option<Self> {
        let guess = text.len() / if tables.lr.has_chains { BYTES_BY_CHAINED_NODE } else { BYTES_BY_NODE };
        (text.len() <= tables.tree_limit as usize).then(|| Self {
            tables,
            text,
            offset: 0,
            nodes: Vec::with_capacity(guess.min(LARGEST_GUESS) + 8),
            firsts: Vec::with_capacity(64),
            lowest_empty: NO_HEIGHT,
            allowance: Some(text.len().saturating_mul(MOVES_BY_BYTE)),
        })
    }

    /// Where the last leaf ends.
    #[inline(always)]
    pub fn offset(&self) -> usize {
        self.offset as usize
    }

    /// Adds a leaf of skipped text, up to the byte `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip(&mut self, kind: TokenKind, end: usize) {
        self.add_leaf(Tag::Token(kind), end);
    }

    /// Pushes a token that ends at the byte `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn shift(&mut self, kind: TokenKind, end: usize) {
        self.begin_terminal();
        self.add_leaf(Tag::Token(kind), end);
    }

    /// Makes one symbol of the `len` on top of the stack, for a helper rule, which has no node.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce_hidden(&mut self, len: usize) {
        if len == 0 {
            self.lowest_empty = self.lowest_empty.min(self.firsts.len());
            self.firsts.push(self.nodes.len());
        } else {
            self.firsts.truncate(self.firsts.len() + 1 - len);
        }
    }

    /// The same for a rule that has a node.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce_shown(&mut self, key: u32, len: usize) {
        self.reduce_hidden(len);
        self.close_rule(NodeKey(key));
    }

    /// The same for a rule of one symbol that has a node itself, which spares the search for its children.
    #[inline(never)]
    pub fn reduce_unit(&mut self, key: u32) {
        if let Some(&first) = self.firsts.last() {
            wrap_once(&mut self.nodes, first, NodeKey(key));
        }
    }

    /// Adds `amount` to the marks of the nodes in the symbol that has `depth` others above it on the stack.
    #[inline(never)]
    pub fn mark(&mut self, depth: usize, amount: u32) {
        let height = self.firsts.len() - 1 - depth;
        let end = self.firsts.get(height + 1).copied().unwrap_or(self.nodes.len());
        mark(&mut self.nodes[self.firsts[height]..end], amount);
    }

    /// Completes any production, with the nodes of the rules that are inlined into it.
    pub fn reduce(&mut self, production: ProductionId) {
        let (rule, len) = self.tables.lr.production(production);
        self.reduce_inline(production, rule, len);
    }

    /// The same for a driver's loop, which has the rule and the length at hand.
    #[inline(always)]
    pub(super) fn reduce_inline(&mut self, production: ProductionId, rule: RuleId, len: usize) {
        let shape = self.tables.grammar.shapes[production.0 as usize];
        if shape & (HAS_MARKS | HAS_INNER_NODES) != 0 {
            self.mark_and_insert(production, len);
        }
        self.reduce_hidden(len);
        if shape & HAS_NODE != 0 {
            self.close_top(self.tables.grammar.node(production, rule));
        }
    }

    /// Gives the symbol on top of the stack a node for each of `keys`, each the parent of the one before.
    #[inline(always)]
    pub(super) fn reduce_units(&mut self, mut keys: &[NodeKey]) {
        let Some(&first) = self.firsts.last() else { return };
        if !is_one_subtree(&self.nodes, first) {
            let [lowest, rest @ ..] = keys else { return };
            self.close_rule(*lowest);
            keys = rest;
        }
        wrap(&mut self.nodes, first, keys);
    }

    /// Makes the root anew, over the text before its first token and after its last too.
    pub(super) fn into_raw(mut self, entry: usize) -> Option<RawTree<'i>> {
        // Past the limit, distances have been cut short.
        let limit = self.tables.tree_limit as usize;
        self.allowance.filter(|_| self.nodes.len() <= limit)?;
        // A root with no derivation records no alternative, and so has no view.
        let mut tag = Tag::Rule(NodeKey(self.tables.grammar.entry_rule(entry).0));
        if !self.firsts.is_empty() {
            let root = self.before_loose_text(self.nodes.len()) - 1;
            tag = self.nodes[root].tag();
            dissolve(&mut self.nodes, root);
        }
        self.close(tag, 0);
        if self.nodes.capacity() / MOST_SLACK > self.nodes.len() {
            self.nodes.shrink_to_fit();
        }
        (self.nodes.len() <= limit).then_some(RawTree { tables: self.tables, text: self.text, nodes: self.nodes })
    }

    /// Pushes a symbol, whose nodes are added next.
    #[inline(always)]
    pub(super) fn begin_terminal(&mut self) {
        if self.lowest_empty != NO_HEIGHT {
            self.settle_empty_symbols();
        }
        self.firsts.push(self.nodes.len());
    }

    #[inline(always)]
    pub(super) fn add_leaf(&mut self, tag: Tag, end: usize) {
        self.offset = end as u32;
        self.nodes.push(RawNode::new(tag, end as u32, 0));
    }

    /// The position of the next node.
    pub(super) fn next_node(&self) -> usize {
        self.nodes.len()
    }

    /// Adds the parent of the subtrees from the node `first` on.
    #[inline(never)]
    pub(super) fn close(&mut self, tag: Tag, first: usize) {
        adopt(&mut self.nodes[first..]);
        self.nodes.push(RawNode::new(tag, self.offset, self.nodes.len() - first));
    }

    /// Adds the node of the symbol on top of the stack.
    #[inline(always)]
    fn close_top(&mut self, key: NodeKey) {
        let Some(&first) = self.firsts.last() else { return };
        if first < self.nodes.len() {
            adopt(&mut self.nodes[first..]);
            self.nodes.push(RawNode::new(Tag::Rule(key), self.offset, self.nodes.len() - first));
        } else {
            self.close(Tag::Rule(key), first);
        }
    }

    /// The same as a call, since emitted code has hundreds of reductions.
    #[inline(never)]
    fn close_rule(&mut self, key: NodeKey) {
        self.close_top(key);
    }

    #[inline(never)]
    fn mark_and_insert(&mut self, production: ProductionId, len: usize) {
        if self.tables.grammar.shapes[production.0 as usize] & HAS_MARKS != 0 {
            self.tables.grammar.marks(production).for_each(|(position, amount)| self.mark(len - 1 - position, amount));
        }
        for (inner, symbols) in self.tables.grammar.inner_nodes(production) {
            self.insert(inner.0, len - symbols.start, len - symbols.end);
        }
    }

    /// Puts in a node over the symbols from `deepest` below the top of the stack to `above` below it.
    #[inline(never)]
    pub fn insert(&mut self, key: u32, deepest: usize, above: usize) {
        let (Some(allowance), height) = (self.allowance, self.firsts.len()) else { return };
        let (first, later) = (self.firsts[height - deepest], &mut self.firsts[height - above..]);
        let next = later.first().copied().unwrap_or(self.nodes.len());
        for first in later {
            *first += 1;
        }
        let at = self.before_loose_text(next);
        adopt(&mut self.nodes[first..at]);
        self.nodes.insert(at, RawNode::new(Tag::Rule(NodeKey(key)), self.nodes[at - 1].end, at - first));
        self.allowance = allowance.checked_sub(self.nodes.len() - at);
    }

    /// Goes back from the node `at` over the text that is in no symbol, since it was skipped or given up.
    fn before_loose_text(&self, mut at: usize) -> usize {
        while let node = self.nodes[at - 1]
            && (matches!(node.tag(), Tag::GivenUp(_))
                || matches!(node.tag(), Tag::Token(token) if self.tables.grammar.is_skipped(token)))
        {
            at -= 1 + node.descendants();
        }
        at
    }

    /// Moves the empty symbols on top of the stack past the text after them. They belong with the next token, and
    /// would otherwise draw that text into their parent.
    #[inline(never)]
    fn settle_empty_symbols(&mut self) {
        let mut height = core::mem::replace(&mut self.lowest_empty, NO_HEIGHT);
        let Some(&first) = self.firsts.get(height) else { return };
        let mut loose = first;
        if self.nodes.get(first).is_some_and(|node| matches!(node.tag(), Tag::Rule(_))) {
            loose = self.move_empty_nodes(first);
        }
        while let Some(first) = self.firsts.get_mut(height) {
            *first += self.nodes.len() - loose;
            height += 1;
        }
    }

    /// Moves the empty rules from the node `first` on past the text after them, and says where that text was.
    #[inline(never)]
    fn move_empty_nodes(&mut self, first: usize) -> usize {
        let loose = self.before_loose_text(self.nodes.len());
        let distance = self.nodes.len() - loose;
        self.nodes[first..loose].iter_mut().for_each(|node| node.end = self.offset);
        self.nodes[first..].rotate_right(distance);
        loose
    }
}
