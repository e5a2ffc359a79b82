//! A shortest, most readable text for each state of a DFA.

use crate::{Alphabet, Dfa, DfaState};
use grammar_cfg::{Collect, IndexVec};

/// The states that some starts reach, and how.
pub(crate) struct Witnesses {
    /// Those with shorter texts first, and then those with more readable ones.
    pub states: Vec<DfaState>,
    /// The state and the character before each state that is not a start.
    steps: IndexVec<DfaState, Option<(DfaState, char)>>,
}

impl Witnesses {
    pub fn new(alphabet: &Alphabet, dfa: &Dfa, starts: &[DfaState]) -> Self {
        let classes = alphabet.by_readability();
        let mut steps = IndexVec::filled(None, dfa.state_count());
        let mut is_seen = IndexVec::filled(false, dfa.state_count());
        let mut states = starts.to_vec();
        states.iter().for_each(|&state| is_seen[state] = true);
        is_seen[DfaState::DEAD] = true;
        let mut done = 0;
        while let Some(&state) = states.get(done) {
            done += 1;
            for &class in &classes {
                let next = dfa.next(state, class);
                if !is_seen[next] {
                    is_seen[next] = true;
                    steps[next] = Some((state, alphabet.example(class)));
                    states.push(next);
                }
            }
        }
        Self { states, steps }
    }

    /// A text that leads to `state`.
    pub fn text(&self, state: DfaState) -> String {
        let steps = std::iter::successors(self.steps[state], |&(before, _)| self.steps[before]);
        steps.map_vec(|(_, character)| character).iter().rev().collect()
    }
}
