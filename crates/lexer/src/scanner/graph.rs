//! The part of the DFA that one scanner needs, over bytes rather than characters.

use super::{ByteSet, Exit, Label, Run};
use crate::{ClassId, Dfa, DfaState, Lexer};
use grammar_cfg::{Collect, IndexVec, TokenId};
use grammar_tables::lexer::{MAX_SCANNER_DEPTH, PAST_END};

/// The most states that a scanner may have as code. It gives up where it would need more.
const MAX_NODES: usize = 200;

/// The size of a narrow class, and how many bytes of a run of it are tried one by one where it is likely short.
const FEW_BYTES: usize = 10;
const SHORT_RUN: usize = 2;

/// A scanner as a graph. Its first node is the entry, to which nothing leads back.
pub(super) struct Graph {
    pub nodes: IndexVec<Label, Node>,
    pub may_overshoot: bool,
}

pub(super) struct Node {
    /// The bytes on which it loops, which are passed first.
    pub run: Option<Run>,
    /// What each byte that can come next does. No two have the same edge.
    pub arms: Vec<(ByteSet, Edge)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Edge {
    /// Takes the byte.
    Go(Label),
    /// Leaves it.
    Exit(Exit),
}

/// The last match before a state, on every way to it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fallback {
    Nothing,
    Back(TokenId, usize),
    /// It depends on the way taken, or on a guard.
    Unknown,
}

impl Graph {
    /// The scanner for the texts that start with one of the bytes `first`.
    pub fn new(lexer: &Lexer, dfa: &Dfa, first: &ByteSet, may_be_at_end: bool) -> Self {
        let bytes = Bytes::new(lexer, dfa);
        let mut labels: IndexVec<DfaState, Option<Label>> = IndexVec::filled(None, dfa.state_count());
        let mut states: IndexVec<Label, (DfaState, usize)> = vec![(dfa.starts[0], 0)].into();
        // For each node, its edge for each byte that has a transition.
        let mut rows: IndexVec<Label, Vec<Option<Edge>>> = IndexVec::default();
        while let Some(&(state, depth)) = states.get(rows.len()) {
            let mut edge = |target: Option<DfaState>| match target {
                Some(DfaState::DEAD) => None,
                Some(target) if labels[target].is_some() => labels[target].map(Edge::Go),
                Some(target) if depth < MAX_SCANNER_DEPTH && states.len() < MAX_NODES => {
                    Some(Edge::Go(*labels[target].insert(states.push((target, depth + 1)))))
                }
                _ => Some(Edge::Exit(Exit::GiveUp)),
            };
            let wide = bytes.wide_target(state);
            let target = |byte: u8| match byte {
                _ if depth == 0 && !first.contains(byte) => Some(DfaState::DEAD),
                // Among bytes, this one is itself where the entry has seen it coming, and where a run has taken it.
                PAST_END
                    if lexer.is_bytes
                        && (depth == 0 && !may_be_at_end || depth > 0 && bytes.runs_on_all_high(state)) =>
                {
                    Some(dfa.next(state, bytes.narrow[usize::from(byte)]))
                }
                PAST_END => Some(DfaState::DEAD),
                _ => bytes.narrow.get(usize::from(byte)).map_or(wide, |&class| Some(dfa.next(state, class))),
            };
            rows.push((0..=u8::MAX).map_vec(|byte| edge(target(byte))));
        }

        let fallbacks = fallbacks(lexer, dfa, &states, &rows);
        let node = |label: Label| {
            let (state, depth) = states[label];
            let wide_exit = bytes.wide_exit(state, fallbacks[label]);
            let edge = |byte: u8| match byte {
                _ if depth == 0 && !first.contains(byte) => None,
                _ if rows[label][usize::from(byte)].is_some() => rows[label][usize::from(byte)],
                PAST_END if depth == 0 && lexer.is_bytes => Some(Edge::Exit(Exit::GiveUp)),
                PAST_END if depth == 0 => Some(Edge::Exit(Exit::Token { token: TokenId::END, back: 0 })),
                PAST_END => Some(Edge::Exit(bytes.exit_at_end(state, fallbacks[label]))),
                _ => {
                    let narrow = bytes.narrow.get(usize::from(byte));
                    Some(Edge::Exit(narrow.map_or(wide_exit, |&it| bytes.exit(state, Some(it), fallbacks[label]))))
                }
            };
            let mut node = Node { run: None, arms: Vec::new() };
            for byte in 0..=u8::MAX {
                let Some(edge) = edge(byte) else { continue };
                node.add(byte, edge);
            }
            if let Some(looping) = node.arms.iter().position(|&(_, edge)| edge == Edge::Go(label)) {
                let (looped, edge) = node.arms.remove(looping);
                let bytes = if lexer.is_bytes && !bytes.runs_on_all_high(state) {
                    // A run has all the bytes past ASCII or none, so these go round one at a time.
                    looped.0.iter().filter(|byte| !byte.is_ascii()).for_each(|&byte| node.add(byte, edge));
                    ByteSet::of(|byte| byte.is_ascii() && looped.contains(byte))
                } else {
                    if looped.contains(PAST_END) {
                        node.add(PAST_END, Edge::Exit(bytes.exit(state, None, fallbacks[label])));
                    }
                    looped
                };
                let mut run = Run::over(&bytes);
                // Digits that more of the token may follow are few, as in a date or before a decimal point.
                if bytes.len() <= FEW_BYTES && !run.is_negated && node.successors().next().is_some() {
                    run.lead = run.lead.map(|_| SHORT_RUN);
                }
                node.run = Some(run).filter(|_| !bytes.is_empty());
            }
            node
        };
        let is_unsure = |label: Label| fallbacks[label] == Fallback::Unknown && !is_sure(lexer, dfa, states[label].0);
        Self { nodes: states.ids().map(node).collect(), may_overshoot: states.ids().any(is_unsure) }
    }
}

