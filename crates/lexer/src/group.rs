//! Finds the text of an opener's group, which `$1` stands for.
//!
//! A DFA cannot say where a group matched, so the runtime goes over the opener once more with its NFA.

use crate::Alphabet;
use crate::regex::Folded;
use grammar_cfg::{Collect, Set, TooLarge};
use regex_automata::nfa::thompson::{NFA, State, WhichCaptures};
use regex_automata::util::primitives::StateID;

/// The most NFA states that an opener with `$1` may have.
const MAX_STATES: usize = 500;

/// The bits of a move that say that the group starts, or ends, just before its character.
const OPENS: u32 = 1;
const CLOSES: u32 = 2;

/// The NFA of an opener with one group. Each of its classes is one byte.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    nfa: NFA,
    alphabet: Alphabet,
}

impl Group {
    pub fn new(opener: &Folded) -> Result<Self, TooLarge> {
        let nfa = opener.nfa(WhichCaptures::All)?;
        if nfa.states().len() > MAX_STATES || opener.alphabet.class_count() > 128 {
            return Err(TooLarge);
        }
        Ok(Self { nfa, alphabet: opener.alphabet.clone() })
    }

    /// What the group matches in `opener`.
    pub fn text_in<'o>(&self, opener: &'o str) -> &'o str {
        // Pike's simulation. A thread is a state with the group's start and end so far, and the preferred is first.
        let (mut threads, mut found) = (vec![(self.nfa.start_anchored(), 0, 0)], "");
        for offset in (0..=opener.len()).filter(|&offset| opener.is_char_boundary(offset)) {
            let byte = opener[offset..].chars().next().map(|next| self.alphabet.class_of(next).0 as u8);
            let mut seen = Set::default();
            'threads: for (from, start, end) in std::mem::take(&mut threads) {
                for (state, marks) in self.closure(from, &mut seen) {
                    let at = |mark, before| if marks & mark == 0 { before } else { offset };
                    let (start, end) = (at(OPENS, start), at(CLOSES, end));
                    if let State::Match { .. } = state {
                        found = &opener[start..end];
                        break 'threads;
                    }
                    threads.extend(byte.and_then(|byte| step(state, byte)).map(|next| (next, start, end)));
                }
            }
        }
        found
    }

    /// The NFA with no empty moves: for each state, a list of moves for each class of `alphabet`, and last one for
    /// the opener's end. A move is its target times four, plus [`OPENS`] and [`CLOSES`]. The preferred one is first.
    pub fn moves(&self, alphabet: &Alphabet) -> Vec<Vec<u32>> {
        let own_class = |class| self.alphabet.class_of(alphabet.example(class)).0 as u8;
        let bytes = alphabet.classes().map_vec(own_class);
        let mut states = Set::from_iter([self.nfa.start_anchored()]);
        let mut moves = Vec::new();
        while let Some(&state) = states.get(moves.len() / (bytes.len() + 1)) {
            let reached = self.closure(state, &mut Set::default());
            for &byte in &bytes {
                let targets = reached.iter().filter_map(|&(state, marks)| Some((step(state, byte)?, marks)));
                moves.push(targets.map_vec(|(target, marks)| states.intern(target) as u32 * 4 + marks));
            }
            moves.push(reached.iter().filter(|end| matches!(end.0, State::Match { .. })).map_vec(|end| end.1));
        }
        moves
    }

    /// The states not yet `seen` that empty moves reach from `start`, the preferred first, each with the marks on the way.
    fn closure(&self, start: StateID, seen: &mut Set<StateID>) -> Vec<(&State, u32)> {
        let (mut pending, mut reached) = (vec![(start, 0)], Vec::new());
        while let Some((id, marks)) = pending.pop() {
            if !seen.insert(id) {
                continue;
            }
            match self.nfa.state(id) {
                State::Union { alternates } => pending.extend(alternates.iter().rev().map(|&next| (next, marks))),
                State::BinaryUnion { alt1, alt2 } => pending.extend([(*alt2, marks), (*alt1, marks)]),
                // Slots 0 and 1 are those of the whole match.
                State::Capture { next, slot, .. } => {
                    pending.push((*next, marks | [0, 0, OPENS, CLOSES][slot.as_usize()]))
                }
                state => reached.push((state, marks)),
            }
        }
        reached
    }
}

fn step(state: &State, byte: u8) -> Option<StateID> {
    match state {
        State::ByteRange { trans } => trans.matches_byte(byte).then_some(trans.next),
        State::Sparse(transitions) => transitions.matches_byte(byte),
        State::Dense(transitions) => transitions.matches_byte(byte),
        _ => None,
    }
}
