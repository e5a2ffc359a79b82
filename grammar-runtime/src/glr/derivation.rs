//! The moves of one tree of a forest, in the grammar as written.

use super::store::{Content, NodeId, Store};
use crate::cold::moves::{self, Move};
use crate::info::Info;
use alloc::{vec, vec::Vec};

/// The moves of the tree, if there is exactly one.
pub(super) fn only(info: &Info, store: &Store) -> Option<Vec<Move>> {
    list(info, store, &mut |node, _| (store.packs_of(node).len() == 1).then_some(0))
}

/// What is yet to be listed.
enum Pending {
    Node(NodeId),
    /// The moves of a run, after its head.
    Run(NodeId),
    /// The end of a rule's node, and whether that is not inside the same node.
    Reduce(NodeId, u32, bool),
}

/// The moves of the tree that `pick` describes, unless it gives up.
///
/// `pick` names a pack of each node, from the root down and from left to right; a rule's suffixes come right after
/// it. It is also told whether the rule's node is inside itself.
pub(super) fn list(
    info: &Info,
    store: &Store,
    pick: &mut dyn FnMut(NodeId, bool) -> Option<usize>,
) -> Option<Vec<Move>> {
    let mut is_open = vec![false; if info.has_cycles { store.nodes.len() } else { 0 }];
    let mut set_open = |id: NodeId, to| is_open.get_mut(id.index()).is_some_and(|flag| core::mem::replace(flag, to));
    let mut moves = Vec::with_capacity(store.moves.len());
    let mut pending = vec![Pending::Node(store.root)];
    while let Some(next) = pending.pop() {
        match next {
            Pending::Node(id) => match store[id].content {
                Content::Token => moves.push(Move::SHIFT),
                Content::Run { head } => {
                    pending.push(Pending::Run(id));
                    pending.extend((head != NodeId::NONE).then_some(Pending::Node(head)));
                }
                Content::Rule | Content::Suffix => {
                    let (was_open, height) = (set_open(id, true), pending.len());
                    let production =
                        store.split(id, |id| pick(id, was_open), |child| pending.push(Pending::Node(child)))?;
                    pending.push(Pending::Reduce(id, production, !was_open));
                    pending[height..].reverse();
                }
            },
            Pending::Run(id) => {
                let parts = &store[id].parts;
                moves.extend_from_slice(&store.moves[parts.start as usize..parts.end as usize]);
            }
            Pending::Reduce(id, production, is_outermost) => {
                set_open(id, !is_outermost);
                moves.push(Move::reduce(production));
            }
        }
    }
    Some(moves::as_written(info, moves))
}

/// Goes through the trees of a forest, each once.
///
/// A tree is the list of packs picked where there is a choice, and the last wheel turns fastest. With a cycle that
/// would never turn the others, so such a forest is gone through in rounds: the trees with no *detour*, a pack other
/// than the first, then those with one, and so on. Each round is finite, and every tree has its turn.
#[derive(Clone)]
pub(super) struct Odometer {
    /// The picks of the last tree, each with the number of packs that it was picked from.
    wheels: Vec<(usize, usize)>,
    /// The number of detours in this round, if there are rounds.
    round: Option<usize>,
    /// Whether this round has had a tree. If one has none, no later one has.
    is_fruitful: bool,
    is_finished: bool,
}

impl Odometer {
    pub fn new(info: &Info) -> Self {
        Self { wheels: Vec::new(), round: info.has_cycles.then_some(0), is_fruitful: false, is_finished: false }
    }

    /// The moves of the next tree.
    pub fn next(&mut self, info: &Info, store: &Store) -> Option<Vec<Move>> {
        while !self.is_finished {
            let mut position = 0;
            let moves = list(info, store, &mut |node, _| {
                let count = store.packs_of(node).len();
                if count == 1 {
                    return Some(0);
                }
                if position == self.wheels.len() {
                    self.wheels.push((0, count));
                }
                position += 1;
                Some(self.wheels[position - 1].0)
            });
            let detours = self.wheels.iter().filter(|wheel| wheel.0 > 0).count();
            let is_due = self.round.is_none_or(|round| round == detours);
            self.is_fruitful |= is_due;
            self.turn(detours);
            if is_due {
                return moves;
            }
        }
        None
    }

    fn turn(&mut self, mut detours: usize) {
        while let Some((pick, count)) = self.wheels.pop() {
            detours -= usize::from(pick > 0);
            if pick + 1 < count && self.round.is_none_or(|round| detours < round) {
                return self.wheels.push((pick + 1, count));
            }
        }
        self.round = self.round.filter(|_| self.is_fruitful).map(|round| round + 1);
        (self.is_finished, self.is_fruitful) = (self.round.is_none(), false);
    }
}
