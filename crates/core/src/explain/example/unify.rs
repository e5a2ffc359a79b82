//! Looks for one input with two trees, after Isradisaikul and Myers, "Finding Counterexamples from Parsing
//! Conflicts" (2015).
//!
//! Two derivations grow outwards from the conflict over the same symbols, until they are the same rule over the
//! same text. Unlike the paper's search, this one keeps a set of states for the left edge instead of guessing one,
//! and is an A* search on the length of the whole input instead of keeping to one path of the automaton.

use super::Example;
use super::complete::{self, Start};
use super::context::Context;
use super::spine::Spine;
use super::state_sets::{Parent, SetId, StateSets};
use grammar_automata::lr::{Conflict, Item};
use grammar_cfg::{Budget, Collect, Pair, ProductionId, RuleId, Set, Symbol, TokenSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// How many moves weigh as much as one more token. Moves that add no token must not be free: they can go on for ever.
const MOVES_PER_TOKEN: usize = 24;

/// The steps that building a configuration counts for. Offering a move counts for one.
const VISIT_COST: usize = 4;

/// One of the two derivations.
#[derive(Clone)]
struct Side {
    /// Its outermost production, with the dot at the left edge.
    item: Item,
    /// What it has yet to match on the right, the next symbol last.
    pending: Vec<Symbol>,
    /// The tokens in the shortest text of that production, and around it.
    inside: usize,
    around: usize,
}

#[derive(Clone)]
struct Configuration {
    /// The states that the left edge can be in.
    states: SetId,
    sides: [Side; 2],
    /// Whether the conflict's token has been matched.
    has_token: bool,
    moves: usize,
}

#[derive(Clone, Copy)]
enum Move {
    Start([Item; 2]),
    /// Both left edges pass a symbol.
    Widen,
    /// Both sides match their next symbol, with its shortest text.
    Match,
    /// A side puts a production in place of its next symbol.
    Expand(usize, ProductionId),
    /// A side becomes part of a production around it.
    Climb(usize, Parent),
}

/// A move that has been offered. Its configuration is built only when its turn comes.
struct Offer {
    /// The position of the offer that it follows, and of that one's configuration.
    from: (usize, usize),
    step: Move,
    moves: usize,
}

struct Search<'m> {
    context: &'m Context<'m>,
    state_sets: &'m mut StateSets,
    conflict: &'m Conflict,
    offers: Vec<Offer>,
    visited: Vec<Configuration>,
    /// The estimate in the upper half and the position of the offer in the lower, which compares fast unoptimised.
    queue: BinaryHeap<Reverse<u64>>,
}

pub(super) fn search(
    context: &Context,
    state_sets: &mut StateSets,
    conflict: &Conflict,
    budget: &mut Budget,
) -> Option<Example> {
    let mut search =
        Search { context, state_sets, conflict, offers: Vec::new(), visited: Vec::new(), queue: BinaryHeap::new() };
    for items in context.competing_items(conflict) {
        search.offer((0, 0), Move::Start(items), 0, 0);
    }
    let (mut seen, key) = (Set::default(), |side: &Side| (side.item, side.pending.clone()));
    while let Some(Reverse(rank)) = search.queue.pop() {
        let (id, offered) = (rank as u32 as usize, search.offers.len());
        let configuration = search.build(id);
        budget.spend(configuration.sides.iter().map(|side| side.pending.len()).sum::<usize>() / 2).ok()?;
        if let Some(next) = search.next_tokens(&configuration)
            && seen.insert((
                configuration.states,
                configuration.has_token,
                configuration.sides.each_ref().map_both(key),
            ))
        {
            if let Some(example) = search.finish(id, &configuration, budget) {
                return Some(example);
            }
            search.offer_moves((id, search.visited.len()), &configuration, &next);
            search.visited.push(configuration);
        }
        let work = std::mem::take(&mut search.state_sets.work);
        budget.spend(VISIT_COST + search.offers.len() - offered + work / 4).ok()?;
    }
    None
}

