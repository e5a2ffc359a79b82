//! How a node is stored, and the way from one to the next.

use super::Shape;
use crate::machine::TokenKind;
use core::ops::Range;

/// A node. Its descendants come right before it. Links are distances, so a subtree can be moved as it is.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    /// Where its text ends. It starts where the slot before its descendants ends.
    pub end: usize,
    pub descendants: u32,
    /// How far on its parent is, or 0 for the root.
    pub to_parent: u32,
    /// How far on its next sibling is. The last child, which is right before its parent, has how far back the
    /// first is.
    pub to_sibling: u32,
    label: u32,
}

/// What a node stands for.
#[derive(Clone, Copy)]
pub(super) enum Label {
    Rule(u32),
    /// A lexeme of any kind: a token, skipped text or invalid text.
    Piece(TokenKind),
    Inserted(TokenKind),
    /// Lexemes that recovery gave up, or `@error`.
    GivenUp,
}

impl Slot {
    #[inline]
    pub fn new(label: Label, end: usize, descendants: usize) -> Self {
        let label = match label {
            Label::Rule(rule) => rule << 2,
            Label::Piece(token) => u32::from(token) << 2 | 1,
            Label::Inserted(token) => u32::from(token) << 2 | 2,
            Label::GivenUp => 3,
        };
        Self { end, descendants: descendants as u32, to_parent: 0, to_sibling: 0, label }
    }

    #[inline]
    pub fn label(self) -> Label {
        match self.label & 3 {
            0 => Label::Rule(self.label >> 2),
            1 => Label::Piece((self.label >> 2) as TokenKind),
            2 => Label::Inserted((self.label >> 2) as TokenKind),
            _ => Label::GivenUp,
        }
    }
}

/// A step of a walk: entering the node at a position, or leaving it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Turn {
    Enter(usize),
    Leave(usize),
}

impl Shape<'_> {
    /// The position of the first slot of a subtree.
    #[inline]
    pub fn first_slot(&self, index: usize) -> usize {
        index - self.slots[index].descendants as usize
    }

    #[inline]
    pub fn span(&self, index: usize) -> Range<usize> {
        self.first_slot(index).checked_sub(1).map_or(0, |before| self.slots[before].end)..self.slots[index].end
    }

    #[inline]
    pub fn parent(&self, index: usize) -> Option<usize> {
        let distance = self.slots[index].to_parent as usize;
        (distance > 0).then_some(index + distance)
    }

    #[inline]
    pub fn last_child(&self, index: usize) -> Option<usize> {
        (self.slots[index].descendants > 0).then(|| index - 1)
    }

    #[inline]
    pub fn first_child(&self, index: usize) -> Option<usize> {
        self.last_child(index).map(|last| last - self.slots[last].to_sibling as usize)
    }

    #[inline]
    pub fn next_sibling(&self, index: usize) -> Option<usize> {
        let slot = self.slots[index];
        (slot.to_parent > 1).then(|| index + slot.to_sibling as usize)
    }

    #[inline]
    pub fn previous_sibling(&self, index: usize) -> Option<usize> {
        let first = self.first_slot(index);
        (first > self.first_slot(self.parent(index)?)).then(|| first - 1)
    }

    #[inline]
    pub fn walk(&self, root: usize) -> impl Iterator<Item = Turn> + Clone {
        core::iter::successors(Some(Turn::Enter(root)), move |&turn| match turn {
            Turn::Enter(index) => Some(self.first_child(index).map_or(Turn::Leave(index), Turn::Enter)),
            Turn::Leave(index) if index == root => None,
            Turn::Leave(index) => Some(self.next_sibling(index).map_or(Turn::Leave(index + 1), Turn::Enter)),
        })
    }
}
