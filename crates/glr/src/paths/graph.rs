//! The user's graph, as the points where a parser can stand.

use alloc::{vec, vec::Vec};
use core::ops::Range;
use grammar_tables::TokenKind;

/// An edge of the user's graph.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Arc {
    pub from: u32,
    pub token: TokenKind,
    pub to: u32,
    /// Its position among those that the user gave.
    pub position: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct PointId(pub u32);

/// A vertex, with the ways on that a parser there may take.
///
/// Where precedence or `#[greedy]` has resolved a conflict, a reduction holds only before the token that it was made
/// for, so a vertex has a point for each token that leaves it, and one for the end. Otherwise it has one point.
pub(super) struct Point {
    pub vertex: u32,
    pub arcs: Range<usize>,
    pub may_end: bool,
}

pub(super) struct Graph {
    /// Sorted.
    pub arcs: Vec<Arc>,
    pub points: Vec<Point>,
    /// How many edges the user gave.
    pub edge_count: usize,
    /// The first point of each vertex, and then the number of points.
    firsts: Vec<u32>,
}

impl Graph {
    /// It is inline so that only a program with a query compiles its sort.
    #[inline]
    pub fn new(vertex_count: usize, arcs: &[Arc], splits_by_token: bool) -> Self {
        let (edge_count, mut arcs) = (arcs.len(), arcs.to_vec());
        arcs.sort_unstable();
        arcs.dedup_by_key(|arc| (arc.from, arc.token, arc.to));
        let (mut points, mut firsts, mut end) = (Vec::new(), vec![0], 0);
        for vertex in 0..vertex_count as u32 {
            let mut start = end;
            end += arcs[start..].iter().take_while(|arc| arc.from == vertex).count();
            for alike in arcs[start..end].chunk_by(|a, b| a.token == b.token).filter(|_| splits_by_token) {
                points.push(Point { vertex, arcs: start..start + alike.len(), may_end: false });
                start += alike.len();
            }
            points.push(Point { vertex, arcs: start..end, may_end: true });
            firsts.push(points.len() as u32);
        }
        Self { arcs, points, edge_count, firsts }
    }

    pub fn points_of(&self, vertex: u32) -> impl Iterator<Item = PointId> {
        (self.firsts[vertex as usize]..self.firsts[vertex as usize + 1]).map(PointId)
    }
}
