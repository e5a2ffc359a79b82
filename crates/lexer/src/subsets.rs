//! The subset construction: one pattern's NFA to a DFA, over its own few classes of characters.

use crate::nfa::{Nfa, NfaState, State};
use crate::{Alphabet, Dfa, DfaState};
use grammar_cfg::{Budget, Collect, Id, Interner, TokenId, TooLarge, graph};

/// The most classes of characters that one pattern may tell apart.
const MAX_CLASSES: usize = 4096;

/// The most NFA states that the moves and closures of one pattern may reach in all.
const MAX_STEPS: usize = 20_000_000;

/// The DFA's accepting states hold a stand-in for the token.
pub(crate) fn determinise(nfa: &Nfa, alphabet: &Alphabet) -> Result<Dfa, TooLarge> {
    let (class_count, mut budget) = (alphabet.class_count(), Budget(MAX_STEPS));
    if class_count > MAX_CLASSES {
        return Err(TooLarge);
    }
    let (classes, mut dfa) = (nfa.classes(alphabet), Dfa::new(class_count));
    let mut found = Interner::<DfaState, _>::from_iter([Vec::new()]);
    dfa.starts.push(found.intern(subset(nfa, &[nfa.start], &mut budget)?));
    while let Some(source) = found.get(dfa.state_count()).cloned() {
        let mut targets = vec![Vec::new(); class_count];
        for &state in &source {
            if let State::Read(set, next) = nfa.states[state] {
                budget.spend(classes[set].len())?;
                classes[set].iter().for_each(|class| targets[class.index()].push(next));
            }
        }
        let mut row = vec![DfaState::DEAD; class_count];
        for class in (0..class_count).filter(|&class| !targets[class].is_empty()) {
            row[class] = found.intern(subset(nfa, &targets[class], &mut budget)?);
        }
        dfa.push(if source.contains(&Nfa::ACCEPT) { vec![TokenId::END] } else { Vec::new() }, &row)?;
    }
    trim(&mut dfa);
    Ok(dfa)
}

/// A lazy pattern drops the states that it likes less than a match, so its last match is the one that `regex` gives.
fn subset(nfa: &Nfa, starts: &[NfaState], budget: &mut Budget) -> Result<Vec<NfaState>, TooLarge> {
    let mut states = nfa.closure(starts).iter().map_vec(|reached| reached.0);
    budget.spend(states.len())?;
    if nfa.is_lazy {
        states.truncate(states.iter().position(|&state| state == Nfa::ACCEPT).map_or(usize::MAX, |first| first + 1));
    }
    Ok(states)
}

/// Cuts the transitions to states that lead to no match, as an empty class in `a[b&&c]` leaves.
fn trim(dfa: &mut Dfa) {
    let accepting = dfa.accepts.ids().filter(|&state| !dfa.accepts[state].is_empty());
    let is_useful = graph::reachable(&dfa.predecessors(), accepting.collect_vec());
    for target in dfa.cells.iter_mut().filter(|target| !is_useful[**target]) {
        *target = DfaState::DEAD;
    }
}
