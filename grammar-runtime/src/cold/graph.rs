//! LR stacks that share their parts in one graph, for any tables.
//!
//! Taking a token never changes what is there, so a [`Top`] can be tried with many tokens, or come back to. That
//! gives exact sets of expected tokens and the search for repairs. Where the tables fork, a `Top` stands for many
//! stacks, as in Tomita's algorithm. A reduction then pops one edge at a time, as an [`Item`] that is made once a
//! token, so a parse is cubic at worst, and ends on empty rules, hidden recursion and cycles.

use super::shortcuts::Shortcuts;
use crate::info::Info;
use crate::lr_tables::Action;
use crate::machine::TokenKind;
use crate::tables::Tables;
use alloc::{vec, vec::Vec};
use core::iter::successors;

/// The position of a node in the graph. Older nodes come first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct NodeId(pub u32);

/// The position of an edge in the graph.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct EdgeId(u32);

/// The position of an item among those of one token, or of the whole parse when it is traced.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct ItemId(u32);

const NO_EDGE: EdgeId = EdgeId(u32::MAX);
const NO_ITEM: ItemId = ItemId(u32::MAX);

/// The state of the node that accepting makes. No token is ever tried on it.
const ACCEPTED: u32 = u32::MAX;

/// Every stack that the tokens so far allow: the nodes that the last of them made.
#[derive(Clone, Copy)]
pub(crate) struct Top {
    pub first: NodeId,
    end: NodeId,
}

/// A size of the graph to go back to.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    nodes: usize,
    edges: usize,
}

/// A rule that is complete over a node, whose state then has a goto on it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Goto {
    pub node: NodeId,
    pub rule: u32,
}

struct Node {
    state: u32,
    /// The first of its edges.
    edge: EdgeId,
    /// The newest item at this node, unless it is left over from another token.
    item: ItemId,
    /// A hash of the states from here down.
    fingerprint: u32,
}

#[derive(Clone, Copy)]
struct Edge {
    below: NodeId,
    next: EdgeId,
    /// The reduction that made it, if it is not a shift.
    item: ItemId,
}

/// A reduction under way: it has got down to `goto.node`, and has `remaining` symbols yet to pop.
#[derive(Clone, Copy)]
pub(super) struct Item {
    pub goto: Goto,
    remaining: usize,
    pub cause: Cause,
    /// The item before it at the same node.
    next: ItemId,
}

/// The first way in which an item came about. A cause is older than its effect, so following causes ends.
#[derive(Clone, Copy)]
pub(super) enum Cause {
    /// The tables call for this production.
    Reduce(u32),
    /// An item popped this edge.
    Pop(ItemId, EdgeId),
    /// A finished item led to forced reductions before this token.
    Forced(ItemId, TokenKind),
}

/// Stacks that share their parts.
pub(crate) struct Graph<'t> {
    pub tables: &'t Tables<'t>,
    /// A count of the work done so far, for budgets.
    pub steps: usize,
    /// Whether items are kept, so that a derivation can be read from them.
    pub(super) is_traced: bool,
    pub(super) shortcuts: Shortcuts,
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    items: Vec<Item>,
    /// The first item of the token being taken.
    first_item: usize,
    /// The states that this token is shifted to, and from where.
    shifts: Vec<(u32, NodeId)>,
}

/// A way to take a token. It gives the first of the nodes that shifting it makes.
pub(crate) type Advance = fn(&mut Graph, Top, TokenKind) -> Option<NodeId>;

/// The least that a grammar needs.
pub(crate) const fn advance_for(info: &Info) -> Advance {
    match info.is_plain {
        true => |graph, top, token| graph.advance_one(top.first, token),
        false => |graph, top, token| graph.advance_all(top, token),
    }
}

impl<'t> Graph<'t> {
    /// The graph of one stack, given from the bottom.
    pub fn new(tables: &'t Tables<'t>, states: &[u32]) -> (Self, Top) {
        let mut graph = Self {
            tables,
            steps: 0,
            is_traced: false,
            shortcuts: Shortcuts::default(),
            nodes: Vec::new(),
            edges: Vec::new(),
            items: Vec::new(),
            first_item: 0,
            shifts: Vec::new(),
        };
        let bottom = graph.add_node(states[0]);
        let first = states[1..].iter().fold(bottom, |below, &state| graph.push(state, below));
        let top = graph.top_from(first);
        (graph, top)
    }

    /// The stacks after `token`, if some stack of `top` can take it. For the end of input, if one accepts.
    pub fn advance(&mut self, top: Top, token: TokenKind) -> Option<Top> {
        let mark = self.mark();
        let first = (self.tables.advance)(self, top, token);
        if first.is_none() {
            self.roll_back(mark);
        }
        first.map(|first| self.top_from(first))
    }

