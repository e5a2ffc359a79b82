//! Merges the states of a DFA that no text tells apart, by Moore's method.

use crate::dfa::{Dfa, DfaState};
use grammar_cfg::index::Id;
use std::collections::HashMap;
use std::hash::Hash;

/// The most cells that the rounds may read in all. Past it the DFA is left as it is, which is only larger.
const MAX_STEPS: usize = 5_000_000;

pub(crate) fn minimise(dfa: Dfa) -> Dfa {
    let (mut blocks, mut block_count) = number(dfa.accepts.iter());
    for _ in 0..MAX_STEPS / dfa.cells.len() {
        let signature = |state: DfaState| {
            let mut signature = Vec::with_capacity(dfa.class_count + 1);
            signature.push(blocks[state.index()]);
            for target in dfa.row(state) {
                signature.push(blocks[target.index()]);
            }
            signature
        };
        let (finer, finer_count) = number(dfa.accepts.ids().map(signature));
        if finer_count == block_count {
            return merge(&dfa, &blocks);
        }
        (blocks, block_count) = (finer, finer_count);
    }
    dfa
}

/// Gives equal keys equal numbers, in order of first appearance, and counts the numbers.
fn number<Key: Eq + Hash>(keys: impl Iterator<Item = Key>) -> (Vec<u32>, usize) {
    let mut numbers = HashMap::new();
    let numbered = keys.map(|key| {
        let fresh = numbers.len() as u32;
        *numbers.entry(key).or_insert(fresh)
    });
    (numbered.collect(), numbers.len())
}

fn merge(dfa: &Dfa, blocks: &[u32]) -> Dfa {
    let block = |state: &DfaState| DfaState(blocks[state.index()]);
    let mut merged = Dfa::new(dfa.class_count);
    merged.starts = dfa.starts.iter().map(block).collect();
    for (state, accepts) in dfa.accepts.entries() {
        if block(&state) == merged.accepts.next_id() {
            merged.accepts.push(accepts.clone());
            merged.cells.extend(dfa.row(state).iter().map(block));
        }
    }
    merged
}
