//! Completes one or two spines to whole inputs with the same start, by an A* search back to an entry rule.

use super::context::Context;
use super::lengths::Starting;
use super::spine::Spine;
use grammar_automata::lr::{Action, Item, StateId};
use grammar_cfg::{Budget, Pair, Set, Symbol, TokenId};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Where a search may begin.
pub(super) struct Start {
    /// The state that has the last item of each spine.
    pub state: StateId,
    pub spines: [Option<Spine>; 2],
    /// Whether the conflict's token has yet to be put after each spine.
    pub needs_token: [bool; 2],
}

/// The outermost item of an unfinished spine, and whether it still needs the token.
type Climber = Option<(Item, bool)>;

#[derive(Clone, Copy)]
struct Node {
    state: StateId,
    climbers: [Climber; 2],
    /// The tokens in the productions of both spines.
    length: usize,
    step: Move,
}

#[derive(Clone, Copy)]
enum Move {
    /// The position of a [`Start`].
    Start(usize),
    /// A move from this node that adds nothing to a spine.
    Pass(usize),
    /// See [`Spine::wrap`].
    Wrap { from: usize, side: usize, parent: Item, opener: Option<usize> },
}

struct Search<'m> {
    context: &'m Context<'m>,
    token: TokenId,
    starting: Starting,
    nodes: Vec<Node>,
    /// Of two equal estimates the later node comes first, which is the one further on.
    queue: BinaryHeap<(Reverse<usize>, usize)>,
}

/// The shortest completion of any of `starts`, and the position of its entry rule.
pub(super) fn search(
    context: &Context,
    starts: &[Start],
    token: TokenId,
    budget: &mut Budget,
) -> Option<(usize, [Option<Spine>; 2])> {
    let starting = context.lengths.starting_with(context.cfg, token);
    let mut search = Search { context, token, starting, nodes: Vec::new(), queue: BinaryHeap::new() };
    for (position, start) in starts.iter().enumerate().rev() {
        let climber = |side: usize| Some((*start.spines[side].as_ref()?.items.last()?, start.needs_token[side]));
        let climbers = [climber(0), climber(1)];
        let length = climbers.iter().flatten().map(|(item, _)| context.lengths.of_production[item.production]).sum();
        search.push(Node { state: start.state, climbers, length, step: Move::Start(position) });
    }
    let mut seen = Set::default();
    while let Some((_, id)) = search.queue.pop() {
        let (node, known) = (search.nodes[id], search.nodes.len());
        if node.climbers == [None, None] {
            let entry = context.automaton.states[node.state].goal?.entry;
            return Some((entry, search.spines(starts, id)));
        }
        if seen.insert((node.state, node.climbers)) {
            search.expand(id, node);
        }
        budget.spend(1 + search.nodes.len() - known).ok()?;
    }
    None
}

impl Search<'_> {
    fn push(&mut self, node: Node) {
        let Context { cfg, automaton, lengths, .. } = self.context;
        let around = |climber: Climber| climber.map_or(0, |(item, _)| lengths.around(cfg, automaton, node.state, item));
        self.queue.push((Reverse(node.length + around(node.climbers[0]) + around(node.climbers[1])), self.nodes.len()));
        self.nodes.push(node);
    }

    fn expand(&mut self, from: usize, node: Node) {
        let at_start = |side: usize| node.climbers[side].filter(|(item, _)| item.dot == 0).map(|it| (side, it));
        if let Some((side, (item, needs_token))) = at_start(0).or(at_start(1)) {
            return self.climb(from, side, item, needs_token);
        }
        let climbers = node.climbers.map_both(|it| it.map(|(item, needs)| (item.previous(), needs)));
        for &state in self.context.predecessors[node.state].iter().rev() {
            self.push(Node { state, climbers, step: Move::Pass(from), ..node });
        }
    }

    fn climb(&mut self, from: usize, side: usize, item: Item, needs_token: bool) {
        let (Context { cfg, automaton, sets, lengths, .. }, node) = (self.context, self.nodes[from]);
        let Some(target) = automaton.goto(node.state, Symbol::Rule(cfg.productions[item.production].rule)) else {
            return;
        };
        let with = |climber| if side == 0 { [climber, node.climbers[1]] } else { [node.climbers[0], climber] };
        let token = self.token;
        let allows = |wanted: &dyn Fn(Action) -> bool| automaton.actions(target, token).any(wanted);
        for &after in automaton.states[target].kernel.iter().rev() {
            let (parent, rest) = (after.previous(), after.rest(cfg));
            let wrap = |needs_token, opener, extra| Node {
                state: node.state,
                climbers: with(Some((parent, needs_token))),
                length: node.length + lengths.beside(cfg, parent) + extra,
                step: Move::Wrap { from, side, parent, opener },
            };
            if !needs_token {
                self.push(wrap(false, None, 0));
                continue;
            }
            if sets.nullable_of(rest) && (!rest.is_empty() || allows(&|it| it == Action::Reduce(after.production))) {
                self.push(wrap(true, None, 0));
            }
            for (position, &symbol) in sets.left_corners(rest).iter().enumerate() {
                let length = match symbol {
                    Symbol::Token(first) if first != token => None,
                    Symbol::Token(_) => (position > 0 || allows(&|it| matches!(it, Action::Shift(_)))).then_some(1),
                    Symbol::Rule(rule) => self.starting[rule].map(|(length, _)| length),
                };
                if let Some(length) = length {
                    self.push(wrap(false, Some(position), length.saturating_sub(lengths.of(symbol))));
                }
            }
        }
        if automaton.states[target].goal.is_some() && (!needs_token || token == TokenId::END) {
            self.push(Node { climbers: with(None), step: Move::Pass(from), ..node });
        }
    }

    fn spines(&self, starts: &[Start], mut id: usize) -> [Option<Spine>; 2] {
        let mut wraps = Vec::new();
        let mut spines = loop {
            id = match self.nodes[id].step {
                Move::Start(position) => break starts[position].spines.clone(),
                Move::Pass(from) => from,
                Move::Wrap { from, side, parent, opener } => {
                    wraps.push((side, parent, opener));
                    from
                }
            };
        };
        for (side, parent, opener) in wraps.into_iter().rev() {
            if let Some(spine) = &mut spines[side] {
                spine.wrap(self.context.cfg, parent, opener, &self.starting);
            }
        }
        spines
    }
}
