//! A graph-structured stack whose tops stand at the vertices of a graph.
//!
//! A graph has no order to take its tokens in, so every top may gain an edge at any time, and every reduction waits
//! at each top that it reaches. For witnesses, the shortest fact is settled first, as in Knuth's generalisation of
//! Dijkstra's algorithm.

use super::table::Table;
use crate::lr_tables::{Action, LrTables};
use crate::machine::{END, TokenKind};
use alloc::{collections::BinaryHeap, vec, vec::Vec};
use core::{cmp::Reverse, ops::Range};

/// An edge of the user's graph.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Arc {
    pub from: u32,
    pub token: TokenKind,
    pub to: u32,
    /// Its position among those that the user gave.
    pub position: u32,
}

/// The pairs, sorted and each once, and what their proofs stand for.
pub(super) struct Found {
    pub pairs: Vec<Pair>,
    pub proofs: Proofs,
}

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
        top_ids: Table::new(),
        known: Table::new(),
        accepting: Vec::new(),
        agenda: if is_traced { Agenda::Shortest(BinaryHeap::new()) } else { Agenda::Any(Vec::new()) },
        proofs: Proofs { arc_count: arcs.len() as u32, joins: Vec::new() },
    };
    for place in sources.iter().flat_map(|&source| graph.places_of(source)) {
        search.top(lr.start(entry), place);
    }
    search.run();
    let Search { tops, accepting, proofs, .. } = search;
    let vertex = |top: TopId| graph.places[tops[top.0 as usize].place.0 as usize].vertex;
    let pairs_at = |top: TopId| {
        tops[top.0 as usize].edges.iter().map(move |&(below, proof)| Pair {
            from: vertex(below),
            to: vertex(top),
            proof,
        })
    };
    let mut pairs: Vec<Pair> = accepting.into_iter().flat_map(pairs_at).collect();
    pairs.sort_unstable_by_key(|pair| u64::from(pair.from) << 32 | u64::from(pair.to));
    pairs.dedup_by(|later, kept| {
        let is_same = (later.from, later.to) == (kept.from, kept.to);
        if is_same && proofs.len(later.proof) < proofs.len(kept.proof) {
            kept.proof = later.proof;
        }
        is_same
    });
    Found { pairs, proofs }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct PlaceId(u32);

/// A vertex, with the ways on that a parser there may take.
///
/// Where precedence or `#[greedy]` has settled a conflict, a reduction holds only before the token that it was made
/// for, so a vertex has a place for each token that leaves it, and one for the end. Otherwise it has one place.
struct Place {
    vertex: u32,
    arcs: Range<usize>,
    may_end: bool,
}

struct Graph {
    /// Sorted.
    arcs: Vec<Arc>,
    places: Vec<Place>,
    /// The first place of each vertex, and then the number of places.
    firsts: Vec<u32>,
}

impl Graph {
    fn new(vertex_count: usize, arcs: &[Arc], splits_by_token: bool) -> Self {
        let mut arcs = arcs.to_vec();
        arcs.sort_unstable();
        arcs.dedup_by_key(|arc| (arc.from, arc.token, arc.to));
        let (mut places, mut firsts, mut end) = (Vec::new(), vec![0], 0);
        for vertex in 0..vertex_count as u32 {
            let mut start = end;
            end += arcs[start..].iter().take_while(|arc| arc.from == vertex).count();
            for alike in arcs[start..end].chunk_by(|a, b| a.token == b.token).filter(|_| splits_by_token) {
                places.push(Place { vertex, arcs: start..start + alike.len(), may_end: false });
                start += alike.len();
            }
            places.push(Place { vertex, arcs: start..end, may_end: true });
            firsts.push(places.len() as u32);
        }
        Self { arcs, places, firsts }
    }

    fn places_of(&self, vertex: u32) -> impl Iterator<Item = PlaceId> {
        (self.firsts[vertex as usize]..self.firsts[vertex as usize + 1]).map(PlaceId)
    }
}

/// A path: one arc, by its position; two paths joined, from there on; or the empty path.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ProofId(u32);

const EMPTY: ProofId = ProofId(u32::MAX);

pub(super) struct Proofs {
    arc_count: u32,
    /// The length and the halves of each joined path.
    joins: Vec<(u64, [ProofId; 2])>,
}

impl Proofs {
    /// The positions of the arcs of a path.
    pub fn edges(&self, proof: ProofId) -> Vec<usize> {
        let (mut edges, mut pending) = (Vec::new(), vec![proof]);
        while let Some(proof) = pending.pop() {
            match proof.0.checked_sub(self.arc_count) {
                _ if proof == EMPTY => {}
                Some(join) => pending.extend(self.joins[join as usize].1.iter().rev()),
                None => edges.push(proof.0 as usize),
            }
        }
        edges
    }

    fn len(&self, proof: ProofId) -> u64 {
        let join = proof.0.checked_sub(self.arc_count);
        if proof == EMPTY { 0 } else { join.map_or(1, |join| self.joins[join as usize].0) }
    }

