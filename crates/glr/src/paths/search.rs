//! A graph-structured stack whose tops stand at the vertices of a graph.
//!
//! A graph has no order to take its tokens in, so every top may gain an edge at any time, and every reduction waits
//! at each top that it reaches. For witnesses, the shortest fact is followed first, as in Knuth's generalisation of
//! Dijkstra's algorithm.
//!
//! A rule that ends a production, as in `s = "x" s`, would be completed from every start to every end. From a few sources
//! that is far more than the answer holds. So such a rule is a *tail*: where its reductions lead is found once, for all ends.
//!
//! Its inner loops run over the edges of one top again and again, so each top keeps them side by side, and not linked
//! as `lr::gss` does.

use super::graph::{Arc, Graph, PointId};
use super::ropes::{EMPTY, RopeId, Ropes};
use alloc::{collections::BinaryHeap, vec, vec::Vec};
use core::cmp::Reverse;
use grammar_drivers::{Set, Tables, sorted_by_key};
use grammar_tables::lr::{Action, LrTables};
use grammar_tables::{END, ProductionId, RuleId, StateId};

/// The pairs, sorted and each once, and what their ropes stand for.
pub(super) struct Pairs {
    pub pairs: Vec<Pair>,
    pub ropes: Ropes,
}

#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub from: u32,
    pub to: u32,
    pub rope: RopeId,
}

/// Finds the pairs that start at one of `sources`. Their ropes mean something only if it `is_traced`.
pub(super) fn search(tables: &Tables, entry: usize, graph: &Graph, sources: &[u32], is_traced: bool) -> Pairs {
    let (lr, has_few_sources) = (&tables.lr, sources.len() < graph.points.len());
    let mut search = Search {
        lr,
        graph,
        tops: Vec::new(),
        items: Vec::new(),
        tops_at: vec![Vec::new(); graph.points.len()],
        items_to: vec![Vec::new(); graph.points.len()],
        accepting: Vec::new(),
        endings: if has_few_sources && !lr.has_resolved_conflicts { endings(tables) } else { Vec::new() },
        tails: Vec::new(),
        agenda: if is_traced { Agenda::Shortest(BinaryHeap::new()) } else { Agenda::Any(Vec::new()) },
        ropes: Ropes::new(graph.edge_count),
    };
    for point in sources.iter().flat_map(|&source| graph.points_of(source)) {
        search.top(lr.start(entry), point);
    }
    search.run();
    let Search { tops, accepting, ropes, .. } = search;
    let vertices: Vec<u32> = tops.iter().map(|top| graph.points[top.point.0 as usize].vertex).collect();
    let accepting = sorted_by_key(&accepting, |top| vertices[top.0 as usize].into());
    let mut pairs = Vec::new();
    for top in accepting.into_iter().map(|top| top.0 as usize) {
        let pair = |&(below, rope): &(TopId, _)| Pair { from: vertices[below.0 as usize], to: vertices[top], rope };
        pairs.extend(tops[top].edges.iter().map(pair));
    }
    drop(tops);
    let mut pairs = by_source(&pairs, graph.points.len());
    pairs.dedup_by(|later, kept| {
        let is_same = (later.from, later.to) == (kept.from, kept.to);
        if is_same && ropes.len(later.rope) < ropes.len(kept.rope) {
            kept.rope = later.rope;
        }
        is_same
    });
    Pairs { pairs, ropes }
}

/// A stable counting sort. Every vertex is less than `bound`.
fn by_source(pairs: &[Pair], bound: usize) -> Vec<Pair> {
    let mut starts = vec![0; bound + 1];
    pairs.iter().for_each(|pair| starts[pair.from as usize + 1] += 1);
    (0..bound).for_each(|vertex| starts[vertex + 1] += starts[vertex]);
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
    state: StateId,
    point: PointId,
    edges: Vec<(TopId, RopeId)>,
    /// The items that one more symbol will make, each with the path of the rest.
    waiting: Vec<(ItemId, RopeId)>,
    tails: Vec<(u32, PointId)>,
}

/// A rule over a top, after which nothing can be done but a reduction.
#[derive(Default)]
struct Tail {
    /// The rules that this leads to in the end, each over a top and with the path from there.
    targets: Vec<(TopId, u32, RopeId)>,
    /// Where the rule ends, each with its path. That is a point, or another tail that leads to this one.
    ends: Vec<(PointId, RopeId)>,
}

