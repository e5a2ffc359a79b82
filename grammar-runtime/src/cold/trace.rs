//! One derivation, read from a graph of stacks.

use super::graph::{Cause, EdgeId, Graph, ItemId};
use super::moves::Move;
use crate::machine::{END, TokenKind};
use crate::tables::Tables;
use alloc::{vec, vec::Vec};

/// A part of the derivation that is yet to be listed.
enum Pending {
    Edge(EdgeId),
    Item(ItemId),
    Reduce(u32),
}

/// The moves of some derivation of `tokens`, if they are a sentence. It goes round no cycle.
pub(super) fn derivation(tables: &Tables, entry: usize, tokens: impl Iterator<Item = TokenKind>) -> Option<Vec<Move>> {
    let (mut graph, start) = Graph::new(tables, &[tables.lr.start(entry)]);
    graph.is_traced = true;
    let accepted = tokens.chain([END]).try_fold(start, |top, token| graph.advance(top, token))?;
    let mut pending = vec![Pending::Edge(graph.first_edge(graph.below(accepted.first)?))];
    let mut moves = Vec::new();
    while let Some(next) = pending.pop() {
        match next {
            Pending::Edge(edge) => match graph.reduction_of(edge) {
                Some(item) => pending.push(Pending::Item(item)),
                None => moves.push(Move::SHIFT),
            },
            Pending::Item(item) => unfold(&graph, item, &mut pending),
            Pending::Reduce(production) => moves.push(Move::reduce(production)),
        }
    }
    Some(moves)
}

/// Pushes the parts of a finished item, the leftmost last.
fn unfold(graph: &Graph, mut item: ItemId, pending: &mut Vec<Pending>) {
    let start = pending.len();
    loop {
        match graph.item(item).cause {
            Cause::Pop(earlier, edge) => {
                pending.push(Pending::Edge(edge));
                item = earlier;
            }
            Cause::Reduce(production) => {
                pending.push(Pending::Reduce(production));
                return pending[start..].reverse();
            }
            Cause::Forced(inner, token) => {
                let (mut goto, last) = (graph.item(inner).goto, graph.item(item).goto);
                let mut edges = Vec::new();
                while goto != last
                    && let Some((production, next)) = graph.forced(goto, token, |edge| edges.push(Pending::Edge(edge)))
                {
                    pending.push(Pending::Reduce(production));
                    goto = next;
                }
                pending[start..].reverse();
                pending.push(Pending::Item(inner));
                return pending.append(&mut edges);
            }
        }
    }
}
