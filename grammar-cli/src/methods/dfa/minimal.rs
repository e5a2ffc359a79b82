//! The subset construction, and Moore's minimisation.

use super::nfa::{self, Nfa};
use grammar_core::cfg::{Id, IndexVec, Interner, Set, TokenId, graph, index_type};
use itertools::Itertools;
use std::collections::{BTreeMap, BTreeSet};

/// The most states that the subset construction may make.
pub const STATE_BUDGET: usize = 20_000;

index_type!(
    /// A state of a DFA.
    pub StateId
);

pub const START: StateId = StateId(0);

/// A DFA with no dead state: a missing transition is an error.
pub type Dfa = IndexVec<StateId, State>;

pub struct State {
    pub next: BTreeMap<TokenId, StateId>,
    pub is_accepting: bool,
    /// The states of the earlier automaton that it stands for.
    pub members: Vec<usize>,
}

/// The DFA whose states are sets of the states of `nfa`, unless it is too large.
pub fn determinise(nfa: &Nfa) -> Option<Dfa> {
    let mut sources = IndexVec::filled(Vec::new(), nfa.states.len());
    for (id, state) in nfa.states.entries() {
        state.edges.iter().for_each(|edge| sources[edge.to].push(id));
    }
    // The states of another entry's rules may have no path to the end.
    let leads_to_end = graph::reachable(&sources, vec![nfa.end]);
    let edges = |state: nfa::StateId| nfa.states[state].edges.iter().filter(|edge| leads_to_end[edge.to]);
    let closure = |mut pending: Vec<nfa::StateId>| {
        let mut set = BTreeSet::new();
        while let Some(state) = pending.pop() {
            if set.insert(state) {
                pending.extend(edges(state).filter(|edge| edge.token.is_none()).map(|edge| edge.to));
            }
        }
        set
    };
    let (mut sets, mut dfa) = (Interner::from_iter([closure(vec![nfa.start])]), Dfa::default());
    while let Some(set) = sets.get(dfa.len()).cloned() {
        let moves = set.iter().flat_map(|&state| edges(state)).filter_map(|edge| Some((edge.token?, edge.to)));
        let targets = moves.into_group_map().into_iter().sorted();
        let next = targets.map(|(token, targets)| (token, sets.intern(closure(targets)))).collect();
        dfa.push(State {
            next,
            is_accepting: set.contains(&nfa.end),
            members: set.into_iter().map(Id::index).collect(),
        });
        if sets.len() > STATE_BUDGET {
            return None;
        }
    }
    Some(dfa)
}

/// The smallest DFA of the same language.
pub fn minimise(dfa: &Dfa) -> Dfa {
    let mut kinds = Set::default();
    let blocks = dfa.iter().map(|state| kinds.intern((state.is_accepting, state.next.keys().collect_vec())) as u32);
    let edges = dfa.iter().map(|state| state.next.values().map(|to| to.index()).collect()).collect_vec();
    let blocks = graph::refine(&edges, blocks.collect(), usize::MAX).expect("it has no limit");
    let (block, mut minimal) = (|state: StateId| StateId(blocks[state.index()]), Dfa::default());
    // Blocks are numbered in the order of their first members.
    for (id, state) in dfa.entries() {
        if block(id) == minimal.next_id() {
            let next = state.next.iter().map(|(&token, &to)| (token, block(to))).collect();
            minimal.push(State { next, is_accepting: state.is_accepting, members: Vec::new() });
        }
        minimal[block(id)].members.push(id.index());
    }
    minimal
}
