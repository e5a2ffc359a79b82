//! Paths as ropes, so that they share their parts.

use alloc::{vec, vec::Vec};

/// A path: one arc, by its position; two paths joined, from there on; or the empty path.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct RopeId(pub u32);

pub(super) const EMPTY: RopeId = RopeId(u32::MAX);

pub(super) struct Ropes {
    arc_count: u32,
    /// The length and the halves of each joined path.
    joins: Vec<(u64, [RopeId; 2])>,
}

impl Ropes {
    pub fn new(arc_count: usize) -> Self {
        Self { arc_count: arc_count as u32, joins: Vec::new() }
    }

    /// The positions of the arcs of a path.
    pub fn edges(&self, rope: RopeId) -> Vec<usize> {
        let (mut edges, mut pending) = (Vec::new(), vec![rope]);
        while let Some(rope) = pending.pop() {
            match rope.0.checked_sub(self.arc_count) {
                _ if rope == EMPTY => {}
                Some(join) => pending.extend(self.joins[join as usize].1.iter().rev()),
                None => edges.push(rope.0 as usize),
            }
        }
        edges
    }

    pub fn len(&self, rope: RopeId) -> u64 {
        let join = rope.0.checked_sub(self.arc_count);
        if rope == EMPTY { 0 } else { join.map_or(1, |join| self.joins[join as usize].0) }
    }

    pub fn join(&mut self, len: u64, halves: [RopeId; 2]) -> RopeId {
        match halves {
            [only, EMPTY] | [EMPTY, only] => only,
            _ => {
                self.joins.push((len, halves));
                RopeId(self.arc_count + self.joins.len() as u32 - 1)
            }
        }
    }
}
