//! Finds the text of an opener's group, which `$1` stands for, or which is a count.

use crate::Alphabet;
use crate::nfa::{Nfa, State};
use grammar_cfg::{Budget, Id, Set, TooLarge};
use grammar_tables::Encoding;
use grammar_tables::group::{GroupMove, group_span};
use std::ops::Range;

/// The most lists and moves that the table of an opener with `$1` may have.
const MAX_MOVES: usize = 2_000_000;

/// Where the group of `nfa` matches in `opener`.
pub(crate) fn span_in(nfa: &Nfa, opener: &str) -> Range<usize> {
    let alphabet = Alphabet::new(&nfa.sets);
    let (moves, end) = (moves(nfa, &alphabet).unwrap_or_default(), alphabet.class_count());
    let class = |next: Option<char>| next.map_or(end, |next| alphabet.class_of(next).index());
    group_span(opener.as_bytes(), Encoding::Utf8, |state, next| {
        moves.get(state * (end + 1) + class(next)).into_iter().flatten().copied()
    })
}

/// The NFA with no empty moves: for each state, a list of moves for each class of `alphabet`, and last one for the
/// opener's end. The preferred one is first.
pub(crate) fn moves(nfa: &Nfa, alphabet: &Alphabet) -> Result<Vec<Vec<GroupMove>>, TooLarge> {
    let mut budget = Budget(MAX_MOVES);
    let (classes, end) = (nfa.classes(alphabet), alphabet.class_count());
    let (mut states, mut moves) = (Set::from_iter([nfa.start]), Vec::new());
    while let Some(&source) = states.get(moves.len() / (end + 1)) {
        let mut row = vec![Vec::new(); end + 1];
        for (state, marks) in nfa.closure(&[source]) {
            if let State::Read(set, next) = nfa.states[state] {
                let read = GroupMove { target: states.intern(next), ..marks };
                classes[set].iter().for_each(|class| row[class.index()].push(read));
            } else if state == Nfa::ACCEPT {
                row[end].push(marks);
            }
        }
        budget.spend(nfa.states.len() / 256 + row.len() + row.iter().map(Vec::len).sum::<usize>())?;
        moves.append(&mut row);
    }
    Ok(moves)
}
