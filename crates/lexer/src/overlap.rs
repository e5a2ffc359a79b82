//! Where tokens overlap: the bytes that they start with, and which can take text from which.

use crate::{DfaState, Lexer};
use grammar_cfg::{Collect, Id, IndexVec, TokenId, TokenSet, sorted_set};

impl Lexer {
    /// For each byte, the tokens and skips of the mode `main` that can start with it, at the start of a line.
    pub fn tokens_by_byte(&self) -> Vec<TokenSet> {
        let start = self.dfa.starts[if self.has_line_starts() { self.mode_count } else { 0 }];
        let mut states = vec![Vec::new(); 256];
        for (range, class) in self.alphabet.ranges() {
            let next = self.dfa.next(start, class);
            let [first, last] =
                [*range.start(), *range.end()].map(|it| if self.is_bytes { it as usize } else { lead_byte(it) });
            for byte in first..=last.min(u8::MAX.into()) {
                let states: &mut Vec<DfaState> = &mut states[byte];
                if next != DfaState::DEAD && states.last() != Some(&next) {
                    states.push(next);
                }
            }
        }
        states.into_iter().map_vec(|states| {
            let mut tokens = TokenSet::empty();
            for state in sorted_set(states) {
                self.dfa.accepts[state].iter().chain(&self.candidates[state]).for_each(|&it| _ = tokens.insert(it));
            }
            tokens
        })
    }

    /// For each token, those that it may win over where both match. Guards are taken to hold.
    pub fn losers(&self) -> IndexVec<TokenId, TokenSet> {
        let mut losers = IndexVec::filled(TokenSet::empty(), self.tokens.len());
        for (state, accepts) in self.dfa.accepts.entries() {
            for &token in accepts {
                let rank = self.token(token).rank;
                for &longer in &self.candidates[state] {
                    losers[longer].insert(token);
                    if rank.is_opener {
                        losers[token].insert(longer);
                    }
                }
                accepts.iter().filter(|&&it| self.token(it).rank <= rank).for_each(|&it| _ = losers[token].insert(it));
            }
        }
        losers.iter_mut().enumerate().for_each(|(token, losers)| losers.remove(TokenId::new(token)));
        losers
    }
}

fn lead_byte(character: char) -> usize {
    character.encode_utf8(&mut [0; 4]).as_bytes()[0].into()
}
