//! The fewest tokens that finish a parse.
//!
//! Every kernel item of a state on the stack holds for that stack, so finishing any of them is a step towards a
//! sentence. Dijkstra's algorithm finds the cheapest way down.

use super::edit::Edit;
use super::progress::Progress;
use crate::cold::graph::{Goto, Graph, NodeId, Top};
use crate::info::{Exit, Info, Part};
use crate::machine::{END, TokenKind};
use alloc::collections::{BTreeSet, BinaryHeap, VecDeque};
use alloc::{vec, vec::Vec};
use core::cmp::Reverse;

/// How many plans are tried where precedence or `#[greedy]` refuses a token that the grammar alone allows.
const ATTEMPTS: usize = 16;

/// The most tokens by which a later plan may be longer than the first.
const LONGEST_DETOUR: usize = 16;

/// The most tokens inserted for one production. A small grammar can have a shortest sentence of any length.
const LONGEST_EXIT: usize = 10_000;

/// The insertions that make the words so far a sentence, if any are found.
pub(super) fn finish(progress: &mut Progress) -> Option<Vec<Edit>> {
    let (mark, top) = (progress.graph.mark(), progress.top());
    let tokens = finish_from(&mut progress.graph, progress.entry, top);
    progress.graph.roll_back(mark);
    Some(tokens?.into_iter().map(Edit::Insert).collect())
}

/// Follows the plan. Where the tables refuse it, plans again after each token that they take, breadth first.
fn finish_from(graph: &mut Graph, entry: usize, top: Top) -> Option<Vec<TokenKind>> {
    let info = &graph.tables.info;
    let mut attempts = VecDeque::from([(top, Vec::new())]);
    let mut longest = None;
    for _ in 0..ATTEMPTS {
        let (mut top, mut inserted) = attempts.pop_front()?;
        let tokens = plan(graph, entry, top, usize::MAX);
        if inserted.len() + tokens.len() > *longest.get_or_insert(tokens.len() + LONGEST_DETOUR) {
            continue;
        }
        for token in tokens {
            let Some(next) = graph.advance(top, token) else { break };
            inserted.push(token);
            top = next;
        }
        if graph.takes(top, END) {
            return Some(inserted);
        }
        let insertable = info.tokens().filter(|&token| info.is_insertable(token));
        let detours =
            insertable.filter_map(|token| Some((graph.advance(top, token)?, [&inserted[..], &[token]].concat())));
        attempts.extend(detours.take(ATTEMPTS - attempts.len()));
    }
    None
}

/// A point on the way down the stack.
struct Visit {
    goto: Goto,
    exit: Exit,
    /// The position of the visit before it.
    from: Option<usize>,
}

/// A search for the cheapest way down.
struct Descent<'a> {
    graph: &'a Graph<'a>,
    visits: Vec<Visit>,
    /// The cost and the position of each visit that is yet to be followed.
    queue: BinaryHeap<Reverse<(u64, usize)>>,
}

impl Descent<'_> {
    /// Queues every way out of `state`, which stands on `below`.
    fn leave(&mut self, state: u32, below: NodeId, cost: u64, from: Option<usize>) {
        let info = &self.graph.tables.info;
        for exit in info.exits(state) {
            for node in self.graph.all_below(below, exit.dot - 1) {
                self.queue.push(Reverse((cost + u64::from(exit.cost), self.visits.len())));
                self.visits.push(Visit { goto: Goto { node, rule: info.production(exit.production).0 }, exit, from });
            }
        }
    }
}

/// The fewest tokens that finish a stack of `top`, by the grammar alone. After `limit` visits it settles for those
/// that get furthest down.
pub(super) fn plan(graph: &Graph, entry: usize, top: Top, limit: usize) -> Vec<TokenKind> {
    let info = &graph.tables.info;
    let root = Goto { node: NodeId(0), rule: info.entry_rule(entry) };
    let mut tokens = Vec::new();
    if top.first == root.node {
        spell(info, vec![Part::Rule(root.rule)], &mut tokens);
        return tokens;
    }

    let mut descent = Descent { graph, visits: Vec::new(), queue: BinaryHeap::new() };
    for node in top.nodes() {
        graph.all_below(node, 1).into_iter().for_each(|below| descent.leave(graph.state(node), below, 0, None));
    }
    let (mut seen, mut deepest) = (BTreeSet::new(), None::<usize>);
    while let Some(Reverse((cost, at))) = descent.queue.pop() {
        let goto = descent.visits[at].goto;
        if goto == root || deepest.is_none_or(|deepest| goto.node < descent.visits[deepest].goto.node) {
            deepest = Some(at);
        }
        if goto == root || seen.len() == limit {
            break;
        }
        if seen.insert(goto) {
            descent.leave(graph.target(goto), goto.node, cost, Some(at));
        }
    }

    let visits = descent.visits;
    let path: Vec<_> = core::iter::successors(deepest, |&at| visits[at].from).collect();
    for Exit { production, dot, .. } in path.into_iter().rev().map(|at| visits[at].exit) {
        spell(info, info.symbols(production).skip(dot).rev().collect(), &mut tokens);
    }
    tokens
}

/// Appends a shortest sentence of some symbols, which are given from the right.
fn spell(info: &Info, mut symbols: Vec<Part>, tokens: &mut Vec<TokenKind>) {
    let limit = tokens.len() + LONGEST_EXIT;
    while tokens.len() < limit
        && let Some(symbol) = symbols.pop()
    {
        match symbol {
            Part::Token(token) => tokens.push(token),
            Part::Rule(rule) => symbols.extend(info.symbols(info.shortest(rule)).rev()),
            Part::Reduce(_) => {}
        }
    }
}
