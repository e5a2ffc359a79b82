//! Lossless trees.

mod build;
mod node;
mod print;
mod raw;

pub use node::{Node, Visit};

use crate::derivation::Move;
use crate::error::Error;
use crate::recovery::{Repaired, derive_or_repair, repair};
use crate::sentence::Sentence;
use crate::source::Scanner;
use crate::tables::Tables;
use alloc::{string::String, vec::Vec};
use build::OnePass;
use core::fmt;
use node::Nodes;
use raw::RawTree;

/// The tree of any text at all, with its syntax errors. It runs no actions.
pub fn tree<'i, K: Copy>(tables: &'i Tables<'i>, scanner: Scanner<'i, '_>, kinds: &'i [K]) -> Tree<'i, K> {
    let (raw, errors) = raw_tree(tables, scanner);
    Tree { nodes: Nodes { raw, kinds }, errors }
}

fn raw_tree<'i>(tables: &'i Tables<'i>, mut scanner: Scanner<'i, '_>) -> (RawTree<'i>, Vec<Error>) {
    let entry = scanner.entry;
    let Repaired { sentence, moves, reports } = match build::in_one_pass(tables, &mut scanner, entry) {
        OnePass::Built(tree) => return (tree, Vec::new()),
        OnePass::Rejected => repair(scanner),
        OnePass::Unsuited => derive_or_repair(scanner),
    };
    let tree = build::from_moves(tables, entry, &sentence, &moves.unwrap_or_default());
    (tree, reports.into_iter().map(Error::of_report).collect())
}

/// A syntax tree that holds every byte of its text: the leaves, in order, join to it exactly.
///
/// It follows the grammar as written, with EBNF flattened into its rule. `K` is the grammar's `Kind`. Skipped text
/// hangs from the lowest node that has a token on each side of it, or else from the root, so the span of any other
/// rule runs from its first token to its last.
///
/// The nodes lie in one array, 24 bytes each, so a tree of any depth is walked, printed and dropped without
/// recursion.
pub struct Tree<'i, K> {
    nodes: Nodes<'i, K>,
    errors: Vec<Error>,
}

impl<'i, K> Tree<'i, K> {
    /// The node of the entry rule, which spans the whole text.
    pub fn root(&self) -> Node<'_, K> {
        self.node(self.nodes.raw.nodes.len() - 1)
    }

    /// The text that was parsed.
    pub fn text(&self) -> &'i str {
        self.nodes.raw.text
    }

    /// Every syntax error, in the order of the text.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// How many nodes there are, leaves included.
    pub fn node_count(&self) -> usize {
        self.nodes.raw.nodes.len()
    }

    /// Every leaf in order, skipped text and inserted tokens included.
    pub fn leaves(&self) -> impl DoubleEndedIterator<Item = Node<'_, K>> + Clone {
        self.root().leaves()
    }

    /// Enters and leaves every node, in the order of the text.
    pub fn walk(&self) -> impl Iterator<Item = Visit<'_, K>> + Clone {
        self.root().walk()
    }

    /// The leaf that holds the byte at `offset`, in logarithmic time. There is none at the end of the text.
    pub fn node_at(&self, offset: usize) -> Option<Node<'_, K>> {
        let index = self.nodes.raw.nodes.partition_point(|node| node.end <= offset);
        (index < self.nodes.raw.nodes.len()).then(|| self.node(index))
    }

    /// The tree as `(rule child "token" …)`, without skipped text.
    ///
    /// An inserted token is `(MISSING name)`, and text that was given up is `(ERROR "token" …)`.
    pub fn sexpr(&self) -> String {
        self.root().sexpr()
    }

    /// The tree of the `moves` of base productions that derive `sentence`.
    #[doc(hidden)]
    pub fn of_derivation(
        tables: &'i Tables<'i>,
        entry: usize,
        sentence: &Sentence<'i>,
        moves: &[Move],
        kinds: &'i [K],
    ) -> Self {
        Self { nodes: Nodes { raw: build::from_moves(tables, entry, sentence, moves), kinds }, errors: Vec::new() }
    }

    fn node(&self, index: usize) -> Node<'_, K> {
        Node { nodes: &self.nodes, index }
    }
}

impl<K> fmt::Debug for Tree<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Tree").field("root", &format_args!("{}", self.sexpr())).field("errors", &self.errors).finish()
    }
}
