//! How a tree is stored, and the way from one node to the next.

use crate::tables::Tables;
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::{RuleId, TokenKind};

/// All of a tree that does not depend on its `Kind`, so that the code on it is compiled once.
pub(super) struct RawTree<'i> {
    pub tables: &'i Tables<'i>,
    pub text: &'i str,
    /// Children before their parent. The root is last.
    pub nodes: Vec<RawNode>,
}

/// A node. Its descendants come right before it. Links are distances, so a subtree can be moved as it is.
#[derive(Clone, Copy)]
pub(super) struct RawNode {
    /// Where its text ends. It starts where the node before its descendants ends.
    pub end: usize,
    pub descendants: u32,
    /// How far on its parent is, or 0 for the root.
    pub to_parent: u32,
    /// How far on its next sibling is. The last child, which is right before its parent, has how far back the
    /// first is.
    pub to_sibling: u32,
    tag: u32,
}

/// What a node stands for.
#[derive(Clone, Copy)]
pub(super) enum Tag {
    Rule(RuleId),
    /// A token of any kind, skipped text and invalid text too.
    Token(TokenKind),
    Inserted(TokenKind),
    /// Tokens that recovery gave up, or `@error`.
    GivenUp,
}

impl RawNode {
    #[inline]
    pub fn new(tag: Tag, end: usize, descendants: usize) -> Self {
        let tag = match tag {
            Tag::Rule(rule) => rule.0 << 2,
            Tag::Token(token) => u32::from(token) << 2 | 1,
            Tag::Inserted(token) => u32::from(token) << 2 | 2,
            Tag::GivenUp => 3,
        };
        Self { end, descendants: descendants as u32, to_parent: 0, to_sibling: 0, tag }
    }

    #[inline]
    pub fn tag(self) -> Tag {
        match self.tag & 3 {
            0 => Tag::Rule(RuleId(self.tag >> 2)),
            1 => Tag::Token((self.tag >> 2) as TokenKind),
            2 => Tag::Inserted((self.tag >> 2) as TokenKind),
            _ => Tag::GivenUp,
        }
    }
}

/// A step of a walk: entering the node at a position, or leaving it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RawVisit {
    Enter(usize),
    Leave(usize),
}

impl RawTree<'_> {
    /// The position of the first node of a subtree.
    #[inline]
    pub fn first_descendant(&self, index: usize) -> usize {
        index - self.nodes[index].descendants as usize
    }

    #[inline]
    pub fn span(&self, index: usize) -> Range<usize> {
        self.first_descendant(index).checked_sub(1).map_or(0, |before| self.nodes[before].end)..self.nodes[index].end
    }

    #[inline]
    pub fn parent(&self, index: usize) -> Option<usize> {
        let distance = self.nodes[index].to_parent as usize;
        (distance > 0).then_some(index + distance)
    }

    #[inline]
    pub fn last_child(&self, index: usize) -> Option<usize> {
        (self.nodes[index].descendants > 0).then(|| index - 1)
    }

    #[inline]
    pub fn first_child(&self, index: usize) -> Option<usize> {
        self.last_child(index).map(|last| last - self.nodes[last].to_sibling as usize)
    }

    #[inline]
    pub fn next_sibling(&self, index: usize) -> Option<usize> {
        let node = self.nodes[index];
        (node.to_parent > 1).then(|| index + node.to_sibling as usize)
    }

    #[inline]
    pub fn previous_sibling(&self, index: usize) -> Option<usize> {
        let first = self.first_descendant(index);
        (first > self.first_descendant(self.parent(index)?)).then(|| first - 1)
    }

    #[inline]
    pub fn walk(&self, root: usize) -> impl Iterator<Item = RawVisit> + Clone {
        core::iter::successors(Some(RawVisit::Enter(root)), move |&visit| match visit {
            RawVisit::Enter(index) => Some(self.first_child(index).map_or(RawVisit::Leave(index), RawVisit::Enter)),
            RawVisit::Leave(index) if index == root => None,
            RawVisit::Leave(index) => {
                Some(self.next_sibling(index).map_or(RawVisit::Leave(index + 1), RawVisit::Enter))
            }
        })
    }
}
