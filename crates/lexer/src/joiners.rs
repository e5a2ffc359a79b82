//! Finds the bytes without which the lexer never reads on from one line into the next.

use crate::{DfaState, Lexer};
use grammar_cfg::{Collect, IndexVec, TokenId};

/// The first bytes of the tokens that may be read past a line feed.
pub struct Joiners {
    /// The bytes.
    pub bytes: Vec<u8>,
    /// Whether there is just one, each token has an even number of it, and only an odd number joins lines.
    pub are_paired: bool,
}

impl Lexer {
    /// Its joiners, where a token that `is_last` may end with a line feed.
    ///
    /// There are none to give if wider characters are among them, or if a line feed could be invalid text.
    pub fn line_joiners(&self, is_last: &dyn Fn(TokenId) -> bool) -> Option<Joiners> {
        let (dfa, line_feed) = (&self.dfa, self.alphabet.class_of('\n'));
        let stops = |state: DfaState| {
            let is_final = |&token: &TokenId| is_last(token) && self.token(token).guard.is_none();
            dfa.row(state).iter().all(|&next| next == DfaState::DEAD)
                && dfa.accepts[state].iter().all(is_final)
                && !self.opens(state)
        };
        let goes_on = |&state: &DfaState| !stops(dfa.next(state, line_feed)) || self.opens(state);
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
        let bytes: Vec<u8> = ranges.flat_map(|(characters, _)| characters).map(as_byte).collect::<Option<_>>()?;
        Some(Joiners { are_paired: matches!(*bytes, [quote] if self.is_paired(quote, &goes_on)), bytes })
    }

    /// Walks the DFA with the parity of the number of `quote`s so far.
    fn is_paired(&self, quote: u8, goes_on: &dyn Fn(&DfaState) -> bool) -> bool {
        let (dfa, quote) = (&self.dfa, self.alphabet.class_of(quote.into()));
        let mut pending = self.mode_starts().iter().map_vec(|&start| (start, false));
        let mut is_seen = IndexVec::filled([false; 2], dfa.state_count());
        while let Some((state, is_odd)) = pending.pop() {
            if is_odd && !dfa.accepts[state].is_empty() || !is_odd && goes_on(&state) {
                return false;
            } else if !std::mem::replace(&mut is_seen[state][usize::from(is_odd)], true) {
                pending
                    .extend(self.alphabet.classes().map(|class| (dfa.next(state, class), is_odd != (class == quote))));
            }
        }
        true
    }

    /// Whether an opener has matched in `state`, so that the DFA does not tell where the token ends.
    fn opens(&self, state: DfaState) -> bool {
        self.dfa.accepts[state].iter().any(|&token| self.token(token).rank.is_opener)
    }
}
