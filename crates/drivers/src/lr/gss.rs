//! Tomita's graph-structured stack (GSS): many stacks that share their parts.
//!
//! A node is the top of some stacks, and each of its edges leads to a node that can lie under it.

use crate::sort::sorted_by_key;
use alloc::vec::Vec;
use core::ops::{Index, IndexMut};
use grammar_tables::StateId;

/// A node. Older ones come first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub u32);

/// An edge.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct EdgeId(u32);

impl EdgeId {
    /// Ends the list of a node's edges.
    pub const NONE: EdgeId = EdgeId(u32::MAX);
}

/// A graph whose nodes hold an `N` each, and whose edges an `E`.
pub struct Gss<N, E> {
    nodes: Vec<Node<N>>,
    edges: Vec<Edge<E>>,
}

/// The top of some stacks.
pub struct Node<N> {
    /// Its state.
    pub state: StateId,
    /// The newest of its edges.
    pub edge: EdgeId,
    /// What its user keeps with it.
    pub data: N,
}

/// A symbol on some stacks.
#[derive(Clone, Copy)]
pub struct Edge<E> {
    /// The node under the symbol.
    pub below: NodeId,
    /// The next older edge of the node above it.
    pub next: EdgeId,
    /// What its user keeps with it.
    pub label: E,
}

/// A size of the graph to go back to.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    nodes: usize,
    edges: usize,
}

impl<N, E> Gss<N, E> {
    /// Adds a node with nothing under it.
    #[inline]
    pub fn add_node(&mut self, state: StateId, data: N) -> NodeId {
        let id = self.next_node();
        self.nodes.push(Node { state, edge: EdgeId::NONE, data });
        id
    }

    /// Puts `below` under `node`.
    #[inline]
    pub fn add_edge(&mut self, node: NodeId, below: NodeId, label: E) -> EdgeId {
        let id = EdgeId(self.edges.len() as u32);
        let next = core::mem::replace(&mut self[node].edge, id);
        self.edges.push(Edge { below, next, label });
        id
    }

    /// The id that the next node will have.
    #[inline]
    pub fn next_node(&self) -> NodeId {
        NodeId(self.nodes.len() as u32)
    }

    /// How many edges there are.
    #[inline]
    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// An edge, unless it is [`EdgeId::NONE`].
    #[inline]
    pub fn edge(&self, edge: EdgeId) -> Option<&Edge<E>> {
        self.edges.get(edge.0 as usize)
    }

    /// The edges of `node`, the newest first.
    pub fn edges(&self, node: NodeId) -> impl Iterator<Item = &Edge<E>> {
        core::iter::successors(self.edge(self[node].edge), |edge| self.edge(edge.next))
    }

    /// The edge of a node that has exactly one.
    #[inline]
    pub fn only_edge(&self, node: NodeId) -> Option<&Edge<E>> {
        self.edge(self[node].edge).filter(|edge| edge.next == EdgeId::NONE)
    }

    /// The nodes that are one edge under any of `nodes`, oldest first and each once.
    pub fn all_below(&self, nodes: &[NodeId]) -> Vec<NodeId> {
        let below: Vec<_> = nodes.iter().flat_map(|&node| self.edges(node)).map(|edge| edge.below).collect();
        let mut below = sorted_by_key(&below, |node| node.0.into());
        below.dedup();
        below
    }

    /// The node in `state` among those from `first` on.
    pub fn find(&self, first: NodeId, state: StateId) -> Option<NodeId> {
        (first.0..self.next_node().0).map(NodeId).find(|&node| self[node].state == state)
    }

    /// The size that it has now.
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { nodes: self.nodes.len(), edges: self.edges.len() }
    }

    /// Drops what was added since `checkpoint`. No older node may have gained an edge.
    pub fn roll_back(&mut self, checkpoint: Checkpoint) {
        self.nodes.truncate(checkpoint.nodes);
        self.edges.truncate(checkpoint.edges);
    }
}

impl<N, E> Default for Gss<N, E> {
    fn default() -> Self {
        Self { nodes: Vec::new(), edges: Vec::new() }
    }
}

impl<N, E> Index<NodeId> for Gss<N, E> {
    type Output = Node<N>;

    #[inline]
    fn index(&self, node: NodeId) -> &Node<N> {
        &self.nodes[node.0 as usize]
    }
}

impl<N, E> IndexMut<NodeId> for Gss<N, E> {
    #[inline]
    fn index_mut(&mut self, node: NodeId) -> &mut Node<N> {
        &mut self.nodes[node.0 as usize]
    }
}

impl<N, E> Index<EdgeId> for Gss<N, E> {
    type Output = Edge<E>;

    #[inline]
    fn index(&self, edge: EdgeId) -> &Edge<E> {
        &self.edges[edge.0 as usize]
    }
}
