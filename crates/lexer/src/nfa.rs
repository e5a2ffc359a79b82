//! Thompson's NFA of one pattern, from `regex-automata`, and the moves that the subset construction is made of.

use grammar_cfg::TooLarge;
use grammar_tables::group::GroupMove;
use regex_automata::nfa::thompson::{self, NFA, State, WhichCaptures};
use regex_automata::util::primitives::StateID;
use regex_syntax::hir::Hir;

/// The most bytes that one pattern's NFA may take.
const MAX_BYTES: usize = 1 << 20;

pub(crate) fn build(hir: &Hir, captures: WhichCaptures) -> Result<NFA, TooLarge> {
    let config = thompson::Config::new().which_captures(captures).nfa_size_limit(Some(MAX_BYTES));
    thompson::Compiler::new().configure(config).build_from_hir(hir).map_err(|_| TooLarge)
}

/// The states that empty moves reach from `starts`, the preferred first, each with the group's marks on the way.
pub(crate) fn closure(nfa: &NFA, starts: &[StateID]) -> Vec<(StateID, GroupMove)> {
    let (mut pending, mut seen, mut reached) = (Vec::new(), vec![false; nfa.states().len()], Vec::new());
    starts.iter().rev().for_each(|&start| pending.push((start, GroupMove::default())));
    while let Some((id, marks)) = pending.pop() {
        if std::mem::replace(&mut seen[id], true) {
            continue;
        }
        reached.push((id, marks));
        match nfa.state(id) {
            State::Union { alternates } => alternates.iter().rev().for_each(|&next| pending.push((next, marks))),
            State::BinaryUnion { alt1, alt2 } => pending.extend_from_slice(&[(*alt2, marks), (*alt1, marks)]),
            // Slots 0 and 1 are those of the whole match.
            State::Capture { next, slot, .. } => {
                let (opens, closes) = (marks.opens || slot.as_usize() == 2, marks.closes || slot.as_usize() == 3);
                pending.push((*next, GroupMove { opens, closes, ..marks }));
            }
            _ => {}
        }
    }
    reached
}

pub(crate) fn step(nfa: &NFA, state: StateID, byte: u8) -> Option<StateID> {
    match nfa.state(state) {
        State::ByteRange { trans } => trans.matches_byte(byte).then_some(trans.next),
        State::Sparse(transitions) => transitions.matches_byte(byte),
        State::Dense(transitions) => transitions.matches_byte(byte),
        _ => None,
    }
}

pub(crate) fn accepts(nfa: &NFA, state: StateID) -> bool {
    matches!(nfa.state(state), State::Match { .. })
}
