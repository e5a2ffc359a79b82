//! Sets of states, so that a search need not guess which of hundreds an expression began in.

use super::context::Context;
use grammar_automata::lr::{Item, StateId};
use grammar_cfg::{Collect, Interner, Map, RuleId, Symbol, index_type, sort_numbers};
use std::rc::Rc;

index_type!(
    /// A set of states.
    pub(super) SetId
);

/// An item that waits for a rule.
#[derive(Clone, Copy)]
pub(super) struct Parent {
    pub item: Item,
    /// The states that have it.
    pub states: SetId,
    /// The fewest tokens around its production.
    pub around: usize,
}

/// Every set met so far, with what has been worked out about it.
#[derive(Default)]
pub(super) struct StateSets {
    members: Interner<SetId, Vec<u32>>,
    before: Map<SetId, SetId>,
    parents: Map<(SetId, RuleId), Rc<[Parent]>>,
    /// The states and items looked at since this was last reset.
    pub work: usize,
}

impl StateSets {
    pub fn only(&mut self, state: StateId) -> SetId {
        self.members.intern(vec![state.0])
    }

    pub fn states(&self, set: SetId) -> impl Iterator<Item = StateId> {
        self.members[set].iter().copied().map(StateId)
    }

    /// The states that have a transition into `set`.
    pub fn before(&mut self, context: &Context, set: SetId) -> SetId {
        if let Some(&known) = self.before.get(&set) {
            return known;
        }
        let mut states: Vec<u32> = Vec::new();
        for state in self.states(set) {
            states.append(&mut context.predecessors[state].iter().map_vec(|it| it.0));
        }
        self.work += states.len();
        sort_numbers(&mut states);
        states.dedup();
        let before = self.members.intern(states);
        self.before.insert(set, before);
        before
    }

    /// The items in `set` whose next symbol is `rule`.
    pub fn parents(&mut self, context: &Context, set: SetId, rule: RuleId) -> Rc<[Parent]> {
        if let Some(known) = self.parents.get(&(set, rule)) {
            return known.clone();
        }
        // Sorted by item, as each kernel is, so that one pass merges a kernel in.
        let mut found: Vec<(Item, Vec<u32>, usize)> = Vec::new();
        for &state in &self.members[set] {
            let Some(target) = context.automaton.goto(StateId(state), Symbol::Rule(rule)) else { continue };
            let mut position = 0;
            for after in &context.automaton.states[target].kernel {
                let item = after.previous();
                while position < found.len() && found[position].0 < item {
                    position += 1;
                }
                if position == found.len() || found[position].0 != item {
                    found.insert(position, (item, Vec::new(), usize::MAX));
                }
                let (_, states, around) = &mut found[position];
                states.push(state);
                *around = context.lengths.around(context.cfg, context.automaton, StateId(state), item).min(*around);
                position += 1;
            }
            self.work += position;
        }
        let parent = |(item, states, around)| Parent { item, states: self.members.intern(states), around };
        let parents: Rc<[Parent]> = found.into_iter().map_vec(parent).into();
        self.parents.insert((set, rule), parents.clone());
        parents
    }
}
