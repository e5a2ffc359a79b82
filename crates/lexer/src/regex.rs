//! Makes one regular expression deterministic, over its own few classes of characters.
//!
//! Class number `n` is spelt as the character with code `n`, so `regex-automata` sees a tiny pattern, nearly
//! always in ASCII, where `\w` would have been hundreds of UTF-8 sequences.

use crate::alphabet::CharSet;
use crate::{Alphabet, ClassId, Dfa, DfaState};
use grammar_cfg::{Collect, Interner, Set, TokenId, TooLarge, graph};
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson::{self, NFA, WhichCaptures};
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{Capture, Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Literal, Repetition};

/// The most bytes that one pattern's NFA, its DFA, or the work between the two may take.
const MAX_PATTERN_BYTES: usize = 1 << 20;

/// The most classes of characters that one pattern may tell apart.
const MAX_PATTERN_CLASSES: usize = 4096;

/// A regular expression over classes.
pub(crate) struct Folded {
    /// The sets of characters that it mentions.
    pub sets: Set<CharSet>,
    pub alphabet: Alphabet,
    hir: Hir,
}

impl Folded {
    pub fn new(hir: &Hir) -> Result<Self, TooLarge> {
        let mut sets = Set::default();
        collect_sets(hir, &mut sets);
        let alphabet = Alphabet::new(&sets);
        if alphabet.class_count() > MAX_PATTERN_CLASSES {
            return Err(TooLarge);
        }
        Ok(Self { hir: fold(hir, &alphabet), sets, alphabet })
    }

    pub fn nfa(&self, captures: WhichCaptures) -> Result<NFA, TooLarge> {
        let config = thompson::Config::new().which_captures(captures).nfa_size_limit(Some(MAX_PATTERN_BYTES));
        thompson::Compiler::new().configure(config).build_from_hir(&self.hir).map_err(|_| TooLarge)
    }

    /// Its DFA, whose accepting states hold a stand-in for the token. For a lazy pattern, the last match on the
    /// way through a text is the one that the `regex` crate would give.
    pub fn determinise(&self) -> Result<Dfa, TooLarge> {
        let config = dense::Config::new()
            .match_kind(if is_lazy(&self.hir) { MatchKind::LeftmostFirst } else { MatchKind::All })
            .start_kind(StartKind::Anchored)
            .accelerate(false)
            .dfa_size_limit(Some(MAX_PATTERN_BYTES))
            .determinize_size_limit(Some(MAX_PATTERN_BYTES));
        let nfa = self.nfa(WhichCaptures::None)?;
        let dense = dense::Builder::new().configure(config).build_from_nfa(&nfa).map_err(|_| TooLarge)?;
        let start = dense.universal_start_state(Anchored::Yes).expect("a pattern has no look-behind");

        let spellings = self.alphabet.classes().map_vec(|class| spell(class).into());
        let mut dfa = Dfa::new(spellings.len());
        let mut found = Interner::<DfaState, _>::from_iter([None]);
        dfa.starts.push(found.intern(Some(start)));
        while let Some(&Some(state)) = found.get(dfa.state_count()) {
            let step = |spelling: &String| {
                let next = spelling.bytes().fold(state, |state, byte| dense.next_state(state, byte));
                if dense.is_dead_state(next) { DfaState::DEAD } else { found.intern(Some(next)) }
            };
            let row = spellings.iter().map_vec(step);
            let accepts = dense.is_match_state(dense.next_eoi_state(state));
            dfa.push(if accepts { vec![TokenId::END] } else { Vec::new() }, &row)?;
        }
        trim(&mut dfa);
        Ok(dfa)
    }
}

/// The character that stands for `class`.
fn spell(class: ClassId) -> char {
    char::from_u32(class.0).expect("a pattern has fewer classes than the first surrogate")
}

pub(crate) fn class_set(class: &Class) -> CharSet {
    match class {
        Class::Unicode(class) => class.iter().map_vec(|range| (range.start(), range.end())),
        Class::Bytes(class) => class.iter().map_vec(|range| (range.start().into(), range.end().into())),
    }
}

pub(crate) fn characters(literal: &Literal) -> std::str::Chars<'_> {
    str::from_utf8(&literal.0).expect("the parser refuses patterns that are not UTF-8").chars()
}

pub(crate) fn matches_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repetition) if repetition.min == 0 => true,
        HirKind::Alternation(choices) => choices.iter().any(matches_empty),
        kind => kind.subs().iter().all(matches_empty),
    }
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(Repetition { greedy: false, .. })) || hir.kind().subs().iter().any(is_lazy)
}

fn collect_sets(hir: &Hir, sets: &mut Set<CharSet>) {
    match hir.kind() {
        HirKind::Literal(literal) => characters(literal).for_each(|only| _ = sets.insert(vec![(only, only)])),
        HirKind::Class(class) => _ = sets.insert(class_set(class)),
        kind => kind.subs().iter().for_each(|sub| collect_sets(sub, sets)),
    }
}

fn fold(hir: &Hir, alphabet: &Alphabet) -> Hir {
    let fold_all = |subs: &[Hir]| subs.iter().map_vec(|sub| fold(sub, alphabet));
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => hir.clone(),
        HirKind::Literal(literal) => {
            let spelling: String = characters(literal).map(|character| spell(alphabet.class_of(character))).collect();
            Hir::literal(spelling.into_bytes())
        }
        HirKind::Class(class) => {
            let range = |&member: &ClassId| ClassUnicodeRange::new(spell(member), spell(member));
            Hir::class(Class::Unicode(ClassUnicode::new(alphabet.classes_in(&class_set(class)).iter().map_vec(range))))
        }
        HirKind::Repetition(repetition) => Hir::repetition(repetition.with(fold(&repetition.sub, alphabet))),
        HirKind::Capture(Capture { index, sub, .. }) => {
            Hir::capture(Capture { index: *index, name: None, sub: Box::new(fold(sub, alphabet)) })
        }
        HirKind::Concat(parts) => Hir::concat(fold_all(parts)),
        HirKind::Alternation(choices) => Hir::alternation(fold_all(choices)),
    }
}

/// Cuts the transitions to states that lead to no match. `regex-automata` has such states to report a match one
/// byte late.
fn trim(dfa: &mut Dfa) {
    let accepting = dfa.accepts.ids().filter(|&state| !dfa.accepts[state].is_empty());
    let is_useful = graph::reachable(&dfa.predecessors(), accepting.collect_vec());
    for target in dfa.cells.iter_mut().filter(|target| !is_useful[**target]) {
        *target = DfaState::DEAD;
    }
}
