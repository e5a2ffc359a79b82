//! A graph-structured stack whose tops stand at the vertices of a graph.
//!
//! A graph has no order to take its tokens in, so every top may gain an edge at any time, and every reduction waits
//! at each top that it reaches. For witnesses, the shortest fact is settled first, as in Knuth's generalisation of
//! Dijkstra's algorithm.

use super::graph::{Arc, Graph, PlaceId};
use super::proofs::{EMPTY, ProofId, Proofs};
use super::set::Set;
use crate::lr_tables::{Action, LrTables};
use crate::machine::END;
use alloc::{collections::BinaryHeap, vec, vec::Vec};
use core::cmp::Reverse;

/// The pairs, sorted and each once, and what their proofs stand for.
pub(super) struct Found {
    pub pairs: Vec<Pair>,
    pub proofs: Proofs,
}

#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub from: u32,
    pub to: u32,
    pub proof: ProofId,
}

/// Finds the pairs that start at one of `sources`. Their proofs mean something only if it `is_traced`.
pub(super) fn search(
    lr: &LrTables,
    entry: usize,
    vertex_count: usize,
    arcs: &[Arc],
    sources: &[u32],
    is_traced: bool,
) -> Found {
    let graph = Graph::new(vertex_count, arcs, lr.has_settled());
    let mut search = Search {
        lr,
        graph: &graph,
        tops: Vec::new(),
        phrases: Vec::new(),
        tops_at: vec![Vec::new(); graph.places.len()],
        phrases_to: vec![Vec::new(); graph.places.len()],
        accepting: Vec::new(),
        agenda: if is_traced { Agenda::Shortest(BinaryHeap::new()) } else { Agenda::Any(Vec::new()) },
        proofs: Proofs::new(arcs.len()),
    };
    for place in sources.iter().flat_map(|&source| graph.places_of(source)) {
        search.top(lr.start(entry), place);
    }
    search.run();
    let Search { tops, mut accepting, proofs, .. } = search;
    let vertices: Vec<u32> = tops.iter().map(|top| graph.places[top.place.0 as usize].vertex).collect();
    accepting.sort_unstable_by_key(|top| vertices[top.0 as usize]);
    let mut pairs = Vec::new();
    for top in accepting.into_iter().map(|top| top.0 as usize) {
        let pair = |&(below, proof): &(TopId, _)| Pair { from: vertices[below.0 as usize], to: vertices[top], proof };
        pairs.extend(tops[top].edges.iter().map(pair));
    }
    drop(tops);
    let mut pairs = by_source(&pairs, vertex_count);
    pairs.dedup_by(|later, kept| {
        let is_same = (later.from, later.to) == (kept.from, kept.to);
        if is_same && proofs.len(later.proof) < proofs.len(kept.proof) {
            kept.proof = later.proof;
        }
        is_same
    });
    Found { pairs, proofs }
}