impl Node {
    fn add(&mut self, byte: u8, edge: Edge) {
        match self.arms.iter_mut().rfind(|arm| arm.1 == edge) {
            Some((bytes, _)) => bytes.0.push(byte),
            None => self.arms.push((ByteSet(vec![byte]), edge)),
        }
    }

    pub fn successors(&self) -> impl DoubleEndedIterator<Item = Label> {
        self.arms.iter().filter_map(|&(_, edge)| if let Edge::Go(next) = edge { Some(next) } else { None })
    }
}

/// Whether some token matches in `state` whatever comes next.
fn is_sure(lexer: &Lexer, dfa: &Dfa, state: DfaState) -> bool {
    dfa.accepts[state].last().is_some_and(|&token| lexer.token(token).guard.is_none())
}

fn fallbacks(
    lexer: &Lexer,
    dfa: &Dfa,
    states: &IndexVec<Label, (DfaState, usize)>,
    rows: &IndexVec<Label, Vec<Option<Edge>>>,
) -> IndexVec<Label, Fallback> {
    let mut fallbacks = IndexVec::filled(None, states.len());
    let mut pending = vec![(Label(0), Fallback::Nothing)];
    while let Some((label, arriving)) = pending.pop() {
        let joined = if fallbacks[label].is_none_or(|known| known == arriving) { arriving } else { Fallback::Unknown };
        if fallbacks[label].replace(joined) == Some(joined) {
            continue;
        }
        let leaving = match (dfa.accepts[states[label].0].first(), joined) {
            (Some(&token), _) if lexer.token(token).guard.is_none() => Fallback::Back(token, 1),
            (Some(_), _) => Fallback::Unknown,
            (None, Fallback::Back(token, back)) => Fallback::Back(token, back + 1),
            (None, other) => other,
        };
        for edges in rows[label].chunk_by(PartialEq::eq) {
            if let Some(Edge::Go(next)) = edges[0] {
                pending.push((next, leaving));
            }
        }
    }
    fallbacks.iter().map(|fallback| fallback.unwrap_or(Fallback::Nothing)).collect()
}

/// Reads the DFA by bytes. A *wide* character is one of several bytes, which only text has.
struct Bytes<'l> {
    lexer: &'l Lexer,
    dfa: &'l Dfa,
    /// By byte, for those that are whole characters.
    narrow: Vec<ClassId>,
    wide: Vec<ClassId>,
}

impl<'l> Bytes<'l> {
    fn new(lexer: &'l Lexer, dfa: &'l Dfa) -> Self {
        let narrow =
            (0..=u8::MAX).filter(|&byte| lexer.is_narrow(byte)).map_vec(|it| lexer.alphabet.class_of(it.into()));
        Self { lexer, dfa, narrow, wide: lexer.alphabet.classes_in(&[('\u{80}', char::MAX)]) }
    }

    /// Where `state` goes on the first byte of a wide character, if that needs no decoding: all go to one state,
    /// whose own loop then takes the other bytes.
    fn wide_target(&self, state: DfaState) -> Option<DfaState> {
        let target = self.dfa.next(state, self.wide[0]);
        let agrees = |&class| self.dfa.next(state, class) == target && self.dfa.next(target, class) == target;
        self.wide.iter().all(agrees).then_some(target)
    }

    /// Among bytes, whether `state` loops on all that are not ASCII.
    fn runs_on_all_high(&self, state: DfaState) -> bool {
        self.narrow[0x80..].iter().all(|&class| self.dfa.next(state, class) == state)
    }

    /// How the scan ends before `PAST_END`. If that may be a byte of the input which does otherwise, it gives up.
    fn exit_at_end(&self, state: DfaState, fallback: Fallback) -> Exit {
        let exit = self.exit(state, None, fallback);
        let differs =
            |&it: &ClassId| self.dfa.next(state, it) != DfaState::DEAD || self.exit(state, Some(it), fallback) != exit;
        if self.narrow.get(usize::from(PAST_END)).is_some_and(differs) { Exit::GiveUp } else { exit }
    }

    fn wide_exit(&self, state: DfaState, fallback: Fallback) -> Exit {
        let exit = |&class| self.exit(state, Some(class), fallback);
        let first = exit(&self.wide[0]);
        if self.wide.iter().all(|class| exit(class) == first) { first } else { Exit::GiveUp }
    }

    /// How the scan ends if it stops in `state`, before `next`.
    fn exit(&self, state: DfaState, next: Option<ClassId>, fallback: Fallback) -> Exit {
        let accepts = &self.dfa.accepts[state];
        let (token, back) = match (accepts.iter().find(|&&token| self.lexer.token(token).allows(next)), fallback) {
            (Some(&token), _) => (token, 0),
            (None, Fallback::Back(token, back)) => (token, back),
            (None, Fallback::Nothing) => return Exit::Invalid,
            (None, Fallback::Unknown) => return Exit::GiveUp,
        };
        if self.lexer.token(token).rank.is_opener { Exit::GiveUp } else { Exit::Token { token, back } }
    }
}
