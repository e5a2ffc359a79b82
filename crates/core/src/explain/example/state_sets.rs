//! Sets of states, so that a search need not guess which of hundreds an expression began in.

use super::Map;
use grammar_automata::lr::{Item, StateId};
use grammar_cfg::cfg::{RuleId, Symbol};
use grammar_cfg::index::IndexVec;
use grammar_cfg::index_type;
use std::collections::HashMap;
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
    members: IndexVec<SetId, Vec<u32>>,
    ids: HashMap<Vec<u32>, SetId>,
    before: HashMap<SetId, SetId>,
    parents: HashMap<(SetId, RuleId), Rc<[Parent]>>,
    /// The states and items looked at since this was last reset.
    pub work: usize,
}

impl StateSets {
    pub fn only(&mut self, state: StateId) -> SetId {
        self.intern(vec![state.0])
    }

    pub fn states(&self, set: SetId) -> impl Iterator<Item = StateId> {
        self.members[set].iter().copied().map(StateId)
    }

    /// The states that have a transition into `set`.
    pub fn before(&mut self, map: &Map, set: SetId) -> SetId {
        if let Some(&known) = self.before.get(&set) {
            return known;
        }
        let mut states: Vec<u32> = self.states(set).flat_map(|state| &map.predecessors[state]).map(|it| it.0).collect();
        self.work += states.len();
        states.sort_unstable();
        states.dedup();
        let before = self.intern(states);
        self.before.insert(set, before);
        before
    }

    /// The items in `set` whose next symbol is `rule`.
    pub fn parents(&mut self, map: &Map, set: SetId, rule: RuleId) -> Rc<[Parent]> {
        if let Some(known) = self.parents.get(&(set, rule)) {
            return known.clone();
        }
        // Sorted by item, as each kernel is, so that one pass merges a kernel in.
        let mut found: Vec<(Item, Vec<u32>, usize)> = Vec::new();
        for &state in &self.members[set] {
            let Some(target) = map.automaton.goto(StateId(state), Symbol::Rule(rule)) else { continue };
            let mut position = 0;
            for after in &map.automaton.states[target].kernel {
                let item = Item { dot: after.dot - 1, ..*after };
                while position < found.len() && found[position].0 < item {
                    position += 1;
                }
                if position == found.len() || found[position].0 != item {
                    found.insert(position, (item, Vec::new(), usize::MAX));
                }
                let (_, states, around) = &mut found[position];
                states.push(state);
                *around = map.lengths.around(map.cfg, map.automaton, StateId(state), item).min(*around);
                position += 1;
            }
            self.work += position;
        }
        let parent = |(item, states, around)| Parent { item, states: self.intern(states), around };
        let parents: Rc<[Parent]> = found.into_iter().map(parent).collect();
        self.parents.insert((set, rule), parents.clone());
        parents
    }

    fn intern(&mut self, states: Vec<u32>) -> SetId {
        *self.ids.entry(states).or_insert_with_key(|states| self.members.push(states.clone()))
    }
}
