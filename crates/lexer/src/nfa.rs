//! Thompson's construction: a regular expression to an NFA.
//!
//! It reads whole characters, so `\w` is one state where an NFA of bytes has hundreds. Its choices are in the order
//! that the `regex` crate prefers, which decides what a lazy pattern and a group match.

use crate::alphabet::CharSet;
use crate::{Alphabet, ClassId};
use grammar_cfg::{Budget, Collect, IndexVec, Map, Set, TooLarge, as_characters, index_type};
use grammar_tables::group::GroupMove;
use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Literal, Repetition};
use regex_syntax::utf8::Utf8Sequences;

/// The most characters and operators that a pattern may have, with its counts written out.
const MAX_PARTS: usize = 200_000;

index_type!(pub(crate) NfaState);

#[derive(Clone, Debug)]
pub(crate) enum State {
    /// Takes a character of the set with this number.
    Read(usize, NfaState),
    /// Goes on to any of these, the preferred first.
    Split(Vec<NfaState>),
    OpenGroup(NfaState),
    CloseGroup(NfaState),
    Accept,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Nfa {
    pub start: NfaState,
    pub states: IndexVec<NfaState, State>,
    /// The sets of characters that it mentions.
    pub sets: Set<CharSet>,
    /// Whether some repetition would rather stop than go on.
    pub is_lazy: bool,
}

impl Nfa {
    pub const ACCEPT: NfaState = NfaState(0);

    /// One that `is_bytes` reads each byte as the character of its number.
    pub fn new(hir: &Hir, is_bytes: bool) -> Result<Self, TooLarge> {
        let mut builder = Builder { nfa: Nfa::default(), is_bytes, budget: Budget(MAX_PARTS), numbers: Map::default() };
        builder.nfa.states.push(State::Accept);
        Ok(Nfa { start: builder.add(hir, Self::ACCEPT)?, ..builder.nfa })
    }

    /// For each of its sets, the classes of `alphabet` that make it up.
    pub fn classes(&self, alphabet: &Alphabet) -> Vec<Vec<ClassId>> {
        self.sets.iter().map_vec(|set| alphabet.classes_in(set))
    }

    /// The states that empty moves reach from `starts`, the preferred first, each with the marks on the way.
    pub fn closure(&self, starts: &[NfaState]) -> Vec<(NfaState, GroupMove)> {
        let (mut seen, mut reached) = (IndexVec::filled(false, self.states.len()), Vec::new());
        let mut pending = starts.iter().rev().map_vec(|&start| (start, GroupMove::default()));
        while let Some((state, marks)) = pending.pop() {
            if std::mem::replace(&mut seen[state], true) {
                continue;
            }
            reached.push((state, marks));
            match &self.states[state] {
                State::Split(choices) => choices.iter().rev().for_each(|&next| pending.push((next, marks))),
                State::OpenGroup(next) => pending.push((*next, GroupMove { opens: true, ..marks })),
                State::CloseGroup(next) => pending.push((*next, GroupMove { closes: true, ..marks })),
                State::Read(..) | State::Accept => {}
            }
        }
        reached
    }
}

struct Builder {
    nfa: Nfa,
    is_bytes: bool,
    budget: Budget,
    /// The set of each class in the pattern, so that `\w{1000}` reads its ranges once.
    numbers: Map<*const Class, usize>,
}

impl Builder {
    /// Adds the states that match `hir` and go on to `next`, and gives the first.
    fn add(&mut self, hir: &Hir, mut next: NfaState) -> Result<NfaState, TooLarge> {
        let literal = if let HirKind::Literal(it) = hir.kind() { characters(it, self.is_bytes) } else { String::new() };
        self.budget.spend(literal.chars().count().max(1))?;
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(_) => literal.chars().rev().for_each(|only| next = self.read((only, only), next)),
            HirKind::Class(Class::Unicode(class)) if self.is_bytes => next = self.utf8(class, next)?,
            HirKind::Class(class) => {
                let set = self.numbers.or_insert_with(class, || self.nfa.sets.intern(class_set(class)));
                next = self.nfa.states.push(State::Read(*set, next));
            }
            HirKind::Concat(parts) => next = parts.iter().try_rfold(next, |next, part| self.add(part, next))?,
            HirKind::Alternation(choices) => {
                let mut firsts = Vec::new();
                for choice in choices {
                    firsts.push(self.add(choice, next)?);
                }
                next = self.nfa.states.push(State::Split(firsts));
            }
            HirKind::Capture(group) => {
                next = self.nfa.states.push(State::CloseGroup(next));
                next = self.add(&group.sub, next)?;
                next = self.nfa.states.push(State::OpenGroup(next));
            }
            HirKind::Repetition(repetition) => next = self.repeat(repetition, next)?,
        }
        Ok(next)
    }

    fn read(&mut self, range: (char, char), next: NfaState) -> NfaState {
        self.nfa.states.push(State::Read(self.nfa.sets.intern(vec![range]), next))
    }

    /// The same as `add` for the bytes of a character of `class`. Those that end alike share their last states.
    fn utf8(&mut self, class: &ClassUnicode, next: NfaState) -> Result<NfaState, TooLarge> {
        let (mut firsts, mut known) = (Vec::new(), Map::default());
        for range in class.iter() {
            for sequence in Utf8Sequences::new(range.start(), range.end()) {
                self.budget.spend(1)?;
                firsts.push(sequence.as_slice().iter().rfold(next, |next, bytes| {
                    let range = (bytes.start.into(), bytes.end.into());
                    *known.or_insert_with((range, next), || self.read(range, next))
                }));
            }
        }
        Ok(self.nfa.states.push(State::Split(firsts)))
    }

    fn repeat(&mut self, repetition: &Repetition, next: NfaState) -> Result<NfaState, TooLarge> {
        let &Repetition { min, max, greedy, ref sub } = repetition;
        self.nfa.is_lazy |= !greedy;
        let split = |body| State::Split(if greedy { vec![body, next] } else { vec![next, body] });
        let mut first = next;
        if max.is_none() {
            let again = self.nfa.states.push(State::Accept);
            let body = self.add(sub, again)?;
            self.nfa.states[again] = split(body);
            first = match min {
                // As `(x+)?`: an empty round would come back to a state that the closure has seen, and not leave.
                0 if matches_empty(sub) => self.nfa.states.push(split(body)),
                0 => again,
                _ => body,
            };
        }
        for _ in min..max.unwrap_or(min) {
            let body = self.add(sub, first)?;
            first = self.nfa.states.push(split(body));
        }
        // The loop's own round is one of those that are required.
        for _ in u32::from(max.is_none())..min {
            first = self.add(sub, first)?;
        }
        Ok(first)
    }
}

pub(crate) fn class_set(class: &Class) -> CharSet {
    match class {
        Class::Unicode(class) => class.iter().map_vec(|range| (range.start(), range.end())),
        Class::Bytes(class) => class.iter().map_vec(|range| (range.start().into(), range.end().into())),
    }
}

pub(crate) fn characters(literal: &Literal, is_bytes: bool) -> String {
    // In text, the parser refuses patterns that are not UTF-8.
    str::from_utf8(&literal.0).ok().filter(|_| !is_bytes).map_or_else(|| as_characters(&literal.0), str::to_owned)
}

pub(crate) fn matches_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repetition) if repetition.min == 0 => true,
        HirKind::Alternation(choices) => choices.iter().any(matches_empty),
        kind => kind.subs().iter().all(matches_empty),
    }
}
