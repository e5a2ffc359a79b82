//! The fewest tokens that finish a parse.
//!
//! Every kernel item of a state on the stack holds for that stack, so finishing any of them is a step towards a
//! sentence. Dijkstra's algorithm finds the cheapest way down.

use super::edit::Edit;
use super::parse::Parse;
use crate::input::Line;
use crate::lr::gss::NodeId;
use crate::lr::{Frontier, Goto};
use crate::set::Set;
use alloc::collections::{BinaryHeap, VecDeque};
use alloc::{vec, vec::Vec};
use core::cmp::Reverse;
use grammar_tables::grammar::{Completion, GrammarTables, Step};
use grammar_tables::{END, StateId, TokenKind};

/// How many completions are tried where precedence or `#[greedy]` refuses a token that the grammar alone allows.
const ATTEMPTS: usize = 16;

/// The most tokens by which a later one may be longer than the first.
const LONGEST_DETOUR: usize = 16;

/// How far the way to finish is looked for, in visits, where only its start matters.
const NEARBY_VISITS: usize = 32;

/// The most tokens inserted for one production. A small grammar can have a shortest sentence of any length.
const LONGEST_FOR_ONE: usize = 10_000;

/// The edits that make the terminals so far a sentence, if any are found.
pub(super) fn finish(parse: &mut Parse) -> Option<Vec<Edit>> {
    let checkpoint = parse.recognizer.gss.checkpoint();
    let edits = try_to_finish(parse).map(|tokens| edits_for(parse, &tokens));
    parse.recognizer.roll_back(checkpoint);
    edits
}

/// Inserts those of `tokens` that do not come by themselves, as a line end does once its bracket is closed.
fn edits_for(parse: &mut Parse, tokens: &[TokenKind]) -> Vec<Edit> {
    let (mut point, mut edits) = (parse.point(), Vec::new());
    for &token in tokens {
        let (next, after) = parse.input.next(&mut parse.recognizer, &point);
        // `@end` comes only where it finishes the parse.
        if next != END && after.line == Line::Ended {
            return [edits, vec![Edit::Keep]].concat();
        }
        edits.push(if next == token { Edit::Keep } else { Edit::Insert(token) });
        point = parse.edited(&point, edits[edits.len() - 1]).map_or(point, |edited| edited.0);
    }
    edits
}

/// Follows the shortest way. Where the tables refuse it, tries again after each token that they take, breadth first.
fn try_to_finish(parse: &mut Parse) -> Option<Vec<TokenKind>> {
    let mut attempts = VecDeque::from([(parse.frontier(), Vec::new())]);
    let mut longest = None;
    for _ in 0..ATTEMPTS {
        let (mut frontier, mut inserted) = attempts.pop_front()?;
        let tokens = shortest(parse, frontier, usize::MAX);
        if inserted.len() + tokens.len() > *longest.get_or_insert(tokens.len() + LONGEST_DETOUR) {
            continue;
        }
        for token in tokens {
            let Some(next) = parse.recognizer.advance(frontier, token) else { break };
            inserted.push(token);
            frontier = next;
        }
        if parse.recognizer.takes(frontier, END) {
            return Some(inserted);
        }
        let detour =
            |&token: &_| Some((parse.recognizer.advance(frontier, token)?, [&inserted[..], &[token]].concat()));
        attempts.extend(parse.insertable.iter().filter_map(detour).take(ATTEMPTS - attempts.len()));
    }
    None
}

/// A point on the way down the stack.
struct Visit {
    goto: Goto,
    item: Completion,
    /// The position of the visit before it.
    from: Option<usize>,
}

/// A search for the cheapest way down.
#[derive(Default)]
struct Search {
    visits: Vec<Visit>,
    /// The cost and the position of each visit that is yet to be followed.
    queue: BinaryHeap<Reverse<(u64, usize)>>,
}

impl Search {
    /// Queues every way out of `state`, which stands on `below`.
    fn leave(&mut self, parse: &Parse, state: StateId, below: NodeId, cost: u64, from: Option<usize>) {
        for item in parse.tables.grammar.completions(state) {
            let rule = parse.tables.lr.production(item.production).0;
            for node in (1..item.dot).fold(vec![below], |nodes, _| parse.recognizer.gss.all_below(&nodes)) {
                self.queue.push(Reverse((cost + u64::from(item.cost), self.visits.len())));
                self.visits.push(Visit { goto: Goto { node, rule }, item, from });
            }
        }
    }
}

