//! A generalised LR recognizer that can go back, for any tables.
//!
//! Taking a token never changes what is there, so a [`Frontier`] can be tried with many tokens, or come back to. That
//! gives exact sets of expected tokens and the search for repairs. Where the tables fork, a frontier stands for many
//! stacks. A reduction then pops one edge at a time, as an [`Item`] that is made once a token, so a parse is cubic at
//! worst, and ends on empty rules, hidden recursion and cycles.

use super::chains::{Chains, Goto, follow_short};
use super::gss::{Checkpoint, EdgeId, Gss, NodeId};
use super::stack::reduce_before;
use alloc::vec::Vec;
use grammar_tables::lr::{Action, LrTables};
use grammar_tables::{ProductionId, StateId, TokenKind};

/// An item among those of one token, or of the whole parse when it is traced.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct ItemId(u32);

/// No item. As the label of an edge, it says that a shift made the edge.
pub(super) const NO_ITEM: ItemId = ItemId(u32::MAX);

/// The state of the node that accepting makes. No token is ever tried on it.
const ACCEPTED: StateId = StateId(u32::MAX);

/// Every stack that the tokens so far allow: the nodes that the last of them made.
#[derive(Clone, Copy)]
pub(crate) struct Frontier {
    pub first: NodeId,
    end: NodeId,
}

impl Frontier {
    pub fn nodes(self) -> impl Iterator<Item = NodeId> {
        (self.first.0..self.end.0).map(NodeId)
    }
}

pub(crate) struct NodeData {
    /// The edge that it was made with, which alone is sure to lead to an older node.
    pub(super) first_edge: EdgeId,
    /// The newest item at this node, unless it is left over from another token.
    item: ItemId,
    /// A hash of the states from here down.
    fingerprint: u32,
}

/// A reduction under way: it has got down to `goto.node`, and has `remaining` symbols yet to pop.
#[derive(Clone, Copy)]
pub(super) struct Item {
    pub goto: Goto,
    remaining: u32,
    /// The `#[prefer]` of its production, if that matters.
    preference: i32,
    pub cause: Cause,
    /// The item before it at the same node.
    next: ItemId,
}

/// The first way in which an item came about. A cause is older than its effect, so following causes ends.
/// Only `#[prefer]` replaces one, and its grammars have no cycles.
#[derive(Clone, Copy)]
pub(super) enum Cause {
    /// The tables call for this production.
    Reduce(ProductionId),
    /// An item popped this edge.
    Pop(ItemId, EdgeId),
    /// A finished item led to forced reductions before this token.
    Forced(ItemId, TokenKind),
}

pub(crate) struct Recognizer<'t> {
    /// An edge is labelled with the reduction that made it.
    pub gss: Gss<NodeData, ItemId>,
    /// A count of the work done so far, for budgets.
    pub steps: usize,
    /// Whether items are kept, so that a derivation can be read from them.
    pub(super) is_traced: bool,
    /// Whether such a derivation must follow `#[prefer]`.
    pub(super) is_ranked: bool,
    lr: &'t LrTables<'t>,
    advance: Advance,
    chains: Chains,
    items: Vec<Item>,
    /// The first item of the token being taken.
    first_item: usize,
    /// The states that this token is shifted to, and from where.
    shifts: Vec<(StateId, NodeId)>,
}

/// A way to take a token. It gives the first of the nodes that shifting it makes.
pub(crate) type Advance = fn(&mut Recognizer, Frontier, TokenKind) -> Option<NodeId>;

/// The least that the tables need.
pub(crate) const fn advance_for(lr: &LrTables) -> Advance {
    match (lr.is_deterministic(), lr.has_long_cascades) {
        (true, false) => |it, frontier, token| it.advance_one(frontier.first, token, Recognizer::after_few_forced),
        (true, true) => |it, frontier, token| it.advance_one(frontier.first, token, Recognizer::after_forced),
        (false, _) => |it, frontier, token| it.advance_all(frontier, token),
    }
}

impl<'t> Recognizer<'t> {
    /// Starts from one stack, given from the bottom.
    pub fn new(lr: &'t LrTables<'t>, advance: Advance, states: &[StateId]) -> (Self, Frontier) {
        let (gss, chains, items, shifts) = Default::default();
        let mut recognizer = Self {
            gss,
            steps: 0,
            is_traced: false,
            is_ranked: false,
            lr,
            advance,
            chains,
            items,
            first_item: 0,
            shifts,
        };
        let bottom = recognizer.add_node(states[0]);
        let first = states[1..].iter().fold(bottom, |below, &state| recognizer.push(state, below));
        let end = recognizer.gss.next_node();
        (recognizer, Frontier { first, end })
    }

