//! Paths that share their parts.

use alloc::{vec, vec::Vec};

/// A path: one arc, by its position; two paths joined, from there on; or the empty path.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ProofId(pub u32);

pub(super) const EMPTY: ProofId = ProofId(u32::MAX);

pub(super) struct Proofs {
    arc_count: u32,
    /// The length and the halves of each joined path.
    joins: Vec<(u64, [ProofId; 2])>,
}

impl Proofs {
    pub fn new(arc_count: usize) -> Self {
        Self { arc_count: arc_count as u32, joins: Vec::new() }
    }

    /// The positions of the arcs of a path.
    pub fn edges(&self, proof: ProofId) -> Vec<usize> {
        let (mut edges, mut pending) = (Vec::new(), vec![proof]);
        while let Some(proof) = pending.pop() {
            match proof.0.checked_sub(self.arc_count) {
                _ if proof == EMPTY => {}
                Some(join) => pending.extend(self.joins[join as usize].1.iter().rev()),
                None => edges.push(proof.0 as usize),
            }
        }
        edges
    }

    pub fn len(&self, proof: ProofId) -> u64 {
        let join = proof.0.checked_sub(self.arc_count);
        if proof == EMPTY { 0 } else { join.map_or(1, |join| self.joins[join as usize].0) }
    }

    pub fn join(&mut self, len: u64, halves: [ProofId; 2]) -> ProofId {
        match halves {
            [only, EMPTY] | [EMPTY, only] => only,
            _ => {
                self.joins.push((len, halves));
                ProofId(self.arc_count + self.joins.len() as u32 - 1)
            }
        }
    }
}
