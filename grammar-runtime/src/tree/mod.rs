//! Lossless trees.

mod build;
mod node;
mod print;
mod slot;

pub use node::{Node, Visit};

use crate::cold::moves::Move;
use crate::cold::sentence::Sentence;
use crate::error::{Error, Report};
use crate::recover::{Mended, mend};
use crate::tables::{Input, Tables};
use alloc::{string::String, vec::Vec};
use core::fmt;
use slot::Slot;

/// The tree of any text at all, with its syntax errors. It runs no actions.
pub fn tree<'i, K: Copy>(tables: &'i Tables<'i>, input: Input<'i, '_>, entry: usize, kinds: &'i [K]) -> Tree<'i, K> {
    let Mended { sentence, parsed, reports } = mend(tables, input, entry, build::parse);
    let slots = parsed.unwrap_or_else(|| build::from_moves(&tables.info, entry, &sentence, &[]));
    let errors = reports.into_iter().map(Report::into_error).collect();
    Tree { shape: Shape { tables, text: sentence.text, slots }, kinds, errors }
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
    shape: Shape<'i>,
    kinds: &'i [K],
    errors: Vec<Error>,
}

/// All of a tree that does not depend on `K`, so that the code on it is compiled once.
struct Shape<'i> {
    tables: &'i Tables<'i>,
    text: &'i str,
    /// Children before their parent. The root is last.
    slots: Vec<Slot>,
}

impl<'i, K> Tree<'i, K> {
    /// The node of the entry rule, which spans the whole text.
    pub fn root(&self) -> Node<'_, K> {
        self.node(self.shape.slots.len() - 1)
    }

    /// The text that was parsed.
    pub fn text(&self) -> &'i str {
        self.shape.text
    }

    /// Every syntax error, in the order of the text.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// How many nodes there are, leaves included.
    pub fn node_count(&self) -> usize {
        self.shape.slots.len()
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
        let index = self.shape.slots.partition_point(|slot| slot.end <= offset);
        (index < self.shape.slots.len()).then(|| self.node(index))
    }

    /// The tree as `(rule child "token" …)`, without skipped text.
    ///
    /// An inserted token is `(MISSING name)`, and text that was given up is `(ERROR "token" …)`.
    pub fn sexpr(&self) -> String {
        self.root().sexpr()
    }

    /// The tree of the `moves` of base productions that derive `sentence`.
    pub(crate) fn of_derivation(
        tables: &'i Tables<'i>,
        entry: usize,
        sentence: &Sentence<'i>,
        moves: &[Move],
        kinds: &'i [K],
    ) -> Self {
        let slots = build::from_moves(&tables.info, entry, sentence, moves);
        Self { shape: Shape { tables, text: sentence.text, slots }, kinds, errors: Vec::new() }
    }

    fn node(&self, index: usize) -> Node<'_, K> {
        Node { tree: self, index }
    }
}

impl<K> fmt::Debug for Tree<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Tree").field("root", &format_args!("{}", self.sexpr())).field("errors", &self.errors).finish()
    }
}
