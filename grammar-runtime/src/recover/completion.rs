//! The fewest tokens that finish a parse.
//!
//! Every kernel item of a state on the stack holds for that stack, so finishing any of them is a step towards a
//! sentence. Dijkstra's algorithm finds the cheapest way down.

use super::edit::Edit;
use super::progress::Progress;
use crate::cold::graph::{Goto, Graph, NodeId, Top};
use crate::info::{Exit, Info, Part};
use crate::machine::{END, TokenKind};
use alloc::collections::{BTreeSet, BinaryHeap};
use alloc::{vec, vec::Vec};
use core::cmp::Reverse;

/// How many times to plan again where precedence or `#[greedy]` refuses a token that the grammar alone allows.
const DETOURS: usize = 16;

/// The most tokens inserted for one production. A small grammar can have a shortest sentence of any length.
const LONGEST_EXIT: usize = 10_000;

/// The insertions that make the words so far a sentence, if any are found.
pub(super) fn finish(progress: &mut Progress) -> Option<Vec<Edit>> {
    let (mark, top) = (progress.graph.mark(), progress.top());
    let tokens = finish_from(&mut progress.graph, progress.entry, top);
    progress.graph.roll_back(mark);
    Some(tokens?.into_iter().map(Edit::Insert).collect())
}

fn finish_from(graph: &mut Graph, entry: usize, mut top: Top) -> Option<Vec<TokenKind>> {
    let info = &graph.tables.info;
    let mut inserted = Vec::new();
    for detour in 0..DETOURS {
        for token in plan(graph, entry, top, usize::MAX) {
            let Some(next) = graph.advance(top, token) else { break };
            inserted.push(token);
            top = next;
        }
        if graph.takes(top, END) {
            return Some(inserted);
        }
        let open: Vec<_> =
            info.tokens().filter(|&token| info.is_insertable(token) && graph.takes(top, token)).collect();
        let token = *open.get(detour.checked_rem(open.len())?)?;
        inserted.push(token);
        top = graph.advance(top, token)?;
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

/// The tokens that finish one stack of `top`, by the grammar alone. After `limit` visits it settles for those that
/// get furthest down.
pub(super) fn plan(graph: &Graph, entry: usize, top: Top, limit: usize) -> Vec<TokenKind> {
    let info = &graph.tables.info;
    let root = Goto { node: NodeId(0), rule: info.entry_rule(entry) };
    let mut tokens = Vec::new();
    let Some(below) = graph.below(top.first) else {
        spell(info, vec![Part::Rule(root.rule)], &mut tokens);
        return tokens;
    };

    let (mut visits, mut queue, mut seen) = (Vec::new(), BinaryHeap::new(), BTreeSet::new());
    let mut here = (graph.state(top.first), below, 0, None);
    let mut deepest: Option<usize> = None;
    while seen.len() < limit {
        let (state, below, cost, from) = here;
        for exit in info.exits(state) {
            if let Some(node) = (1..exit.dot).try_fold(below, |node, _| graph.below(node)) {
                queue.push(Reverse((cost + u64::from(exit.cost), visits.len())));
                visits.push(Visit { goto: Goto { node, rule: info.production(exit.production).0 }, exit, from });
            }
        }
        let mut cheapest_first = core::iter::from_fn(|| queue.pop());
        let Some(Reverse((cost, at))) = cheapest_first.find(|Reverse((_, at))| seen.insert(visits[*at].goto)) else {
            break;
        };
        let goto = visits[at].goto;
        if goto == root || deepest.is_none_or(|deepest| goto.node < visits[deepest].goto.node) {
            deepest = Some(at);
        }
        if goto == root {
            break;
        }
        here = (graph.target(goto), goto.node, cost, Some(at));
    }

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
