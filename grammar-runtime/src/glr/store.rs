//! The shared packed forest, in the productions of the LR tables.
//!
//! It is binarised: a way to derive a node is a first child and one node for all the rest, so its size is cubic at
//! worst. What a plain LR stack parsed is not split into nodes at all, but kept as its moves, four bytes each.

use crate::cold::moves::Move;
use alloc::{vec, vec::Vec};
use core::ops::{Index, Range};

/// The position of a node in the store.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct NodeId(pub u32);

impl NodeId {
    pub const NONE: NodeId = NodeId(u32::MAX);

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A forest. Every node has a tree, and taking the first pack of each node never goes round a cycle.
#[derive(Default)]
pub(super) struct Store {
    pub nodes: Vec<Node>,
    pub packs: Vec<Pack>,
    pub moves: Vec<Move>,
    pub root: NodeId,
}

pub(super) struct Node {
    pub content: Content,
    /// The tokens that it covers.
    pub words: Range<u32>,
    /// The positions of its packs or, for a run, of its moves.
    pub parts: Range<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    Token,
    Rule,
    /// The last symbols of a production: at least two, and not all.
    Suffix,
    /// One symbol as a plain stack parsed it. Its moves start with `head` on the stack, unless that is `NONE`.
    Run {
        head: NodeId,
    },
}

/// One way to derive a rule or a suffix. A production of fewer than two symbols leaves `NONE`s.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Pack {
    pub production: u32,
    pub first: NodeId,
    pub rest: NodeId,
}

impl Store {
    #[inline]
    pub fn add(&mut self, content: Content, words: Range<u32>, parts: Range<u32>) -> NodeId {
        self.nodes.push(Node { content, words, parts });
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// Adds a node that will have no other pack.
    pub fn add_packed(&mut self, content: Content, words: Range<u32>, pack: Pack) -> NodeId {
        let at = self.packs.len() as u32;
        self.packs.push(pack);
        self.add(content, words, at..at + 1)
    }

    /// What counts against `max_forest`.
    #[inline]
    pub fn size(&self) -> usize {
        self.nodes.len() + self.packs.len()
    }

    /// The ways to derive a node. A token and a run have none.
    #[inline]
    pub fn packs_of(&self, id: NodeId) -> &[Pack] {
        match &self[id] {
            Node { content: Content::Rule | Content::Suffix, parts, .. } => {
                &self.packs[parts.start as usize..parts.end as usize]
            }
            _ => &[],
        }
    }

    #[inline]
    pub fn is_suffix(&self, id: NodeId) -> bool {
        id != NodeId::NONE && self[id].content == Content::Suffix
    }

    /// Whether a node can be split into children in more than one way.
    pub fn is_ambiguous(&self, mut id: NodeId) -> bool {
        loop {
            match self.packs_of(id) {
                [only] if self.is_suffix(only.rest) => id = only.rest,
                packs => return packs.len() > 1,
            }
        }
    }

    /// The production and the children of a rule's node, by the pack that `pick` names for it and for each suffix.
    pub fn split(
        &self,
        mut id: NodeId,
        mut pick: impl FnMut(NodeId) -> Option<usize>,
        mut child: impl FnMut(NodeId),
    ) -> Option<u32> {
        loop {
            let Pack { production, first, rest } = self.packs_of(id)[pick(id)?];
            if !self.is_suffix(rest) {
                [first, rest].into_iter().filter(|&id| id != NodeId::NONE).for_each(child);
                return Some(production);
            }
            child(first);
            id = rest;
        }
    }

    /// The number of trees, unless it is infinite or too great.
    pub fn count(&self) -> Option<u128> {
        // 0 until it is known.
        let mut counts = vec![0u128; self.nodes.len()];
        let mut is_entered = vec![false; self.nodes.len()];
        // Nodes being counted, each with how many of its packs are done, and their sum.
        let mut path = vec![(self.root, 0, 0u128)];
        'path: while let Some((id, done, sum)) = path.pop() {
            is_entered[id.index()] = true;
            let head = if let Content::Run { head } = self[id].content { head } else { NodeId::NONE };
            let lone = [Pack { production: 0, first: head, rest: NodeId::NONE }];
            let packs = Some(self.packs_of(id)).filter(|packs| !packs.is_empty()).unwrap_or(&lone);
            let mut sum = sum;
            for (position, pack) in packs.iter().enumerate().skip(done) {
                let mut product = 1u128;
                for child in [pack.first, pack.rest].into_iter().filter(|&child| child != NodeId::NONE) {
                    match counts[child.index()] {
                        0 if is_entered[child.index()] => return None,
                        0 => {
                            path.extend([(id, position, sum), (child, 0, 0)]);
                            continue 'path;
                        }
                        count => product = product.checked_mul(count)?,
                    }
                }
                sum = sum.checked_add(product)?;
            }
            counts[id.index()] = sum;
        }
        Some(counts[self.root.index()])
    }
}

impl Index<NodeId> for Store {
    type Output = Node;

    #[inline]
    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }
}
