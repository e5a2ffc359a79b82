//! Analyses a changed grammar again, as a build would.

use crate::engine::{self, Choice, Failure};
use crate::explain::Demand;
use crate::explain::cause::Source;
use grammar_automata::ll::{self, Refusal};
use grammar_automata::lr::{Automaton, Conflict};
use grammar_cfg::cfg::{Cfg, TokenId};
use grammar_notation::{Engine, Grammar};
use std::collections::BTreeSet;

/// The most work that trying fixes may take for one refusal. Each try counts as many steps as the automaton has
/// transitions and kernel items, and at least 40,000. Errors past it get general advice.
pub const TRIAL_BUDGET: usize = 12_000_000;

/// What even the smallest grammar's try counts for.
const LEAST_COST: usize = 40_000;

/// A conflict in terms that stay the same when the grammar is changed elsewhere.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fault {
    /// This may or may not end before this token.
    Lr(Source, TokenId),
    /// These two cannot be told apart.
    Ll([Source; 2]),
}

/// What a changed grammar comes to.
pub(super) struct Verdict {
    pub cfg: Cfg,
    pub automaton: Automaton,
    pub faults: BTreeSet<Fault>,
}

pub(super) struct Trials {
    left: usize,
}

impl Trials {
    pub fn new(automaton: &Automaton) -> Self {
        let size: usize = automaton.states.iter().map(|state| state.transitions.len() + state.kernel.len()).sum();
        Trials { left: (TRIAL_BUDGET / size.max(LEAST_COST)).max(1) }
    }

    /// Nothing if the budget is spent, or if the grammar now has a mistake that is no conflict.
    pub fn run(&mut self, grammar: &Grammar, demand: Demand) -> Option<Verdict> {
        self.left = self.left.checked_sub(1)?;
        let accepted = match demand {
            Demand::Class(class) => engine::check_conflicts(grammar, class),
            _ => engine::choose_engine(grammar).map(|Choice { cfg, automaton, .. }| (cfg, automaton)),
        };
        let (faults, (cfg, automaton)) = match accepted {
            Ok(accepted) => (BTreeSet::new(), accepted),
            Err(Failure::Errors(_)) => return None,
            Err(Failure::Lr(refused)) => (lr_faults(&refused.0, &refused.1.conflicts), *refused),
            Err(Failure::Ll(refused)) => match *refused {
                (cfg, automaton, Refusal::Conflicts(conflicts)) => (ll_faults(&cfg, &conflicts), (cfg, automaton)),
                _ => return None,
            },
        };
        Some(Verdict { cfg, automaton, faults })
    }

    /// Like [`run`](Self::run) for a change to the rules. With no engine the conflicts shown are those of `lr`, so
    /// `descent` need not be tried.
    pub fn run_rules(&mut self, mut grammar: Grammar, demand: Demand) -> Option<Verdict> {
        if demand == Demand::Any {
            super::Edit::Engine(Engine::Lr).apply(&mut grammar);
        }
        self.run(&grammar, demand)
    }
}

pub(super) fn lr_faults<'a>(cfg: &Cfg, conflicts: impl IntoIterator<Item = &'a Conflict>) -> BTreeSet<Fault> {
    let faults =
        |conflict: &'a Conflict| conflict.reductions.iter().map(|&id| Fault::Lr(Source::of(cfg, id), conflict.token));
    conflicts.into_iter().flat_map(faults).collect()
}

pub(super) fn ll_faults<'a>(cfg: &Cfg, conflicts: impl IntoIterator<Item = &'a ll::Conflict>) -> BTreeSet<Fault> {
    conflicts.into_iter().map(|conflict| ll_fault(cfg, conflict)).collect()
}

pub(super) fn ll_fault(cfg: &Cfg, conflict: &ll::Conflict) -> Fault {
    Fault::Ll(conflict.productions.map(|id| Source::of(cfg, id)))
}