    /// Whether `advance` would succeed.
    #[inline(never)]
    pub fn takes(&mut self, top: Top, token: TokenKind) -> bool {
        let mark = self.mark();
        let takes = self.advance(top, token).is_some();
        self.roll_back(mark);
        takes
    }

    pub fn mark(&self) -> Mark {
        Mark { nodes: self.nodes.len(), edges: self.edges.len() }
    }

    /// Forgets every `Top` made since `mark`.
    pub fn roll_back(&mut self, mark: Mark) {
        self.nodes.truncate(mark.nodes);
        self.edges.truncate(mark.edges);
        self.shortcuts.forget_from(NodeId(mark.nodes as u32));
    }

    pub fn state(&self, node: NodeId) -> u32 {
        self.nodes[node.0 as usize].state
    }

    /// The state that `goto` leads to.
    pub fn target(&self, goto: Goto) -> u32 {
        self.tables.lr.goto(self.state(goto.node), goto.rule)
    }

    /// The node under `node` in one of its stacks, always the same and always an older one. The bottom has none.
    pub fn below(&self, node: NodeId) -> Option<NodeId> {
        self.edges.get(self.first_edge(node).0 as usize).map(|edge| edge.below)
    }

    /// The nodes that are `depth` edges under `node`, in any of its stacks.
    pub fn all_below(&self, node: NodeId, depth: usize) -> Vec<NodeId> {
        let edges = |node| {
            successors(self.edges.get(self.first_edge(node).0 as usize), |edge| self.edges.get(edge.next.0 as usize))
        };
        (0..depth).fold(vec![node], |nodes, _| {
            let mut below: Vec<_> = nodes.into_iter().flat_map(edges).map(|edge| edge.below).collect();
            below.sort_unstable();
            below.dedup();
            below
        })
    }

    /// A hash of the stacks of `top`.
    pub fn fingerprint(&self, top: Top) -> u32 {
        top.nodes().fold(0, |sum, node| sum.wrapping_add(self.nodes[node.0 as usize].fingerprint))
    }

    /// The edge of a node that has exactly one.
    pub(super) fn only_edge(&self, node: NodeId) -> Option<(EdgeId, NodeId)> {
        let id = self.first_edge(node);
        self.edges.get(id.0 as usize).filter(|edge| edge.next == NO_EDGE).map(|edge| (id, edge.below))
    }

    /// The reduction that made an edge, unless a shift did.
    pub(super) fn reduction_of(&self, edge: EdgeId) -> Option<ItemId> {
        Some(self.edges[edge.0 as usize].item).filter(|&item| item != NO_ITEM)
    }

    pub(super) fn item(&self, item: ItemId) -> Item {
        self.items[item.0 as usize]
    }

    /// The edge that a node was made with.
    pub(super) fn first_edge(&self, node: NodeId) -> EdgeId {
        self.nodes[node.0 as usize].edge
    }

    /// Takes a token on the one stack that plain tables have.
    fn advance_one(&mut self, mut node: NodeId, token: TokenKind) -> Option<NodeId> {
        let lr = &self.tables.lr;
        loop {
            self.steps += 1;
            match lr.action(self.state(node), token) {
                Action::Shift(state) => return Some(self.push(state, node)),
                Action::Accept => return Some(self.push(ACCEPTED, node)),
                Action::Reduce(production) => {
                    let (rule, len) = lr.production(production);
                    let below = (0..len).try_fold(node, |node, _| self.below(node))?;
                    let goto = self.after_forced(Goto { node: below, rule }, token);
                    node = self.push(self.target(goto), goto.node);
                }
                Action::Error | Action::Fork(_) => return None,
            }
        }
    }

    /// Takes a token on every stack.
    fn advance_all(&mut self, top: Top, token: TokenKind) -> Option<NodeId> {
        if !self.is_traced {
            self.items.clear();
        }
        self.first_item = self.items.len();
        self.shifts.clear();
        let first_open = NodeId(self.nodes.len() as u32);
        top.nodes().for_each(|node| self.act(node, token));
        let mut next = self.first_item;
        while let Some(&item) = self.items.get(next) {
            match item.remaining {
                0 => self.finish(ItemId(next as u32), first_open, token),
                _ => self.pop_every_edge(ItemId(next as u32)),
            }
            next += 1;
        }
        let first = NodeId(self.nodes.len() as u32);
        for index in 0..self.shifts.len() {
            let (state, below) = self.shifts[index];
            let node = self.find_node(first, state).unwrap_or_else(|| self.add_node(state));
            self.add_edge(node, below, NO_ITEM);
        }
        (!self.shifts.is_empty()).then_some(first)
    }

