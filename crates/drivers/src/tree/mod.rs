//! Lossless trees.

mod builder;
mod derived;
mod node;
mod one_pass;
mod print;
mod raw;
pub mod view;

pub use builder::TreeBuilder;
pub use node::{Node, Visit};
pub use print::literal;

use crate::derivation::Move;
use crate::error::{Error, ErrorKind};
use crate::lr::Stop;
use crate::recovery::{Repaired, derive_or_repair, repair};
use crate::sentence::Sentence;
use crate::source::Scanner;
use crate::tables::Tables;
use crate::text::Text;
use crate::token::{Token, TokenSource};
use alloc::{format, string::String, vec, vec::Vec};
use core::fmt;
use grammar_tables::NodeKey;
use node::Nodes;
use raw::{RawNode, RawTree, Tag};

/// The tree of any text at all, with its syntax errors. It runs no actions.
pub fn tree<'i, K: Copy>(tables: &'i Tables<'i>, scanner: Scanner<'i, '_>, kinds: &'i [K]) -> Tree<'i, K, [u8]> {
    Tree::new(raw_tree(tables, scanner), kinds)
}

/// The tree of a valid text, in one pass on the tables. If there is none, [`tree`] has to build it.
///
/// Each call of `fill` appends the next few hundred tokens, skipped text included, and in the end `END` or `INVALID`.
pub fn tree_of_tokens<'i, K>(
    tables: &'i Tables<'i>,
    entry: usize,
    text: &'i [u8],
    kinds: &'i [K],
    fill: &mut dyn FnMut(&mut Vec<Token>),
) -> Option<Tree<'i, K, [u8]>> {
    Some(Tree::new((one_pass::build(tables, entry, text, fill).ok()?, Vec::new()), kinds))
}

impl<'i> TreeBuilder<'i> {
    /// The tree, once the input is accepted. If there is none, [`tree`] has to build it.
    pub fn finish<K>(self, entry: usize, kinds: &'i [K]) -> Option<Tree<'i, K, [u8]>> {
        Some(Tree::new((self.into_raw(entry)?, Vec::new()), kinds))
    }
}

fn raw_tree<'i>(tables: &'i Tables<'i>, mut scanner: Scanner<'i, '_>) -> (RawTree<'i>, Vec<Error>) {
    let (entry, text, mut cursor) = (scanner.entry, scanner.input.text, scanner.start());
    if text.len() > tables.tree_limit as usize {
        return too_long(tables, entry, text);
    }
    let built = one_pass::build(tables, entry, text, &mut |tokens| scanner.fill(&mut cursor, tokens));
    let Repaired { sentence, moves, reports } = match built {
        Ok(tree) => return (tree, Vec::new()),
        Err(Stop::Rejected) => repair(scanner),
        Err(Stop::Undecided) => derive_or_repair(scanner),
    };
    let errors = reports.into_iter().map(Error::of_report).collect();
    from_moves(tables, entry, &sentence, &moves.unwrap_or_default(), errors)
}

fn from_moves<'i>(
    tables: &'i Tables<'i>,
    entry: usize,
    sentence: &Sentence<'i>,
    moves: &[Move],
    errors: Vec<Error>,
) -> (RawTree<'i>, Vec<Error>) {
    match derived::build(tables, entry, sentence, moves) {
        Some(tree) => (tree, errors),
        None => too_long(tables, entry, sentence.text),
    }
}

/// What stands for a tree that is over the limit: a root with no text, and the error.
#[cold]
fn too_long<'i>(tables: &'i Tables<'i>, entry: usize, text: &[u8]) -> (RawTree<'i>, Vec<Error>) {
    let (root, limit) = (RawNode::new(Tag::Rule(NodeKey(tables.grammar.entry_rule(entry).0)), 0, 0), tables.tree_limit);
    let unit = if text.len() > limit as usize { "bytes" } else { "nodes" };
    let message = format!("the input is too long for a tree, which holds at most {limit} {unit}");
    let error = Error::new(ErrorKind::TooLong, tables, text, 0..0, message);
    (RawTree { tables, text: b"", nodes: vec![root] }, vec![error])
}

/// A syntax tree that holds every byte of its text: the leaves, in order, join to it exactly.
///
/// It follows the grammar as written, with EBNF flattened into its rule. `K` is the grammar's `Kind`, and `T` is
/// `str` or, under `#![bytes]`, `[u8]`. Skipped text
/// hangs from the lowest node that has a token on each side of it, or else from the root, so the span of any other
/// rule runs from its first token to its last.
///
/// The nodes lie in one array, 16 bytes each, so a tree of any depth is walked, printed and dropped without
/// recursion. A text of 4 GiB or more, or one with 2³² nodes or more, gives a tree of no text with the one error
/// [`ErrorKind::TooLong`].
pub struct Tree<'i, K, T: ?Sized = str> {
    nodes: Nodes<'i, K, T>,
    errors: Vec<Error>,
}

impl<'i, K, T: ?Sized> Tree<'i, K, T> {
    /// The node of the entry rule, which spans the whole text.
    pub fn root(&self) -> Node<'_, K, T> {
        self.node(self.nodes.raw.nodes.len() - 1)
    }

    /// The text that was parsed.
    pub fn text(&self) -> &'i T {
        self.nodes.text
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
    pub fn leaves(&self) -> impl DoubleEndedIterator<Item = Node<'_, K, T>> + Clone {
        self.root().leaves()
    }

    /// Enters and leaves every node, in the order of the text.
    pub fn walk(&self) -> impl Iterator<Item = Visit<'_, K, T>> + Clone {
        self.root().walk()
    }

    /// The leaf that holds the byte at `offset`, in logarithmic time. There is none at the end of the text.
    pub fn node_at(&self, offset: usize) -> Option<Node<'_, K, T>> {
        let index = self.nodes.raw.nodes.partition_point(|node| node.end as usize <= offset);
        (index < self.nodes.raw.nodes.len()).then(|| self.node(index))
    }

    /// The tree as `(rule child "token" …)`, without skipped text.
    ///
    /// An inserted token is `(MISSING name)`, and text that was given up is `(ERROR "token" …)`.
    pub fn sexpr(&self) -> String {
        self.root().sexpr()
    }

    fn node(&self, index: usize) -> Node<'_, K, T> {
        Node { nodes: &self.nodes, index }
    }
}

impl<'i, K> Tree<'i, K, [u8]> {
    /// The same tree, whose nodes give the parts of `text`. That is what it was built from.
    #[doc(hidden)]
    #[inline]
    pub fn of<T: Text + ?Sized>(self, text: &'i T) -> Tree<'i, K, T> {
        let Self { nodes: Nodes { raw, kinds, .. }, errors } = self;
        Tree { nodes: Nodes { text: text.part(0, raw.text.len()), raw, kinds }, errors }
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
        Self::new(from_moves(tables, entry, sentence, moves, Vec::new()), kinds)
    }

    fn new((raw, errors): (RawTree<'i>, Vec<Error>), kinds: &'i [K]) -> Self {
        Self { nodes: Nodes { text: raw.text, raw, kinds }, errors }
    }
}

impl<K, T: ?Sized> fmt::Debug for Tree<'_, K, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Tree").field("root", &format_args!("{}", self.sexpr())).field("errors", &self.errors).finish()
    }
}