fn endings(tables: &Tables) -> Vec<Option<ProductionId>> {
    let ending = |state| {
        let mut actions =
            tables.grammar.tokens().map(|token| tables.lr.action(state, token)).filter(|&it| it != Action::Error);
        let first @ Action::Reduce(production) = actions.next()? else { return None };
        (tables.lr.production(production).1 > 0 && actions.all(|other| other == first)).then_some(production)
    };
    (0..tables.lr.state_count() as u32).map(StateId).map(ending).collect()
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct ItemId(u32);

/// What may lie between some tops and `end`: the production `what` from `dot` on or, where that is 0, the rule `what`.
struct Item {
    what: u32,
    dot: u32,
    end: PointId,
    /// The tops from which it need not be found again.
    known: Set,
}

/// The items that have been found and not yet followed up, each with its top.
enum Agenda {
    Any(Vec<(TopId, ItemId)>),
    /// One item may be here several times.
    Shortest(BinaryHeap<Reverse<Candidate>>),
}

/// The length of a path, the item that it spells from a top, and its halves.
type Candidate = (u64, TopId, ItemId, [RopeId; 2]);

struct Search<'a> {
    lr: &'a LrTables<'a>,
    graph: &'a Graph,
    tops: Vec<Top>,
    items: Vec<Item>,
    /// For each point, its tops by their states, sorted.
    tops_at: Vec<Vec<(StateId, TopId)>>,
    /// For each point, the items that end there by `what` and `dot`, sorted.
    items_to: Vec<Vec<((u32, u32), ItemId)>>,
    accepting: Vec<TopId>,
    /// By state: the production that is all that it can reduce, if it can do nothing else. Empty if no rule is a tail.
    endings: Vec<Option<ProductionId>>,
    /// As the `end` of an item, each has a number after those of the points.
    tails: Vec<Tail>,
    agenda: Agenda,
    ropes: Ropes,
}