    /// Starts all that the tables do at `node`.
    fn act(&mut self, node: NodeId, token: TokenKind) {
        let lr = &self.tables.lr;
        self.steps += 1;
        match lr.action(self.state(node), token) {
            Action::Fork(fork) => lr.fork(fork).for_each(|action| self.start(node, action)),
            action => self.start(node, action),
        }
    }

    fn start(&mut self, node: NodeId, action: Action) {
        match action {
            Action::Shift(state) => self.shifts.push((state, node)),
            Action::Accept => self.shifts.push((ACCEPTED, node)),
            Action::Reduce(production) => {
                let (rule, len) = self.tables.lr.production(production);
                self.add_item(Goto { node, rule }, len, Cause::Reduce(production));
            }
            Action::Error | Action::Fork(_) => {}
        }
    }

    fn pop_every_edge(&mut self, item: ItemId) {
        let mut edge = self.first_edge(self.item(item).goto.node);
        while edge != NO_EDGE {
            self.pop(item, edge);
            edge = self.edges[edge.0 as usize].next;
        }
    }

    fn pop(&mut self, id: ItemId, edge: EdgeId) {
        let item = self.item(id);
        let goto = Goto { node: self.edges[edge.0 as usize].below, rule: item.goto.rule };
        self.add_item(goto, item.remaining - 1, Cause::Pop(id, edge));
    }

    /// Takes the goto of an item that has popped all its symbols. Nodes from `first_open` on may yet gain edges.
    fn finish(&mut self, id: ItemId, first_open: NodeId, token: TokenKind) {
        let goto = self.item(id).goto;
        if goto.node < first_open {
            let last = self.after_forced(goto, token);
            if last != goto {
                return self.add_item(last, 0, Cause::Forced(id, token));
            }
        }
        let state = self.target(goto);
        let Some(node) = self.find_node(first_open, state) else {
            let node = self.add_node(state);
            self.add_edge(node, goto.node, id);
            return self.act(node, token);
        };
        // Reductions that have already passed through the node must pass along its new edge too.
        let edge = self.add_edge(node, goto.node, id);
        let mut waiting = self.newest_item(node);
        while waiting != NO_ITEM {
            if self.item(waiting).remaining > 0 {
                self.pop(waiting, edge);
            }
            waiting = self.item(waiting).next;
        }
    }

    fn add_item(&mut self, goto: Goto, remaining: usize, cause: Cause) {
        self.steps += 1;
        let next = self.newest_item(goto.node);
        let mut other = next;
        while let Some(item) = self.items.get(other.0 as usize) {
            if item.goto.rule == goto.rule && item.remaining == remaining {
                return;
            }
            other = item.next;
        }
        self.nodes[goto.node.0 as usize].item = ItemId(self.items.len() as u32);
        self.items.push(Item { goto, remaining, cause, next });
    }

    fn newest_item(&self, node: NodeId) -> ItemId {
        let id = self.nodes[node.0 as usize].item;
        let is_here = self.items.get(id.0 as usize).is_some_and(|item| item.goto.node == node);
        if is_here && id.0 as usize >= self.first_item { id } else { NO_ITEM }
    }

    fn find_node(&self, first: NodeId, state: u32) -> Option<NodeId> {
        (first.0..self.nodes.len() as u32).map(NodeId).find(|&node| self.state(node) == state)
    }

    fn push(&mut self, state: u32, below: NodeId) -> NodeId {
        let node = self.add_node(state);
        self.add_edge(node, below, NO_ITEM);
        node
    }

    fn add_node(&mut self, state: u32) -> NodeId {
        self.nodes.push(Node { state, edge: NO_EDGE, item: NO_ITEM, fingerprint: 0 });
        NodeId(self.nodes.len() as u32 - 1)
    }

    fn add_edge(&mut self, node: NodeId, below: NodeId, item: ItemId) -> EdgeId {
        let id = EdgeId(self.edges.len() as u32);
        let inherited = self.nodes[below.0 as usize].fingerprint;
        let node = &mut self.nodes[node.0 as usize];
        let mixed = (u64::from(inherited) << 32 | u64::from(node.state)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        node.fingerprint = node.fingerprint.wrapping_add((mixed >> 32) as u32 ^ mixed as u32);
        // A later edge goes second in the list, so that the first stays the one to an older node.
        let next = match self.edges.get_mut(node.edge.0 as usize) {
            Some(first) => core::mem::replace(&mut first.next, id),
            None => core::mem::replace(&mut node.edge, id),
        };
        self.edges.push(Edge { below, next, item });
        id
    }

    fn top_from(&self, first: NodeId) -> Top {
        Top { first, end: NodeId(self.nodes.len() as u32) }
    }
}

impl Top {
    pub fn nodes(self) -> impl Iterator<Item = NodeId> {
        (self.first.0..self.end.0).map(NodeId)
    }
}
