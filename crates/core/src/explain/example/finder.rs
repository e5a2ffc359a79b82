//! Runs the searches, within their budgets.

use super::complete::{self, Start};
use super::context::Context;
use super::spine::Spine;
use super::state_sets::StateSets;
use super::{Example, unify};
use grammar_automata::lr::{Automaton, Conflict, Item};
use grammar_cfg::{Budget, Cfg, Collect, Pair};

/// The most steps that one search for an example may take. A step is about one item looked at.
const SEARCH_BUDGET: usize = 60_000;

/// The most steps that the searches for inputs with two trees may take in one grammar, and again those for pairs
/// of inputs. Past it, each search gets a tenth of [`SEARCH_BUDGET`].
const TOTAL_BUDGET: usize = 2_000_000;

/// Finds the examples of one automaton's conflicts.
pub struct Finder<'a> {
    context: Context<'a>,
    state_sets: StateSets,
    for_ambiguities: Budget,
    for_pairs: Budget,
}

impl<'a> Finder<'a> {
    /// Prepares, in time linear in the automaton.
    pub fn new(cfg: &'a Cfg, automaton: &'a Automaton) -> Self {
        let (for_ambiguities, for_pairs) = (Budget(TOTAL_BUDGET), Budget(TOTAL_BUDGET));
        Self { context: Context::new(cfg, automaton), state_sets: StateSets::default(), for_ambiguities, for_pairs }
    }

    /// A shortest input that has two trees because of `conflict`, if the budget finds one.
    pub fn ambiguity(&mut self, conflict: &Conflict) -> Option<Example> {
        lend(&mut self.for_ambiguities, |budget| unify::search(&self.context, &mut self.state_sets, conflict, budget))
    }

    /// Two inputs, one for each side of `conflict`. In an LR(1) conflict they are the same up to its token.
    /// A weaker method also sees conflicts where the inputs differ before that token, or at it.
    pub fn two_inputs(&mut self, conflict: &Conflict) -> Option<Example> {
        let (context, pairs) = (&self.context, self.context.competing_items(conflict));
        let mut search = |items: &[[Option<Item>; 2]], needs_token: bool| {
            let start = |items: &[Option<Item>; 2]| Start {
                state: conflict.state,
                spines: items.map_both(|item| item.map(|item| Spine::at(context.cfg, item))),
                needs_token: items
                    .map_both(|item| needs_token && item.is_some_and(|item| item.next(context.cfg).is_none())),
            };
            let starts = items.iter().map_vec(start);
            lend(&mut self.for_pairs, |budget| complete::search(context, &starts, conflict.token, budget))
        };
        let together = pairs.iter().map_vec(|pair| pair.map(Some));
        let found = search(&together, true).or_else(|| {
            let (entry, [first, _]) = search(&[[Some(pairs[0][0]), None]], true)?;
            let (_, [second, _]) = search(&[[Some(pairs[0][1]), None]], true)?;
            Some((entry, [first, second]))
        });
        let (entry, [first, second]) = found.or_else(|| search(&together, false))?;
        Some(Example::new(context.cfg, context.automaton, entry, [first?.reading(context)?, second?.reading(context)?]))
    }
}

/// Runs one search on a share of `total`.
fn lend<T>(total: &mut Budget, search: impl FnOnce(&mut Budget) -> T) -> T {
    let lent = total.0.clamp(SEARCH_BUDGET / 10, SEARCH_BUDGET);
    let mut share = Budget(lent);
    let found = search(&mut share);
    _ = total.spend(lent - share.0);
    found
}
