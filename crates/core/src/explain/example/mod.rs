//! Finds real inputs that show an LR conflict: one with two trees if it can, else two that start alike.

mod complete;
mod lengths;
mod replay;
mod spine;
mod state_sets;
mod unify;

pub(super) use replay::parse;

use complete::Start;
use grammar_automata::lr::{Automaton, Conflict, Item, StateId};
use grammar_cfg::analysis::Sets;
use grammar_cfg::cfg::{Cfg, ProductionId, Step, Symbol, TokenId};
use grammar_cfg::index::IndexVec;
use lengths::Lengths;
use spine::Spine;
use state_sets::StateSets;

/// The most steps that one search for an example may take. A step is about one item looked at.
pub const SEARCH_BUDGET: usize = 60_000;

/// The most steps that the searches for inputs with two trees may take in one grammar, and again those for pairs
/// of inputs. Past it, each search gets a tenth of [`SEARCH_BUDGET`].
pub const TOTAL_BUDGET: usize = 2_000_000;

/// The most tokens and nodes that an example's tree may have.
pub const EXAMPLE_BUDGET: usize = 5_000;

/// Two ways through a conflict.
#[derive(Clone, Debug)]
pub struct Example {
    /// The position of the entry rule that the first reading starts from.
    pub entry: usize,
    /// In an LR conflict the first reduces, and the second shifts if the conflict has a shift.
    pub readings: [Reading; 2],
    /// Whether they are two trees of one input, both of which the automaton was seen to build.
    pub is_ambiguous: bool,
}

/// A whole input with its tree.
#[derive(Clone, Debug)]
pub struct Reading {
    /// The derivation, children first. Every leaf is a token.
    pub steps: Vec<Step>,
    /// How many tokens come before the conflict.
    pub point: usize,
    /// The position in `steps` of the reduction that this reading chooses at the conflict, or goes on with.
    pub focus: usize,
}

impl Example {
    /// Calls the readings ambiguous only after replaying both on `automaton`.
    pub(super) fn new(cfg: &Cfg, automaton: &Automaton, entry: usize, readings: [Reading; 2]) -> Self {
        let is_ambiguous = readings[0].steps != readings[1].steps
            && readings[0].tokens() == readings[1].tokens()
            && readings.iter().all(|reading| replay::builds(cfg, automaton, entry, reading));
        Example { entry, readings, is_ambiguous }
    }
}

impl Reading {
    /// The input.
    pub fn tokens(&self) -> Vec<TokenId> {
        let token = |step: &Step| match *step {
            Step::Symbol(Symbol::Token(token)) => Some(token),
            _ => None,
        };
        self.steps.iter().filter_map(token).collect()
    }

    /// The token after the conflict.
    pub fn next_token(&self) -> TokenId {
        self.tokens().get(self.point).copied().unwrap_or(TokenId::END)
    }
}

/// Finds the examples of one automaton's conflicts.
pub struct Finder<'a> {
    map: Map<'a>,
    state_sets: StateSets,
    for_ambiguities: Pool,
    for_pairs: Pool,
}

/// What every search looks up.
struct Map<'a> {
    cfg: &'a Cfg,
    automaton: &'a Automaton,
    sets: Sets,
    lengths: Lengths,
    predecessors: IndexVec<StateId, Vec<StateId>>,
}

impl<'a> Finder<'a> {
    /// Prepares, in time linear in the automaton.
    pub fn new(cfg: &'a Cfg, automaton: &'a Automaton) -> Self {
        let sets = Sets::new(cfg);
        let lengths = Lengths::new(cfg, &sets, automaton);
        let map = Map { cfg, automaton, sets, lengths, predecessors: automaton.predecessors() };
        Self {
            map,
            state_sets: StateSets::default(),
            for_ambiguities: Pool(TOTAL_BUDGET),
            for_pairs: Pool(TOTAL_BUDGET),
        }
    }

    /// A shortest input that has two trees because of `conflict`, if the budget finds one.
    pub fn ambiguity(&mut self, conflict: &Conflict) -> Option<Example> {
        self.for_ambiguities.lend(|steps| unify::search(&self.map, &mut self.state_sets, conflict, steps))
    }

    /// Two inputs, one for each side of `conflict`. In an LR(1) conflict they are the same up to its token.
    /// A weaker method also sees conflicts where the inputs differ before that token, or at it.
    pub fn two_inputs(&mut self, conflict: &Conflict) -> Option<Example> {
        let (map, rivals) = (&self.map, self.map.rivals(conflict));
        let mut search = |items: &[[Option<Item>; 2]], needs_token: bool| {
            let start = |items: &[Option<Item>; 2]| Start {
                state: conflict.state,
                spines: items.map(|item| item.map(|item| Spine::at(map.cfg, item))),
                needs_token: items.map(|item| needs_token && item.is_some_and(|item| item.next(map.cfg).is_none())),
            };
            let starts: Vec<Start> = items.iter().map(start).collect();
            self.for_pairs.lend(|steps| complete::search(map, &starts, conflict.token, steps))
        };
        let together: Vec<_> = rivals.iter().map(|pair| pair.map(Some)).collect();
        let found = search(&together, true).or_else(|| {
            let (entry, [first, _]) = search(&[[Some(rivals[0][0]), None]], true)?;
            let (_, [second, _]) = search(&[[Some(rivals[0][1]), None]], true)?;
            Some((entry, [first, second]))
        });
        let (entry, [first, second]) = found.or_else(|| search(&together, false))?;
        Some(Example::new(map.cfg, map.automaton, entry, [first?.reading(map)?, second?.reading(map)?]))
    }
}

/// The steps that one kind of search has left.
struct Pool(usize);

impl Pool {
    fn lend<T>(&mut self, search: impl FnOnce(&mut usize) -> T) -> T {
        let lent = self.0.clamp(SEARCH_BUDGET / 10, SEARCH_BUDGET);
        let mut steps = lent;
        let found = search(&mut steps);
        self.0 = self.0.saturating_sub(lent - steps);
        found
    }
}

impl Map<'_> {
    /// The pairs of items that meet in `conflict`, the first of each complete.
    fn rivals(&self, conflict: &Conflict) -> Vec<[Item; 2]> {
        let complete =
            |&production: &ProductionId| Item { production, dot: self.cfg.productions[production].symbols.len() };
        let mut others: Vec<Item> = conflict.reductions[1..].iter().map(complete).collect();
        if conflict.shifts {
            let shifted = self.automaton.goto(conflict.state, Symbol::Token(conflict.token));
            let kernel = shifted.iter().flat_map(|&state| &self.automaton.states[state].kernel);
            others.extend(kernel.map(|item| Item { dot: item.dot - 1, ..*item }));
        }
        // A reduction that competes with accepting, which has no item, is held against itself.
        let first = complete(&conflict.reductions[0]);
        others.extend(others.is_empty().then_some(first));
        others.into_iter().map(|other| [first, other]).collect()
    }
}

/// Takes `cost` from `steps`, unless too few are left.
fn spend(steps: &mut usize, cost: usize) -> Option<()> {
    *steps = steps.saturating_sub(cost);
    (*steps > 0).then_some(())
}
