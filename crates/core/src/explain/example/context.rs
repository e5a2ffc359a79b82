//! What every search looks up.

use super::lengths::Lengths;
use grammar_automata::lr::{Automaton, Conflict, Item, StateId};
use grammar_cfg::{Cfg, Collect, IndexVec, Sets, Symbol};

pub(super) struct Context<'a> {
    pub cfg: &'a Cfg,
    pub automaton: &'a Automaton,
    pub sets: Sets,
    pub lengths: Lengths,
    pub predecessors: IndexVec<StateId, Vec<StateId>>,
}

impl<'a> Context<'a> {
    pub fn new(cfg: &'a Cfg, automaton: &'a Automaton) -> Self {
        let sets = Sets::new(cfg);
        let lengths = Lengths::new(cfg, &sets, automaton);
        Context { cfg, automaton, sets, lengths, predecessors: automaton.predecessors() }
    }

    /// The pairs of items that meet in `conflict`, the first of each complete.
    pub fn competing_items(&self, conflict: &Conflict) -> Vec<[Item; 2]> {
        let first = Item::complete(self.cfg, conflict.reductions[0]);
        let mut pairs = conflict.reductions[1..].iter().map_vec(|&other| [first, Item::complete(self.cfg, other)]);
        if let Some(shifted) =
            self.automaton.goto(conflict.state, Symbol::Token(conflict.token)).filter(|_| conflict.shifts)
        {
            pairs.append(&mut self.automaton.states[shifted].kernel.iter().map_vec(|item| [first, item.previous()]));
        }
        // A reduction that competes with accepting, which has no item, is held against itself.
        if pairs.is_empty() { vec![[first, first]] } else { pairs }
    }
}