/// The fewest tokens that finish a stack of `frontier`, by the grammar alone. After `limit` visits it settles for those
/// that get furthest down.
fn shortest(parse: &Parse, frontier: Frontier, limit: usize) -> Vec<TokenKind> {
    let (grammar, mut tokens) = (&parse.tables.grammar, Vec::new());
    if frontier.first == NodeId(0) {
        spell(grammar, vec![Step::Rule(grammar.entry_rule(parse.entry))], &mut tokens);
    }
    for (Completion { production, dot, .. }, _) in way_down(parse, frontier, limit) {
        spell(grammar, grammar.symbols(production).skip(dot).rev().collect(), &mut tokens);
    }
    tokens
}

/// The first of the fewest tokens that finish a stack of `frontier`. It is paid for in steps.
pub(super) fn nearby(parse: &mut Parse, frontier: Frontier) -> Vec<TokenKind> {
    let tokens = shortest(parse, frontier, NEARBY_VISITS);
    parse.recognizer.steps += NEARBY_VISITS + tokens.len();
    tokens
}

/// The first terminal of the innermost production that still needs a token, after `count` terminals.
pub(super) fn innermost(parse: &Parse, count: usize) -> Option<usize> {
    let way = way_down(parse, parse.frontier_after(count), NEARBY_VISITS);
    way.iter().find(|(item, _)| item.cost > 0).map(|&(_, node)| parse.taken_under(node))
}

/// The first terminal of the innermost written rule that holds the last of `count` terminals.
pub(super) fn written_start(parse: &Parse, count: usize) -> usize {
    let is_written =
        |item: &Completion| parse.tables.grammar.rule_kind(parse.tables.lr.production(item.production).0).is_some();
    let way = way_down(parse, parse.frontier_after(count), NEARBY_VISITS / 2);
    way.iter().find(|(item, _)| is_written(item)).map_or(count - 1, |&(_, node)| parse.taken_under(node))
}

/// The items that the shortest way finishes, from the innermost, each with the node under its production.
fn way_down(parse: &Parse, frontier: Frontier, mut limit: usize) -> Vec<(Completion, NodeId)> {
    let gss = &parse.recognizer.gss;
    let root = Goto { node: NodeId(0), rule: parse.tables.grammar.entry_rule(parse.entry) };

    let mut search = Search::default();
    for node in frontier.nodes() {
        gss.all_below(&[node]).into_iter().for_each(|below| search.leave(parse, gss[node].state, below, 0, None));
    }
    let (mut seen, mut deepest) = (Set::default(), None::<usize>);
    while let Some(Reverse((cost, at))) = search.queue.pop() {
        let goto = search.visits[at].goto;
        if goto == root || deepest.is_none_or(|deepest| goto.node < search.visits[deepest].goto.node) {
            deepest = Some(at);
        }
        if goto == root || limit == 0 {
            break;
        }
        if seen.insert_pair(goto.node.0, goto.rule.0) {
            limit -= 1;
            search.leave(parse, parse.recognizer.target(goto), goto.node, cost, Some(at));
        }
    }

    let way_up = core::iter::successors(deepest, |&at| search.visits[at].from);
    let mut way: Vec<_> = way_up.map(|at| (search.visits[at].item, search.visits[at].goto.node)).collect();
    way.reverse();
    way
}

/// Appends a shortest sentence of some symbols, which are given from the right.
fn spell(grammar: &GrammarTables, mut symbols: Vec<Step>, tokens: &mut Vec<TokenKind>) {
    let limit = tokens.len() + LONGEST_FOR_ONE;
    while tokens.len() < limit
        && let Some(symbol) = symbols.pop()
    {
        match symbol {
            Step::Token(token) => tokens.push(token),
            Step::Rule(rule) => symbols.extend(grammar.symbols(grammar.shortest(rule)).rev()),
            Step::Reduce(_) => {}
        }
    }
}
