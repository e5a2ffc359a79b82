//! A node of a tree, as a program sees it.

use super::print;
use super::raw::{RawTree, RawVisit, Tag};
use crate::text::Text;
use alloc::string::String;
use core::{fmt, iter::successors, ops::Range};
use grammar_tables::{GAP, INVALID};

/// The positions of `Skipped_` and `Error_` in every `Kind`.
const SKIPPED_KIND: usize = 2;
const ERROR_KIND: usize = 3;

/// The nodes of a tree, with the `Kind` that each number stands for.
pub(super) struct Nodes<'i, K, T: ?Sized> {
    pub raw: RawTree<'i>,
    pub kinds: &'i [K],
    /// That of `raw`, as the user gave it.
    pub text: &'i T,
}

/// A rule, a token, skipped text, or text that was given up. Each move to a relative takes constant time.
pub struct Node<'t, K, T: ?Sized = str> {
    pub(super) nodes: &'t Nodes<'t, K, T>,
    pub(super) index: usize,
}

/// A step of a walk. Every node is entered, and left after its descendants.
#[non_exhaustive]
pub enum Visit<'t, K, T: ?Sized = str> {
    /// The node comes next.
    Enter(Node<'t, K, T>),
    /// The node is over.
    Leave(Node<'t, K, T>),
}

impl<'t, K, T: ?Sized> Node<'t, K, T> {
    /// Its rule or token. `Error_` is text that was given up: a node over its tokens, or a leaf of invalid text.
    pub fn kind(self) -> K
    where
        K: Copy,
    {
        let grammar = &self.nodes.raw.tables.grammar;
        self.nodes.kinds[match self.tag() {
            Tag::Rule(key) => grammar.rule_kind(self.nodes.raw.rule(key)).unwrap_or(ERROR_KIND),
            Tag::GivenUp(_) | Tag::Token(INVALID) => ERROR_KIND,
            Tag::Token(GAP) => SKIPPED_KIND,
            Tag::Token(token) | Tag::Inserted(token) => grammar.token_kind(token),
        }]
    }

    /// Its bytes in the text.
    pub fn span(self) -> Range<usize> {
        self.nodes.raw.span(self.index)
    }

    /// Its text, with the skipped text inside it. That of an inserted token is empty.
    pub fn text(self) -> &'t T
    where
        T: Text,
    {
        let span = self.span();
        self.nodes.text.part(span.start, span.end)
    }

    /// Whether it is a token, skipped text or invalid text. A rule is no leaf, even an empty one.
    pub fn is_leaf(self) -> bool {
        matches!(self.tag(), Tag::Token(_) | Tag::Inserted(_))
    }

    /// Whether it is text between tokens: a `skip`, a byte-order mark, or a gap that an `extern` lexer left.
    pub fn is_skipped(self) -> bool {
        matches!(self.tag(), Tag::Token(token) if self.nodes.raw.tables.grammar.is_skipped(token))
    }

    /// Whether it is a token that recovery assumed to be missing.
    pub fn is_inserted(self) -> bool {
        matches!(self.tag(), Tag::Inserted(_))
    }

    /// Whether it is text that recovery gave up: an `Error_` node, or a leaf in one.
    pub fn is_error(self) -> bool {
        self.ancestors().take(1).chain([self]).any(|node| matches!(node.tag(), Tag::GivenUp(_)))
    }

    /// The node that it is a child of. The root has none.
    pub fn parent(self) -> Option<Self> {
        self.nodes.raw.parent(self.index).map(|index| self.at(index))
    }

    /// Its parent, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone {
        successors(self.parent(), |node| node.parent())
    }

    /// Its children in order, skipped text included.
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        successors(self.first_child(), |node| node.next_sibling())
    }

    /// The first of its children.
    pub fn first_child(self) -> Option<Self> {
        self.nodes.raw.first_child(self.index).map(|index| self.at(index))
    }

    /// The last of its children.
    pub fn last_child(self) -> Option<Self> {
        self.nodes.raw.last_child(self.index).map(|index| self.at(index))
    }

    /// The child of its parent that comes after it.
    pub fn next_sibling(self) -> Option<Self> {
        self.nodes.raw.next_sibling(self.index).map(|index| self.at(index))
    }

    /// The child of its parent that comes before it.
    pub fn previous_sibling(self) -> Option<Self> {
        self.nodes.raw.previous_sibling(self.index).map(|index| self.at(index))
    }

    /// The leaves of its subtree, in order. They join to its text.
    pub fn leaves(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        let subtree = self.nodes.raw.first_descendant(self.index)..self.index + 1;
        subtree.map(move |index| self.at(index)).filter(|node| node.is_leaf())
    }

    /// Itself and every node below it, each before its children, and so in the order of the text.
    pub fn descendants(self) -> impl Iterator<Item = Self> + Clone {
        self.walk().filter_map(|visit| if let Visit::Enter(node) = visit { Some(node) } else { None })
    }

    /// Enters and leaves every node of its subtree, itself first and last.
    pub fn walk(self) -> impl Iterator<Item = Visit<'t, K, T>> + Clone {
        self.nodes.raw.walk(self.index).map(move |visit| match visit {
            RawVisit::Enter(index) => Visit::Enter(self.at(index)),
            RawVisit::Leave(index) => Visit::Leave(self.at(index)),
        })
    }

    /// Its subtree, as [`Tree::sexpr`](crate::Tree::sexpr) gives it.
    pub fn sexpr(self) -> String {
        print::sexpr(&self.nodes.raw, self.index)
    }

    fn tag(self) -> Tag {
        self.nodes.raw.nodes[self.index].tag()
    }

    pub(super) fn at(self, index: usize) -> Self {
        Self { index, ..self }
    }
}

impl<K, T: ?Sized> Clone for Node<'_, K, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, T: ?Sized> Copy for Node<'_, K, T> {}

/// Two nodes are equal if they are the same node of the same tree.
impl<K, T: ?Sized> PartialEq for Node<'_, K, T> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.nodes, other.nodes) && self.index == other.index
    }
}

impl<K, T: ?Sized> Eq for Node<'_, K, T> {}

impl<K, T: ?Sized> fmt::Debug for Node<'_, K, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        print::summary(&self.nodes.raw, self.index, f)
    }
}

impl<K, T: ?Sized> fmt::Debug for Visit<'_, K, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (name, node) = match self {
            Visit::Enter(node) => ("Enter", node),
            Visit::Leave(node) => ("Leave", node),
        };
        f.debug_tuple(name).field(node).finish()
    }
}
