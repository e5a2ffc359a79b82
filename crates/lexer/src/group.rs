//! Makes the NFA that finds the text of an opener's group, which `$1` stands for.

use crate::regex::Folded;
use crate::{Alphabet, nfa};
use grammar_cfg::{Collect, Id, Set, TooLarge};
use grammar_tables::group::{GroupMove, group_text};
use regex_automata::nfa::thompson::{NFA, WhichCaptures};

/// The most NFA states that an opener with `$1` may have.
const MAX_STATES: usize = 500;

/// The NFA of an opener with one group. Each of its classes is one byte.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    nfa: NFA,
    alphabet: Alphabet,
}

impl Group {
    pub fn new(opener: &Folded) -> Result<Self, TooLarge> {
        let nfa = nfa::build(&opener.hir, WhichCaptures::All)?;
        if nfa.states().len() > MAX_STATES || opener.alphabet.class_count() > 128 {
            return Err(TooLarge);
        }
        Ok(Self { nfa, alphabet: opener.alphabet.clone() })
    }

    /// What the group matches in `opener`.
    pub fn text_in<'o>(&self, opener: &'o str) -> &'o str {
        let (moves, end) = (self.moves(&self.alphabet), self.alphabet.class_count());
        let class = |next: Option<char>| next.map_or(end, |next| self.alphabet.class_of(next).index());
        group_text(opener, |state, next| moves[state * (end + 1) + class(next)].iter().copied())
    }

    /// The NFA with no empty moves: for each state, a list of moves for each class of `alphabet`, and last one for
    /// the opener's end. The preferred one is first.
    pub fn moves(&self, alphabet: &Alphabet) -> Vec<Vec<GroupMove>> {
        let own_class = |class| self.alphabet.class_of(alphabet.example(class)).0 as u8;
        let bytes = alphabet.classes().map_vec(own_class);
        let mut states = Set::from_iter([self.nfa.start_anchored()]);
        let mut moves = Vec::new();
        while let Some(&state) = states.get(moves.len() / (bytes.len() + 1)) {
            let reached = nfa::closure(&self.nfa, &[state]);
            for &byte in &bytes {
                let targets =
                    reached.iter().filter_map(|&(state, marks)| Some((nfa::step(&self.nfa, state, byte)?, marks)));
                moves.push(targets.map_vec(|(target, marks)| GroupMove { target: states.intern(target), ..marks }));
            }
            moves.push(reached.iter().filter(|end| nfa::accepts(&self.nfa, end.0)).map_vec(|end| end.1));
        }
        moves
    }
}