    /// The stacks after `token`, if some stack of `frontier` can take it. For the end of input, if one accepts.
    pub fn advance(&mut self, frontier: Frontier, token: TokenKind) -> Option<Frontier> {
        let checkpoint = self.gss.checkpoint();
        let first = (self.advance)(self, frontier, token);
        if first.is_none() {
            self.roll_back(checkpoint);
        }
        first.map(|first| Frontier { first, end: self.gss.next_node() })
    }

    /// Whether `advance` would succeed.
    #[inline(never)]
    pub fn takes(&mut self, frontier: Frontier, token: TokenKind) -> bool {
        let checkpoint = self.gss.checkpoint();
        let takes = self.advance(frontier, token).is_some();
        self.roll_back(checkpoint);
        takes
    }

    /// Forgets every frontier made since `checkpoint`.
    pub fn roll_back(&mut self, checkpoint: Checkpoint) {
        self.gss.roll_back(checkpoint);
        self.chains.forget_from(self.gss.next_node());
    }

    /// The state that `goto` leads to.
    pub fn target(&self, goto: Goto) -> StateId {
        self.lr.goto(self.gss[goto.node].state, goto.rule)
    }

    /// The node under `node` in one of its stacks, always the same and always an older one. The bottom has none.
    pub fn below(&self, node: NodeId) -> Option<NodeId> {
        self.gss.edge(self.gss[node].data.first_edge).map(|edge| edge.below)
    }

    /// The states of `frontier` from the bottom, if it is a single stack.
    pub fn only_stack(&self, frontier: Frontier) -> Option<Vec<StateId>> {
        let mut node = Some(frontier.first).filter(|first| first.0 + 1 == frontier.end.0)?;
        let mut states = alloc::vec![self.gss[node].state];
        while node != NodeId(0) {
            node = self.gss.only_edge(node)?.below;
            states.push(self.gss[node].state);
        }
        states.reverse();
        Some(states)
    }

    /// A hash of the stacks of `frontier`.
    pub fn fingerprint(&self, frontier: Frontier) -> u32 {
        frontier.nodes().fold(0, |sum, node| sum.wrapping_add(self.gss[node].data.fingerprint))
    }

    pub(super) fn item(&self, item: ItemId) -> Item {
        self.items[item.0 as usize]
    }

    /// Takes a token on the one stack that deterministic tables have.
    fn advance_one(
        &mut self,
        mut node: NodeId,
        token: TokenKind,
        after_forced: impl Fn(&mut Self, Goto, TokenKind) -> Goto,
    ) -> Option<NodeId> {
        self.steps += 1;
        let action = reduce_before(self.lr, self.gss[node].state, token, |production| {
            let (rule, length) = self.lr.production(production);
            let below = (0..length).try_fold(node, |node, _| self.below(node)).ok_or(())?;
            let goto = after_forced(self, Goto { node: below, rule }, token);
            let state = self.target(goto);
            node = self.push(state, goto.node);
            self.steps += 1;
            Ok(state)
        });
        match action {
            Ok(Action::Shift(state)) => Some(self.push(state, node)),
            Ok(Action::Accept) => Some(self.push(ACCEPTED, node)),
            Ok(_) | Err(()) => None,
        }
    }

    /// Takes a token on every stack.
    pub(super) fn advance_all(&mut self, frontier: Frontier, token: TokenKind) -> Option<NodeId> {
        if !self.is_traced {
            self.items.clear();
        }
        self.first_item = self.items.len();
        self.shifts.clear();
        let first_open = self.gss.next_node();
        frontier.nodes().for_each(|node| self.act(node, token));
        let mut next = self.first_item;
        while let Some(&item) = self.items.get(next) {
            match item.remaining {
                0 => self.finish(ItemId(next as u32), first_open, token),
                _ => self.pop_every_edge(ItemId(next as u32)),
            }
            next += 1;
        }

        let first = self.gss.next_node();
        for index in 0..self.shifts.len() {
            let (state, below) = self.shifts[index];
            let node = self.gss.find(first, state).unwrap_or_else(|| self.add_node(state));
            self.add_edge(node, below, NO_ITEM);
        }
        (!self.shifts.is_empty()).then_some(first)
    }

