//! Which tokens each state of a DFA accepts, now or after more text.

use crate::pattern::{Lexable, Lexables};
use crate::{Dfa, DfaState};
use grammar_cfg::{IndexVec, TokenId};

/// For each state, the tokens that more text could make of it, in order.
pub(crate) fn candidates(dfa: &Dfa, tokens: &Lexables) -> IndexVec<DfaState, Vec<TokenId>> {
    let predecessors = dfa.predecessors();
    let mut last_before: IndexVec<TokenId, Vec<DfaState>> = IndexVec::filled(Vec::new(), tokens.len());
    for (state, accepts) in dfa.accepts.entries() {
        for &token in accepts {
            last_before[token].extend_from_slice(&predecessors[state]);
            if tokens[token].as_ref().is_some_and(|token| token.guard.is_some()) {
                last_before[token].push(state);
            }
        }
    }
    let mut candidates = IndexVec::filled(Vec::new(), dfa.state_count());
    for token in tokens.ids() {
        while let Some(state) = last_before[token].pop() {
            if candidates[state].last() != Some(&token) {
                candidates[state].push(token);
                last_before[token].extend_from_slice(&predecessors[state]);
            }
        }
    }
    candidates
}

/// Forgets the tokens that lose, wherever one that is sure to take part is better.
pub(crate) fn drop_losers(dfa: &mut Dfa, tokens: &Lexables) {
    let is_sure = |&id: &TokenId| tokens[id].as_ref().is_some_and(Lexable::is_sure);
    for accepts in dfa.accepts.iter_mut() {
        if let Some(sure) = accepts.iter().position(is_sure) {
            accepts.truncate(sure + 1);
        }
    }
}
