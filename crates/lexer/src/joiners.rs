//! Finds the bytes without which the lexer never reads on from one line into the next.

use crate::{DfaState, Lexer};
use grammar_cfg::{Collect, IndexVec, TokenId};

impl Lexer {
    /// The first bytes of the tokens that may be read past a line feed. One that `is_last` may end with it.
    ///
    /// There are none to give if that holds for wider characters too, or if a line feed could be invalid text.
    pub fn line_joiners(&self, is_last: &dyn Fn(TokenId) -> bool) -> Option<Vec<u8>> {
        let (dfa, line_feed) = (&self.dfa, self.alphabet.class_of('\n'));
        let stops = |state: DfaState| {
            let is_final = |&token: &TokenId| {
                is_last(token) && self.token(token).guard.is_none() && !self.token(token).rank.is_opener
            };
            dfa.row(state).iter().all(|&next| next == DfaState::DEAD) && dfa.accepts[state].iter().all(is_final)
        };
        let goes_on = |&state: &DfaState| {
            !stops(dfa.next(state, line_feed))
                || dfa.accepts[state].iter().any(|&token| self.token(token).rank.is_opener)
        };
        let starts = self.mode_starts();
        if starts.iter().any(|start| goes_on(start) || dfa.next(*start, line_feed) == DfaState::DEAD) {
            return None;
        }

        let (mut pending, predecessors) = (dfa.accepts.ids().filter(goes_on).collect_vec(), dfa.predecessors());
        let mut joins = IndexVec::filled(false, dfa.state_count());
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut joins[state], true) {
                pending.extend_from_slice(&predecessors[state]);
            }
        }
        let ranges = self.alphabet.ranges().filter(|&(_, class)| starts.iter().any(|&it| joins[dfa.next(it, class)]));
        let as_byte = |character| u8::try_from(character).ok().filter(|&byte| self.is_narrow(byte));
        ranges.flat_map(|(characters, _)| characters).map(as_byte).collect()
    }
}