impl Search<'_> {
    fn offer(&mut self, from: (usize, usize), step: Move, tokens: usize, moves: usize) {
        let estimate = (tokens * MOVES_PER_TOKEN + moves).min(u32::MAX as usize);
        self.queue.push(Reverse((estimate as u64) << 32 | self.offers.len() as u64));
        self.offers.push(Offer { from, step, moves });
    }

    fn rule(&self, side: &Side) -> RuleId {
        self.context.cfg.productions[side.item.production].rule
    }

    fn build(&mut self, id: usize) -> Configuration {
        let (Context { cfg, automaton, lengths, .. }, Offer { from, step, moves }) = (self.context, &self.offers[id]);
        let mut next = match *step {
            Move::Start(items) => {
                let side = |item: Item| Side {
                    item,
                    pending: reversed(item.rest(cfg)),
                    inside: lengths.of_production[item.production],
                    around: lengths.around(cfg, automaton, self.conflict.state, item),
                };
                let states = self.state_sets.only(self.conflict.state);
                Configuration { states, sides: items.map_both(side), has_token: false, moves: 0 }
            }
            _ => self.visited[from.1].clone(),
        };
        next.moves = *moves;
        match *step {
            Move::Start(_) => {}
            Move::Widen => {
                next.states = self.state_sets.before(self.context, next.states);
                next.sides.iter_mut().for_each(|side| side.item.dot -= 1);
            }
            Move::Match => {
                next.sides[0].pending.pop();
                next.has_token |= matches!(next.sides[1].pending.pop(), Some(Symbol::Token(_)));
            }
            Move::Expand(side, production) => {
                let side = &mut next.sides[side];
                side.inside = self.expanded(side, production);
                side.pending.pop();
                side.pending.append(&mut reversed(&cfg.productions[production].symbols));
            }
            Move::Climb(side, Parent { item, states, around }) => {
                let side = &mut next.sides[side];
                side.pending = [&reversed(&item.rest(cfg)[1..])[..], &side.pending].concat();
                (side.item, side.inside, side.around) = (item, side.inside + lengths.beside(cfg, item), around);
                next.states = states;
            }
        }
        next
    }

    /// The tokens inside `side` once its next symbol is derived by `production`.
    fn expanded(&self, side: &Side, production: ProductionId) -> usize {
        let Context { cfg, lengths, .. } = self.context;
        (side.inside + lengths.of_production[production])
            .saturating_sub(lengths.of(Symbol::Rule(cfg.productions[production].rule)))
    }

    /// The tokens that both sides could match next, if there are any.
    fn next_tokens(&self, configuration: &Configuration) -> Option<TokenSet> {
        let Context { sets, .. } = self.context;
        let [mut next, other] = configuration.sides.each_ref().map_both(|side| {
            let mut next = TokenSet::empty();
            if side.pending.iter().rev().all(|&symbol| sets.add_first_of(&[symbol], &mut next)) {
                next.union_with(&sets.follow[self.rule(side)]);
            }
            next
        });
        next.intersect_with(&other);
        if !configuration.has_token {
            next.intersect_with(&TokenSet::only(self.conflict.token));
        }
        (!next.is_empty()).then_some(next)
    }

    /// Only what must happen next is offered, so that few orders of moves lead to the same configuration.
    fn offer_moves(&mut self, from: (usize, usize), now: &Configuration, next: &TokenSet) {
        let [first, second] = &now.sides;
        let (tokens, height) = (first.total().max(second.total()), &self.context.lengths.height);
        match [first.pending.last().copied(), second.pending.last().copied()] {
            [Some(Symbol::Token(_)), Some(Symbol::Token(_))] => self.offer(from, Move::Match, tokens, now.moves),
            [Some(Symbol::Rule(a)), Some(Symbol::Rule(b))] if a == b => {
                if now.has_token || self.context.sets.nullable[a] {
                    self.offer(from, Move::Match, tokens, now.moves);
                }
                // One side may need more of the rule than the other, but that is rare.
                self.expand(from, now, 0, Some(next), if now.has_token { MOVES_PER_TOKEN } else { 1 });
            }
            [Some(Symbol::Rule(a)), Some(Symbol::Rule(b))] => {
                self.expand(from, now, usize::from(height[b] > height[a]), Some(next), 1);
            }
            [Some(symbol), Some(_)] => {
                self.expand(from, now, usize::from(matches!(symbol, Symbol::Token(_))), Some(next), 1)
            }
            _ if first.item.dot > 0 && second.item.dot > 0 => self.offer(from, Move::Widen, tokens, now.moves),
            _ if first.item.dot > 0 || second.item.dot > 0 => self.climb(from, now, usize::from(first.item.dot > 0)),
            heads => {
                for (side, head) in heads.into_iter().enumerate() {
                    match head {
                        None => self.climb(from, now, side),
                        Some(_) => self.expand(from, now, side, None, 1),
                    }
                }
            }
        }
    }

    /// Offers the productions of a side's next symbol that can be empty, or start with one of `next`.
    fn expand(&mut self, from: (usize, usize), now: &Configuration, side: usize, next: Option<&TokenSet>, cost: usize) {
        let Some(&Symbol::Rule(rule)) = now.sides[side].pending.last() else { return };
        let context = self.context;
        self.state_sets.work += context.cfg.rules[rule].productions.len();
        for &production in &context.cfg.rules[rule].productions {
            let (first, is_nullable) = &context.lengths.first[production];
            if *is_nullable || next.is_some_and(|next| next.intersects(first)) {
                let tokens = self.expanded(&now.sides[side], production) + now.sides[side].around;
                let tokens = tokens.max(now.sides[1 - side].total());
                self.offer(from, Move::Expand(side, production), tokens, now.moves + cost);
            }
        }
    }

    fn climb(&mut self, from: (usize, usize), now: &Configuration, side: usize) {
        let rule = self.rule(&now.sides[side]);
        for &parent in self.state_sets.parents(self.context, now.states, rule).iter() {
            let tokens =
                now.sides[side].inside + self.context.lengths.beside(self.context.cfg, parent.item) + parent.around;
            self.offer(from, Move::Climb(side, parent), tokens.max(now.sides[1 - side].total()), now.moves + 1);
        }
    }

    /// The example, if the two sides have become one and the automaton builds both of their trees.
    fn finish(&self, id: usize, now: &Configuration, budget: &mut Budget) -> Option<Example> {
        let ([first, second], context) = (&now.sides, self.context);
        let is_whole = |side: &Side| side.item.dot == 0 && side.pending.is_empty();
        if !is_whole(first) || !is_whole(second) || self.rule(first) != self.rule(second) {
            return None;
        }
        let root = Spine { items: vec![first.item], choices: Vec::new() };
        let start = |state| Start { state, spines: [Some(root.clone()), None], needs_token: [!now.has_token, false] };
        let starts = self.state_sets.states(now.states).map_vec(start);
        let (entry, [outside, _]) = complete::search(context, &starts, self.conflict.token, budget)?;
        let outside = outside?;
        let [first, second] = self.spines(id).map_both(|mut spine| {
            spine.items.extend(&outside.items[1..]);
            spine.choices.extend(&outside.choices);
            spine.reading(context)
        });
        let readings = [first?, second?];
        budget.spend(readings[0].steps.len()).ok()?;
        Some(Example::new(context.cfg, context.automaton, entry, readings)).filter(|example| example.is_ambiguous)
    }

    fn spines(&self, mut id: usize) -> [Spine; 2] {
        let mut spines = [(); 2].map_both(|()| Spine { items: Vec::new(), choices: Vec::new() });
        loop {
            match self.offers[id].step {
                Move::Start(items) => {
                    for (spine, item) in spines.iter_mut().zip(items) {
                        spine.items.push(item);
                        spine.items.reverse();
                        spine.choices.reverse();
                    }
                    return spines;
                }
                Move::Widen => {}
                Move::Match => spines.iter_mut().for_each(|spine| spine.choices.push(None)),
                Move::Expand(side, production) => spines[side].choices.push(Some(production)),
                Move::Climb(side, parent) => spines[side].items.push(parent.item),
            }
            id = self.offers[id].from.0;
        }
    }
}

impl Side {
    fn total(&self) -> usize {
        self.inside + self.around
    }
}

fn reversed(symbols: &[Symbol]) -> Vec<Symbol> {
    symbols.iter().rev().map_vec(|&symbol| symbol)
}