impl Search<'_> {
    fn run(&mut self) {
        let mut visited = 0;
        loop {
            while visited < self.tops.len() {
                self.visit(TopId(visited as u32));
                visited += 1;
            }
            let Some((top, item, rope)) = self.next_item() else { return };
            let Item { what, dot, end, .. } = self.items[item.0 as usize];
            if dot == 0 {
                self.complete(top, what, end, rope);
            } else {
                let longer = self.item(ProductionId(what), dot - 1, end);
                self.wait(top, longer, rope);
            }
        }
    }

    /// Takes the actions of a new top.
    fn visit(&mut self, top: TopId) {
        let (lr, graph) = (self.lr, self.graph);
        let Top { state, point: end, .. } = self.tops[top.0 as usize];
        let point = &graph.points[end.0 as usize];
        let ways_on =
            graph.arcs[point.arcs.clone()].chunk_by(|a, b| a.token == b.token).map(|arcs| (arcs[0].token, arcs));
        let mut reduced = Vec::new();
        for (token, arcs) in ways_on.chain(point.may_end.then_some((END, &[][..]))) {
            lr.for_each_action(state, token, |action| match action {
                Action::Shift(target) => arcs.iter().for_each(|arc| self.shift(top, target, arc)),
                Action::Reduce(production) if !reduced.contains(&production) => {
                    reduced.push(production);
                    let len = lr.production(production).1 as u32;
                    let item = self.item(production, len.saturating_sub(1), end);
                    if len == 0 { self.find(top, item, [EMPTY; 2]) } else { self.wait(top, item, EMPTY) }
                }
                Action::Accept => self.accepting.push(top),
                _ => {}
            });
        }
    }

    /// Goes on from a rule that is complete over `top`.
    #[inline]
    fn complete(&mut self, top: TopId, rule: u32, end: PointId, rope: RopeId) {
        let state = self.lr.goto(self.tops[top.0 as usize].state, RuleId(rule));
        match (self.endings.get(state.0 as usize), (end.0 as usize).checked_sub(self.graph.points.len())) {
            (Some(&Some(production)), _) => {
                let tail = self.tail(top, rule, production);
                self.tails[tail].ends.push((end, rope));
                for position in 0..self.tails[tail].targets.len() {
                    self.join(self.tails[tail].targets[position], (end, rope));
                }
            }
            (_, Some(tail)) => {
                self.tails[tail].targets.push((top, rule, rope));
                for position in 0..self.tails[tail].ends.len() {
                    self.join((top, rule, rope), self.tails[tail].ends[position]);
                }
            }
            (_, None) => {
                let above = self.top(state, end);
                self.add_edge(above, top, rope);
            }
        }
    }

    /// Completes the target of a tail at one of its ends.
    fn join(&mut self, (top, rule, first): (TopId, u32, RopeId), (end, second): (PointId, RopeId)) {
        let item = self.labelled_item(rule, 0, end);
        self.find(top, item, [first, second]);
    }

    /// The position of the tail of `rule` over `top`. A new one starts to pop the other symbols of `production`.
    fn tail(&mut self, top: TopId, rule: u32, production: ProductionId) -> usize {
        let new = PointId(self.items_to.len() as u32);
        let end = find_or_add(&mut self.tops[top.0 as usize].tails, rule, || new);
        if end.0 == new.0 {
            self.items_to.push(Vec::new());
            self.tails.push(Tail::default());
            let others = self.lr.production(production).1 as u32 - 1;
            let item = self.item(production, others.saturating_sub(1), end);
            if others == 0 { self.find(top, item, [EMPTY; 2]) } else { self.wait(top, item, EMPTY) }
        }
        end.0 as usize - self.graph.points.len()
    }

    fn shift(&mut self, top: TopId, target: StateId, arc: &Arc) {
        for point in self.graph.points_of(arc.to) {
            let above = self.top(target, point);
            self.add_edge(above, top, RopeId(arc.position));
        }
    }

    #[inline]
    fn add_edge(&mut self, top: TopId, below: TopId, rope: RopeId) {
        self.tops[top.0 as usize].edges.push((below, rope));
        for position in 0..self.tops[top.0 as usize].waiting.len() {
            let (item, rest) = self.tops[top.0 as usize].waiting[position];
            self.find(below, item, [rope, rest]);
        }
    }

    /// Finds `item` under each edge that `top` has, or will have.
    #[inline]
    fn wait(&mut self, top: TopId, item: ItemId, rest: RopeId) {
        self.tops[top.0 as usize].waiting.push((item, rest));
        for position in 0..self.tops[top.0 as usize].edges.len() {
            let (below, rope) = self.tops[top.0 as usize].edges[position];
            self.find(below, item, [rope, rest]);
        }
    }

    #[inline(always)]
    fn find(&mut self, top: TopId, item: ItemId, halves: [RopeId; 2]) {
        let known = &mut self.items[item.0 as usize].known;
        match &mut self.agenda {
            _ if known.contains(top.0.into()) => {}
            Agenda::Any(items) => {
                known.insert(top.0.into());
                items.push((top, item));
            }
            Agenda::Shortest(items) => {
                let len = self.ropes.len(halves[0]).saturating_add(self.ropes.len(halves[1]));
                items.push(Reverse((len, top, item, halves)));
            }
        }
    }

    #[inline]
    fn next_item(&mut self) -> Option<(TopId, ItemId, RopeId)> {
        match &mut self.agenda {
            Agenda::Any(items) => items.pop().map(|(top, item)| (top, item, EMPTY)),
            Agenda::Shortest(items) => loop {
                let Reverse((len, top, item, halves)) = items.pop()?;
                if self.items[item.0 as usize].known.insert(top.0.into()) {
                    return Some((top, item, self.ropes.join(len, halves)));
                }
            },
        }
    }

    /// The top in `state` at `point`, which may be new.
    #[inline]
    fn top(&mut self, state: StateId, point: PointId) -> TopId {
        find_or_add(&mut self.tops_at[point.0 as usize], state, || {
            self.tops.push(Top { state, point, edges: Vec::new(), waiting: Vec::new(), tails: Vec::new() });
            TopId(self.tops.len() as u32 - 1)
        })
    }

    /// The item of `production` from `dot` up to `end`, which may be new.
    #[inline]
    fn item(&mut self, production: ProductionId, dot: u32, end: PointId) -> ItemId {
        let what = if dot == 0 { self.lr.production(production).0.0 } else { production.0 };
        self.labelled_item(what, dot, end)
    }

    #[inline]
    fn labelled_item(&mut self, what: u32, dot: u32, end: PointId) -> ItemId {
        find_or_add(&mut self.items_to[end.0 as usize], (what, dot), || {
            self.items.push(Item { what, dot, end, known: Set::default() });
            ItemId(self.items.len() as u32 - 1)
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