    /// Starts all that the tables do at `node`.
    fn act(&mut self, node: NodeId, token: TokenKind) {
        self.steps += 1;
        self.lr.for_each_action(self.gss[node].state, token, |action| match action {
            Action::Shift(state) => self.shifts.push((state, node)),
            Action::Accept => self.shifts.push((ACCEPTED, node)),
            Action::Reduce(production) => {
                let (rule, length) = self.lr.production(production);
                let preference = if self.is_ranked { self.lr.preference(production) } else { 0 };
                self.add_item(Goto { node, rule }, length as u32, preference, Cause::Reduce(production));
            }
            Action::Error | Action::Fork(_) => {}
        });
    }

    /// The first edge goes first, so that a derivation prefers the reading that was found first.
    fn pop_every_edge(&mut self, item: ItemId) {
        let node = &self.gss[self.item(item).goto.node];
        let (first, mut edge) = (node.data.first_edge, node.edge);
        self.pop(item, first);
        while edge != first {
            self.pop(item, edge);
            edge = self.gss[edge].next;
        }
    }

    fn pop(&mut self, id: ItemId, edge: EdgeId) {
        let item = self.item(id);
        let goto = Goto { node: self.gss[edge].below, rule: item.goto.rule };
        self.add_item(goto, item.remaining - 1, item.preference, Cause::Pop(id, edge));
    }

    /// Takes the goto of an item that has popped all its symbols. Nodes from `first_open` on may yet gain edges.
    fn finish(&mut self, id: ItemId, first_open: NodeId, token: TokenKind) {
        let goto = self.item(id).goto;
        // A chain passes over the rules on its way, so it would not see their other readings.
        if goto.node < first_open && !self.is_ranked {
            let last = self.after_forced(goto, token);
            if last != goto {
                return self.add_item(last, 0, 0, Cause::Forced(id, token));
            }
        }
        let state = self.target(goto);
        let Some(node) = self.gss.find(first_open, state) else {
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

    #[inline(always)]
    fn after_forced(&mut self, goto: Goto, token: TokenKind) -> Goto {
        let (end, steps) = self.chains.follow(self.lr, &self.gss, goto, token);
        self.steps += steps;
        end
    }

    #[inline(always)]
    fn after_few_forced(&mut self, goto: Goto, token: TokenKind) -> Goto {
        let (end, steps) = follow_short(self.lr, &self.gss, goto, token);
        self.steps += steps;
        end
    }

    fn add_item(&mut self, goto: Goto, remaining: u32, preference: i32, cause: Cause) {
        self.steps += 1;
        let next = self.newest_item(goto.node);
        let mut other = next;
        while let Some(item) = self.items.get_mut(other.0 as usize) {
            if item.goto.rule == goto.rule
                && item.remaining == remaining
                && (remaining == 0 || item.preference == preference)
            {
                if preference > item.preference {
                    (item.preference, item.cause) = (preference, cause);
                }
                return;
            }
            other = item.next;
        }
        self.gss[goto.node].data.item = ItemId(self.items.len() as u32);
        self.items.push(Item { goto, remaining, preference, cause, next });
    }

    fn newest_item(&self, node: NodeId) -> ItemId {
        let id = self.gss[node].data.item;
        let is_here = self.items.get(id.0 as usize).is_some_and(|item| item.goto.node == node);
        if is_here && id.0 as usize >= self.first_item { id } else { NO_ITEM }
    }

    #[inline(always)]
    fn push(&mut self, state: StateId, below: NodeId) -> NodeId {
        let node = self.add_node(state);
        self.add_edge(node, below, NO_ITEM);
        node
    }

    fn add_node(&mut self, state: StateId) -> NodeId {
        self.gss.add_node(state, NodeData { first_edge: EdgeId::NONE, item: NO_ITEM, fingerprint: 0 })
    }

    #[inline(always)]
    fn add_edge(&mut self, node: NodeId, below: NodeId, item: ItemId) -> EdgeId {
        let (edge, inherited) = (self.gss.add_edge(node, below, item), self.gss[below].data.fingerprint);
        let node = &mut self.gss[node];
        let mixed = (u64::from(inherited) << 32 | u64::from(node.state.0)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        node.data.fingerprint = node.data.fingerprint.wrapping_add((mixed >> 32) as u32 ^ mixed as u32);
        if node.data.first_edge == EdgeId::NONE {
            node.data.first_edge = edge;
        }
        edge
    }
}
