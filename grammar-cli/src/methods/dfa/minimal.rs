//! The subset construction, and Moore's minimisation.

use super::nfa::{self, Nfa};
use grammar_core::cfg::{Id, IndexVec, TokenId, index_type};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// The most states that the subset construction may make.
pub const STATE_BUDGET: usize = 20_000;

index_type!(
    /// A state of a DFA.
    pub StateId
);

impl StateId {
    pub const START: StateId = StateId(0);
}

/// A DFA with no dead state: a missing transition is an error.
pub struct Dfa {
    pub states: IndexVec<StateId, State>,
}

pub struct State {
    pub next: BTreeMap<TokenId, StateId>,
    pub is_accepting: bool,
    /// The states of the earlier automaton that it stands for.
    pub members: Vec<usize>,
}

impl Dfa {
    /// The DFA whose states are sets of the states of `nfa`, unless it is too large.
    pub fn of_subsets(nfa: &Nfa) -> Option<Dfa> {
        let useful = leading_to_end(nfa);
        let edges = |state: nfa::StateId| nfa.states[state].edges.iter().filter(|edge| useful[edge.to]);
        let closure = |mut pending: Vec<nfa::StateId>| {
            let mut set = BTreeSet::new();
            while let Some(state) = pending.pop() {
                if set.insert(state) {
                    pending.extend(edges(state).filter(|edge| edge.token.is_none()).map(|edge| edge.to));
                }
            }
            set
        };
        let mut sets = vec![closure(vec![nfa.start])];
        let mut ids = HashMap::from([(sets[0].clone(), StateId::START)]);
        let mut states = IndexVec::default();
        while let Some(set) = sets.get(states.len()).cloned() {
            let mut targets = BTreeMap::<_, Vec<_>>::new();
            for edge in set.iter().flat_map(|&state| edges(state)) {
                edge.token.into_iter().for_each(|token| targets.entry(token).or_default().push(edge.to));
            }
            let mut id_of = |set| {
                *ids.entry(set).or_insert_with_key(|set| {
                    sets.push(set.clone());
                    StateId::new(sets.len() - 1)
                })
            };
            let next = targets.into_iter().map(|(token, targets)| (token, id_of(closure(targets)))).collect();
            states.push(State {
                next,
                is_accepting: set.contains(&nfa.end),
                members: set.into_iter().map(Id::index).collect(),
            });
            if sets.len() > STATE_BUDGET {
                return None;
            }
        }
        Some(Dfa { states })
    }

    /// The smallest DFA of the same language.
    pub fn minimised(&self) -> Dfa {
        let (mut classes, mut count) = (IndexVec::filled(StateId::START, self.states.len()), 1);
        loop {
            let mut ids = HashMap::new();
            let refine = |(id, state): (StateId, &State)| {
                let next: Vec<_> = state.next.iter().map(|(&token, &to)| (token, classes[to])).collect();
                let fresh = StateId::new(ids.len());
                *ids.entry((classes[id], state.is_accepting, next)).or_insert(fresh)
            };
            classes = self.states.entries().map(refine).collect();
            if std::mem::replace(&mut count, ids.len()) == count {
                break;
            }
        }
        // Classes are numbered in the order of their first members.
        let mut states = IndexVec::default();
        for (id, state) in self.states.entries() {
            if classes[id] == states.next_id() {
                let next = state.next.iter().map(|(&token, &to)| (token, classes[to])).collect();
                states.push(State { next, is_accepting: state.is_accepting, members: Vec::new() });
            }
            states[classes[id]].members.push(id.index());
        }
        Dfa { states }
    }
}

/// Which states have a path to the end. Those of another entry's rules may have none.
fn leading_to_end(nfa: &Nfa) -> IndexVec<nfa::StateId, bool> {
    let mut sources = IndexVec::<nfa::StateId, _>::filled(Vec::new(), nfa.states.len());
    for (id, state) in nfa.states.entries() {
        state.edges.iter().for_each(|edge| sources[edge.to].push(id));
    }
    let (mut leads, mut pending) = (IndexVec::filled(false, nfa.states.len()), vec![nfa.end]);
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut leads[state], true) {
            pending.extend(&sources[state]);
        }
    }
    leads
}
