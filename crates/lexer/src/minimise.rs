//! Merges the states of a DFA that no text tells apart, by Moore's method.

use crate::{Dfa, DfaState};
use grammar_cfg::{Collect, Id, Set, graph};

/// The most cells that the rounds may read in all. Past it the DFA is left as it is, which is only larger.
const MAX_STEPS: usize = 5_000_000;

pub(crate) fn minimise(dfa: Dfa) -> Dfa {
    let mut accepted = Set::default();
    let blocks = dfa.accepts.iter().map_vec(|accepts| accepted.intern(accepts) as u32);
    let edges = dfa.accepts.ids().map_vec(|state| dfa.row(state).iter().map_vec(|target| target.index()));
    let Some(blocks) = graph::refine(&edges, blocks, MAX_STEPS / dfa.cells.len()) else { return dfa };
    let block = |state: &DfaState| DfaState(blocks[state.index()]);
    let mut merged = Dfa::new(dfa.class_count);
    merged.starts = dfa.starts.iter().map_vec(block);
    for (state, accepts) in dfa.accepts.entries() {
        if block(&state) == merged.accepts.next_id() {
            merged.accepts.push(accepts.clone());
            merged.cells.append(&mut dfa.row(state).iter().map_vec(block));
        }
    }
    merged
}
