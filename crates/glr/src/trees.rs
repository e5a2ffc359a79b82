//! The moves of each tree of a forest, in the grammar as written.

use crate::sppf::{Content, Sppf, SppfId};
use alloc::{vec, vec::Vec};
use grammar_drivers::{Move, Tables};
use grammar_tables::ProductionId;

/// The moves of the tree, if there is exactly one.
pub(crate) fn only(tables: &Tables, sppf: &Sppf) -> Option<Vec<Move>> {
    list(tables, sppf, &mut |node, _| (sppf.families_of(node).len() == 1).then_some(0))
}

/// What is yet to be listed.
enum Pending {
    Node(SppfId),
    /// The moves of a run, after its head.
    Run(SppfId),
    /// The end of a rule's node, and whether that is not inside the same node.
    Reduce(SppfId, ProductionId, bool),
}

/// The moves of the tree that `pick` describes, unless it gives up.
///
/// `pick` names a family of each node, from the root down and from left to right; a rule's intermediate nodes
/// come right after it. It is also told whether the rule's node is inside itself.
pub(crate) fn list(
    tables: &Tables,
    sppf: &Sppf,
    pick: &mut dyn FnMut(SppfId, bool) -> Option<usize>,
) -> Option<Vec<Move>> {
    let mut is_open = vec![false; if tables.grammar.has_cycles { sppf.nodes.len() } else { 0 }];
    let mut set_open = |id: SppfId, to| is_open.get_mut(id.index()).is_some_and(|flag| core::mem::replace(flag, to));
    let mut moves = Vec::with_capacity(sppf.moves.len());
    let mut pending = vec![Pending::Node(sppf.root)];
    while let Some(next) = pending.pop() {
        match next {
            Pending::Node(id) => match sppf[id].content {
                Content::Token => moves.push(Move::SHIFT),
                Content::Run { head } => {
                    pending.push(Pending::Run(id));
                    pending.extend((head != SppfId::NONE).then_some(Pending::Node(head)));
                }
                Content::Rule | Content::Intermediate => {
                    let (was_open, height) = (set_open(id, true), pending.len());
                    let production =
                        sppf.split(id, |id| pick(id, was_open), |child| pending.push(Pending::Node(child)))?;
                    pending.push(Pending::Reduce(id, production, !was_open));
                    pending[height..].reverse();
                }
            },
            Pending::Run(id) => {
                let parts = &sppf[id].parts;
                moves.extend_from_slice(&sppf.moves[parts.start as usize..parts.end as usize]);
            }
            Pending::Reduce(id, production, is_outermost) => {
                set_open(id, !is_outermost);
                moves.push(Move::reduce(production));
            }
        }
    }
    Some(tables.as_written(moves))
}

/// Goes through the trees of a forest, each once.
///
/// A tree is the list of families picked where there is a choice, and the last pick changes fastest. With a cycle that
/// would never change the others, so such a forest is gone through in rounds: the trees with no *detour*, a family
/// other than the first, then those with one, and so on. Each round is finite, and every tree has its turn.
#[derive(Clone)]
pub(crate) struct Trees {
    /// The picks of the last tree, each with the number of families that it was picked from.
    picks: Vec<(usize, usize)>,
    /// The number of detours in this round, if there are rounds.
    round: Option<usize>,
    /// Whether this round has had a tree. If one has none, no later one has.
    has_yielded: bool,
    is_finished: bool,
}

impl Trees {
    pub fn new(tables: &Tables) -> Self {
        let round = tables.grammar.has_cycles.then_some(0);
        Self { picks: Vec::new(), round, has_yielded: false, is_finished: false }
    }

    /// The moves of the next tree.
    pub fn next(&mut self, tables: &Tables, sppf: &Sppf) -> Option<Vec<Move>> {
        while !self.is_finished {
            let mut position = 0;
            let moves = list(tables, sppf, &mut |node, _| {
                let count = sppf.families_of(node).len();
                if count == 1 {
                    return Some(0);
                }
                if position == self.picks.len() {
                    self.picks.push((0, count));
                }
                position += 1;
                Some(self.picks[position - 1].0)
            });
            let detours = self.picks.iter().filter(|pick| pick.0 > 0).count();
            let is_due = self.round.is_none_or(|round| round == detours);
            self.has_yielded |= is_due;
            self.advance(detours);
            if is_due {
                return moves;
            }
        }
        None
    }

    fn advance(&mut self, mut detours: usize) {
        while let Some((pick, count)) = self.picks.pop() {
            detours -= usize::from(pick > 0);
            if pick + 1 < count && self.round.is_none_or(|round| detours < round) {
                return self.picks.push((pick + 1, count));
            }
        }
        self.round = self.round.filter(|_| self.has_yielded).map(|round| round + 1);
        (self.is_finished, self.has_yielded) = (self.round.is_none(), false);
    }
}