/// A stable counting sort.
fn by_source(pairs: &[Pair], vertex_count: usize) -> Vec<Pair> {
    let mut starts = vec![0; vertex_count + 1];
    pairs.iter().for_each(|pair| starts[pair.from as usize + 1] += 1);
    (0..vertex_count).for_each(|vertex| starts[vertex + 1] += starts[vertex]);
    let mut sorted = pairs.to_vec();
    for &pair in pairs {
        sorted[starts[pair.from as usize]] = pair;
        starts[pair.from as usize] += 1;
    }
    sorted
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct TopId(u32);

struct Top {
    state: u32,
    place: PlaceId,
    edges: Vec<(TopId, ProofId)>,
    /// The phrases that one more symbol will make, each with the path of the rest.
    waiting: Vec<(PhraseId, ProofId)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct PhraseId(u32);

/// What may lie between some tops and `end`: the production `what` from `dot` on or, where that is 0, the rule `what`.
struct Phrase {
    what: u32,
    dot: u32,
    end: PlaceId,
    /// The tops from which it need not be found again.
    known: Set,
}

/// The phrases that have been found and not yet followed up, each with its top.
enum Agenda {
    Any(Vec<(TopId, PhraseId)>),
    /// One phrase may be here several times.
    Shortest(BinaryHeap<Reverse<Candidate>>),
}

/// The length of a path, the phrase that it spells from a top, and its halves.
type Candidate = (u64, TopId, PhraseId, [ProofId; 2]);

struct Search<'a> {
    lr: &'a LrTables<'a>,
    graph: &'a Graph,
    tops: Vec<Top>,
    phrases: Vec<Phrase>,
    /// For each place, its tops by their states, sorted.
    tops_at: Vec<Vec<(u32, TopId)>>,
    /// For each place, the phrases that end there by `what` and `dot`, sorted.
    phrases_to: Vec<Vec<((u32, u32), PhraseId)>>,
    accepting: Vec<TopId>,
    agenda: Agenda,
    proofs: Proofs,
}

impl Search<'_> {
    fn run(&mut self) {
        let mut visited = 0;
        loop {
            while visited < self.tops.len() {
                self.visit(TopId(visited as u32));
                visited += 1;
            }
            let Some((top, phrase, proof)) = self.next_phrase() else { return };
            let Phrase { what, dot, end, .. } = self.phrases[phrase.0 as usize];
            if dot == 0 {
                let above = self.top(self.lr.goto(self.tops[top.0 as usize].state, what), end);
                self.add_edge(above, top, proof);
            } else {
                let longer = self.phrase(what, dot - 1, end);
                self.wait(top, longer, proof);
            }
        }
    }

    /// Takes the actions of a new top.
    fn visit(&mut self, top: TopId) {
        let (lr, graph) = (self.lr, self.graph);
        let Top { state, place: end, .. } = self.tops[top.0 as usize];
        let place = &graph.places[end.0 as usize];
        let ways_on =
            graph.arcs[place.arcs.clone()].chunk_by(|a, b| a.token == b.token).map(|arcs| (arcs[0].token, arcs));
        let mut reduced = Vec::new();
        for (token, arcs) in ways_on.chain(place.may_end.then_some((END, &[][..]))) {
            let mut act = |action| match action {
                Action::Shift(target) => arcs.iter().for_each(|arc| self.shift(top, target, arc)),
                Action::Reduce(production) if !reduced.contains(&production) => {
                    reduced.push(production);
                    let len = lr.production(production).1 as u32;
                    let phrase = self.phrase(production, len.saturating_sub(1), end);
                    if len == 0 { self.find(top, phrase, [EMPTY; 2]) } else { self.wait(top, phrase, EMPTY) }
                }
                Action::Accept => self.accepting.push(top),
                _ => {}
            };
            match lr.action(state, token) {
                Action::Fork(fork) => lr.fork(fork).for_each(act),
                action => act(action),
            }
        }
    }

    fn shift(&mut self, top: TopId, target: u32, arc: &Arc) {
        for place in self.graph.places_of(arc.to) {
            let above = self.top(target, place);
            self.add_edge(above, top, ProofId(arc.position));
        }
    }

    #[inline]
    fn add_edge(&mut self, top: TopId, below: TopId, proof: ProofId) {
        self.tops[top.0 as usize].edges.push((below, proof));
        for position in 0..self.tops[top.0 as usize].waiting.len() {
            let (phrase, rest) = self.tops[top.0 as usize].waiting[position];
            self.find(below, phrase, [proof, rest]);
        }
    }

    /// Finds `phrase` under each edge that `top` has, or will have.
    #[inline]
    fn wait(&mut self, top: TopId, phrase: PhraseId, rest: ProofId) {
        self.tops[top.0 as usize].waiting.push((phrase, rest));
        for position in 0..self.tops[top.0 as usize].edges.len() {
            let (below, proof) = self.tops[top.0 as usize].edges[position];
            self.find(below, phrase, [proof, rest]);
        }
    }

    #[inline(always)]
    fn find(&mut self, top: TopId, phrase: PhraseId, halves: [ProofId; 2]) {
        let known = &mut self.phrases[phrase.0 as usize].known;
        match &mut self.agenda {
            _ if known.contains(top.0) => {}
            Agenda::Any(phrases) => {
                known.insert(top.0);
                phrases.push((top, phrase));
            }
            Agenda::Shortest(phrases) => {
                let len = self.proofs.len(halves[0]).saturating_add(self.proofs.len(halves[1]));
                phrases.push(Reverse((len, top, phrase, halves)));
            }
        }
    }

    #[inline]
    fn next_phrase(&mut self) -> Option<(TopId, PhraseId, ProofId)> {
        match &mut self.agenda {
            Agenda::Any(phrases) => phrases.pop().map(|(top, phrase)| (top, phrase, EMPTY)),
            Agenda::Shortest(phrases) => loop {
                let Reverse((len, top, phrase, halves)) = phrases.pop()?;
                if self.phrases[phrase.0 as usize].known.insert(top.0) {
                    return Some((top, phrase, self.proofs.join(len, halves)));
                }
            },
        }
    }

    /// The top in `state` at `place`, which may be new.
    #[inline]
    fn top(&mut self, state: u32, place: PlaceId) -> TopId {
        find_or_add(&mut self.tops_at[place.0 as usize], state, || {
            self.tops.push(Top { state, place, edges: Vec::new(), waiting: Vec::new() });
            TopId(self.tops.len() as u32 - 1)
        })
    }

    /// The phrase of `production` from `dot` up to `end`, which may be new.
    #[inline]
    fn phrase(&mut self, production: u32, dot: u32, end: PlaceId) -> PhraseId {
        let what = if dot == 0 { self.lr.production(production).0 } else { production };
        find_or_add(&mut self.phrases_to[end.0 as usize], (what, dot), || {
            self.phrases.push(Phrase { what, dot, end, known: Set::default() });
            PhraseId(self.phrases.len() as u32 - 1)
        })
    }
}

#[inline]
fn find_or_add<K: Ord + Copy, V: Copy>(sorted: &mut Vec<(K, V)>, key: K, add: impl FnOnce() -> V) -> V {
    let position = sorted.binary_search_by_key(&key, |entry| entry.0).unwrap_or_else(|position| {
        sorted.insert(position, (key, add()));
        position
    });
    sorted[position].1
}
