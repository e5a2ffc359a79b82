//! The shared packed parse forest (SPPF), in the productions of the LR tables.
//!
//! It is binarised: a way to derive a node is a first child and one node for all the rest, so its size is cubic at
//! worst. What a plain LR stack parsed is not split into nodes at all, but kept as its moves, four bytes each.

use alloc::{vec, vec::Vec};
use core::ops::{Index, Range};
use grammar_drivers::Move;
use grammar_tables::ProductionId;

/// A node of the forest.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct SppfId(pub u32);

impl SppfId {
    pub const NONE: SppfId = SppfId(u32::MAX);

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A forest. Every node has a tree, and taking the first family of each node never goes round a cycle.
#[derive(Default)]
pub(crate) struct Sppf {
    pub nodes: Vec<Node>,
    pub families: Vec<Family>,
    pub moves: Vec<Move>,
    pub root: SppfId,
}

pub(crate) struct Node {
    pub content: Content,
    /// The tokens that it covers.
    pub tokens: Range<u32>,
    /// The positions of its families or, for a run, of its moves.
    pub parts: Range<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Content {
    Token,
    Rule,
    /// The last symbols of a production: at least two, and not all.
    Intermediate,
    /// One symbol as a plain stack parsed it. Its moves start with `head` on the stack, unless that is `NONE`.
    Run {
        head: SppfId,
    },
}

/// A family of children, or packed node: one way to derive a node. A child that is lacking is `NONE`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Family {
    pub production: ProductionId,
    pub first: SppfId,
    pub rest: SppfId,
}

impl Sppf {
    #[inline]
    pub fn add(&mut self, content: Content, tokens: Range<u32>, parts: Range<u32>) -> SppfId {
        self.nodes.push(Node { content, tokens, parts });
        SppfId(self.nodes.len() as u32 - 1)
    }

    /// Adds a node that will have no other family.
    pub fn add_with_family(&mut self, content: Content, tokens: Range<u32>, family: Family) -> SppfId {
        let at = self.families.len() as u32;
        self.families.push(family);
        self.add(content, tokens, at..at + 1)
    }

    /// The ways to derive a node. A token and a run have none.
    #[inline]
    pub fn families_of(&self, id: SppfId) -> &[Family] {
        match &self[id] {
            Node { content: Content::Rule | Content::Intermediate, parts, .. } => {
                &self.families[parts.start as usize..parts.end as usize]
            }
            _ => &[],
        }
    }

    #[inline]
    pub fn is_intermediate(&self, id: SppfId) -> bool {
        id != SppfId::NONE && self[id].content == Content::Intermediate
    }

    /// Whether a node can be split into children in more than one way.
    pub fn is_ambiguous(&self, mut id: SppfId) -> bool {
        loop {
            match self.families_of(id) {
                [only] if self.is_intermediate(only.rest) => id = only.rest,
                families => return families.len() > 1,
            }
        }
    }

    /// The production and the children of a rule's node. `pick` names a family of it and of each intermediate node.
    pub fn split(
        &self,
        mut id: SppfId,
        mut pick: impl FnMut(SppfId) -> Option<usize>,
        mut child: impl FnMut(SppfId),
    ) -> Option<ProductionId> {
        loop {
            let Family { production, first, rest } = self.families_of(id)[pick(id)?];
            if !self.is_intermediate(rest) {
                [first, rest].into_iter().filter(|&id| id != SppfId::NONE).for_each(child);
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
        // Nodes being counted, each with how many of its families are done, and their sum.
        let mut path = vec![(self.root, 0, 0u128)];
        'path: while let Some((id, done, sum)) = path.pop() {
            is_entered[id.index()] = true;
            let head = if let Content::Run { head } = self[id].content { head } else { SppfId::NONE };
            let lone = [Family { production: ProductionId(0), first: head, rest: SppfId::NONE }];
            let families = Some(self.families_of(id)).filter(|families| !families.is_empty()).unwrap_or(&lone);
            let mut sum = sum;
            for (position, family) in families.iter().enumerate().skip(done) {
                let mut product = 1u128;
                for child in [family.first, family.rest].into_iter().filter(|&child| child != SppfId::NONE) {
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

impl Index<SppfId> for Sppf {
    type Output = Node;

    #[inline]
    fn index(&self, id: SppfId) -> &Node {
        &self.nodes[id.index()]
    }
}
