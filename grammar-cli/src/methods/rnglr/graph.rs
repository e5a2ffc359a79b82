//! The graph-structured stack, in levels: one for each number of tokens taken.

use crate::methods::forest::NodeId as SppfId;
use crate::methods::{Run, Stop, lr};
use crate::names::Names;
use grammar_core::cfg::Symbol;
use grammar_core::lr::StateId;
use grammar_drivers::lr::gss::{Gss, NodeId};
use std::collections::HashMap;
use std::iter::successors;

/// All the stacks. Each edge has the forest node of its symbol.
#[derive(Default)]
pub struct Graph {
    /// Each node has its level, and the symbol that led to it.
    gss: Gss<(usize, Option<Symbol>), SppfId>,
    level: usize,
    /// The nodes of the newest level.
    tops: HashMap<StateId, NodeId>,
}

/// A way down from some node.
#[derive(Clone)]
pub struct Path {
    /// That node, and each that it reaches.
    pub nodes: Vec<NodeId>,
    /// The labels of its edges, from the top down.
    pub labels: Vec<SppfId>,
}

impl Graph {
    /// Starts the level of the next token.
    pub fn next_level(&mut self) {
        self.level += 1;
        self.tops.clear();
    }

    /// The node in `state` on the newest level, and whether it is new.
    pub fn top(&mut self, state: StateId, symbol: Option<Symbol>) -> (NodeId, bool) {
        let next = self.gss.next_node();
        let add = || self.gss.add_node(grammar_drivers::StateId(state.0), (self.level, symbol));
        let top = *self.tops.entry(state).or_insert_with(add);
        (top, top == next)
    }

    /// Whether the newest level has a node in `state`.
    pub fn has_top(&self, state: StateId) -> bool {
        self.tops.contains_key(&state)
    }

    /// Puts `below` under `top`.
    pub fn add_edge(&mut self, top: NodeId, below: NodeId, label: SppfId) {
        self.gss.add_edge(top, below, label);
    }

    /// The state of `node`.
    pub fn state(&self, node: NodeId) -> StateId {
        StateId(self.gss[node].state.0)
    }

    /// How many tokens are under `node`.
    pub fn level(&self, node: NodeId) -> usize {
        self.gss[node].data.0
    }

    /// Every path of `length` edges from `node`. Each takes a step of `run` for each of its edges.
    pub fn paths(&self, node: NodeId, length: usize, run: &mut Run) -> Result<Vec<Path>, Stop> {
        let (mut paths, mut path) = (Vec::new(), Path { nodes: Vec::new(), labels: Vec::new() });
        let mut pending = vec![(0_usize, node, None)];
        while let Some((depth, node, label)) = pending.pop() {
            path.nodes.truncate(depth);
            path.nodes.push(node);
            path.labels.truncate(depth.saturating_sub(1));
            path.labels.extend(label);
            if depth == length {
                run.spend(length.max(1))?;
                paths.push(path.clone());
            } else {
                pending.extend(self.gss.edges(node).map(|edge| (depth + 1, edge.below, Some(edge.label))));
            }
        }
        Ok(paths)
    }

    /// The stack that has `nodes` from its top down. Where stacks have merged under them, it is the first.
    pub fn stack_text(&self, names: &Names, nodes: &[NodeId]) -> String {
        // The oldest edge of a node leads to an older one, so this ends.
        let rest = successors(nodes.last().copied(), |&node| Some(self.gss.edges(node).last()?.below));
        let stack = nodes.iter().copied().chain(rest.skip(1));
        lr::stack_text(names, stack.map(|node| (self.gss[node].data.1, self.state(node))))
    }
}

impl Path {
    /// The node that it ends in.
    pub fn end(&self) -> NodeId {
        self.nodes[self.labels.len()]
    }
}