    fn join(&mut self, len: u64, halves: [ProofId; 2]) -> ProofId {
        match halves {
            [only, EMPTY] | [EMPTY, only] => only,
            _ => {
                self.joins.push((len, halves));
                ProofId(self.arc_count + self.joins.len() as u32 - 1)
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct TopId(u32);

struct Top {
    state: u32,
    place: PlaceId,
    edges: Vec<(TopId, ProofId)>,
    waiting: Vec<(Phrase, ProofId)>,
}

/// What can be derived from some top to `end`: a production from `dot` on or, where that is 0, a rule.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Phrase {
    what: u32,
    dot: u32,
    end: PlaceId,
}

/// The phrases that have been found and not yet followed up, each with its top.
enum Agenda {
    Any(Vec<(TopId, Phrase)>),
    /// One phrase may be here several times.
    Shortest(BinaryHeap<Reverse<Candidate>>),
}

/// The length of a path, the phrase that it spells from a top, and its halves.
type Candidate = (u64, TopId, Phrase, [ProofId; 2]);

struct Search<'a> {
    lr: &'a LrTables<'a>,
    graph: &'a Graph,
    tops: Vec<Top>,
    /// By state and place, one more than the position of the top.
    top_ids: Table,
    /// The phrases that need not be found again, with a bit for each of 64 ends to an entry.
    known: Table,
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
            if phrase.dot == 0 {
                let above = self.top(self.lr.goto(self.tops[top.0 as usize].state, phrase.what), phrase.end);
                self.add_edge(above, top, proof);
            } else {
                self.wait(top, phrase, proof);
            }
        }
    }

    /// Takes the actions of a new top.
    fn visit(&mut self, top: TopId) {
        let (lr, graph, Top { state, place: end, .. }) = (self.lr, self.graph, &self.tops[top.0 as usize]);
        let (state, end, place) = (*state, *end, &graph.places[end.0 as usize]);
        let ways_on =
            graph.arcs[place.arcs.clone()].chunk_by(|a, b| a.token == b.token).map(|arcs| (arcs[0].token, arcs));
        let mut reduced = Vec::new();
        for (token, arcs) in ways_on.chain(place.may_end.then_some((END, &[][..]))) {
            let mut act = |action| match action {
                Action::Shift(target) => arcs.iter().for_each(|arc| self.shift(top, target, arc)),
                Action::Reduce(production) if !reduced.contains(&production) => {
                    reduced.push(production);
                    match lr.production(production) {
                        (rule, 0) => self.find(top, Phrase { what: rule, dot: 0, end }, [EMPTY; 2]),
                        (_, len) => self.wait(top, Phrase { what: production, dot: len as u32, end }, EMPTY),
                    }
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

    fn add_edge(&mut self, top: TopId, below: TopId, proof: ProofId) {
        self.tops[top.0 as usize].edges.push((below, proof));
        for position in 0..self.tops[top.0 as usize].waiting.len() {
            let (phrase, rest) = self.tops[top.0 as usize].waiting[position];
            self.find(below, self.one_longer(phrase), [proof, rest]);
        }
    }

    fn wait(&mut self, top: TopId, phrase: Phrase, rest: ProofId) {
        self.tops[top.0 as usize].waiting.push((phrase, rest));
        let longer = self.one_longer(phrase);
        for position in 0..self.tops[top.0 as usize].edges.len() {
            let (below, proof) = self.tops[top.0 as usize].edges[position];
            self.find(below, longer, [proof, rest]);
        }
    }

    #[inline]
    fn one_longer(&self, Phrase { what, dot, end }: Phrase) -> Phrase {
        Phrase { what: if dot == 1 { self.lr.production(what).0 } else { what }, dot: dot - 1, end }
    }

    #[inline]
    fn find(&mut self, top: TopId, phrase: Phrase, halves: [ProofId; 2]) {
        let (known, bit) = known(&mut self.known, top, phrase);
        match &mut self.agenda {
            _ if *known & bit != 0 => {}
            Agenda::Any(phrases) => {
                *known |= bit;
                phrases.push((top, phrase));
            }
            Agenda::Shortest(phrases) => {
                let len = self.proofs.len(halves[0]).saturating_add(self.proofs.len(halves[1]));
                phrases.push(Reverse((len, top, phrase, halves)));
            }
        }
    }

    fn next_phrase(&mut self) -> Option<(TopId, Phrase, ProofId)> {
        match &mut self.agenda {
            Agenda::Any(phrases) => phrases.pop().map(|(top, phrase)| (top, phrase, EMPTY)),
            Agenda::Shortest(phrases) => loop {
                let Reverse((len, top, phrase, halves)) = phrases.pop()?;
                let (known, bit) = known(&mut self.known, top, phrase);
                if *known & bit == 0 {
                    *known |= bit;
                    return Some((top, phrase, self.proofs.join(len, halves)));
                }
            },
        }
    }

    /// The top in `state` at `place`, which may be new.
    fn top(&mut self, state: u32, place: PlaceId) -> TopId {
        let id = self.top_ids.entry([state, 0, 0, place.0]);
        if *id == 0 {
            self.tops.push(Top { state, place, edges: Vec::new(), waiting: Vec::new() });
            *id = self.tops.len() as u64;
        }
        TopId(*id as u32 - 1)
    }
}

/// The entry of a phrase in the table of those known, and its bit there.
#[inline]
fn known(table: &mut Table, top: TopId, Phrase { what, dot, end }: Phrase) -> (&mut u64, u64) {
    (table.entry([top.0, what, dot, end.0 / 64]), 1 << (end.0 % 64))
}
