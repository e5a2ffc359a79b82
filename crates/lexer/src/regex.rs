//! Makes one regular expression deterministic, over its own few classes of characters.
//!
//! Class number `n` is spelt as the character with code `n`, so `regex-automata` sees a tiny pattern, nearly
//! always in ASCII, where `\w` would have been hundreds of UTF-8 sequences.

use crate::alphabet::CharSet;
use crate::{Alphabet, ClassId, Dfa, DfaState, nfa};
use grammar_cfg::{Budget, Collect, Interner, Set, TokenId, TooLarge, graph, sorted_set};
use regex_automata::nfa::thompson::WhichCaptures;
use regex_automata::util::primitives::StateID;
use regex_syntax::hir::{Capture, Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Literal, Repetition};

/// The most NFA states that the subset construction may step from or reach.
const MAX_STEPS: usize = 50_000_000;

/// The most classes of characters that one pattern may tell apart.
const MAX_PATTERN_CLASSES: usize = 4096;

/// A regular expression over classes.
pub(crate) struct Folded {
    /// The sets of characters that it mentions.
    pub sets: Set<CharSet>,
    pub alphabet: Alphabet,
    pub hir: Hir,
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

    /// Its DFA, by the subset construction. Accepting states hold a stand-in for the token.
    pub fn determinise(&self) -> Result<Dfa, TooLarge> {
        let (nfa, is_lazy) = (nfa::build(&self.hir, WhichCaptures::None)?, is_lazy(&self.hir));
        let accepts = |&state: &StateID| nfa::accepts(&nfa, state);
        // A lazy pattern drops what it likes less than a match. So its last match is the one that `regex` gives.
        let subset = |starts: Vec<StateID>| {
            let states = nfa::closure(&nfa, &starts).iter().map_vec(|reached| reached.0);
            let kept = states.iter().position(accepts).map_or(states.len(), |first| first + 1);
            if is_lazy { states[..kept].to_vec() } else { sorted_set(states) }
        };
        let (mut dfa, mut budget) = (Dfa::new(self.alphabet.class_count()), Budget(MAX_STEPS));
        let mut found = Interner::<DfaState, _>::from_iter([Vec::new()]);
        dfa.starts.push(found.intern(subset(vec![nfa.start_anchored()])));
        while let Some(source) = found.get(dfa.state_count()).cloned() {
            let mut row = Vec::new();
            for class in self.alphabet.classes() {
                let mut states = source.clone();
                for byte in spell(class).encode_utf8(&mut [0; 4]).bytes() {
                    let targets = states.iter().filter_map(|&state| nfa::step(&nfa, state, byte)).collect_vec();
                    states = if targets.is_empty() { targets } else { subset(targets) };
                }
                budget.spend(source.len() + states.len())?;
                row.push(if states.is_empty() { DfaState::DEAD } else { found.intern(states) });
            }
            dfa.push(if source.iter().any(accepts) { vec![TokenId::END] } else { Vec::new() }, &row)?;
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

/// Cuts the transitions to states that lead to no match. An empty class, as in `a[b&&c]`, leaves such states.
fn trim(dfa: &mut Dfa) {
    let accepting = dfa.accepts.ids().filter(|&state| !dfa.accepts[state].is_empty());
    let is_useful = graph::reachable(&dfa.predecessors(), accepting.collect_vec());
    for target in dfa.cells.iter_mut().filter(|target| !is_useful[**target]) {
        *target = DfaState::DEAD;
    }
}
