//! Analyses a changed grammar again, as a build would.

use super::edit::Edit;
use super::problem::{ConflictKey, ll_keys, lr_keys};
use crate::explain::Demand;
use grammar_automata::ll::Refusal;
use grammar_automata::lr::Automaton;
use grammar_cfg::{Budget, Cfg, Set};
use grammar_engine::{self as engine, Choice, Failure};
use grammar_notation::{Engine, Grammar};

/// The most work that trying fixes may take for one refusal. Each try counts as many steps as the automaton has
/// transitions and kernel items, and at least 40,000. Errors past it get general advice.
const TRIAL_BUDGET: usize = 12_000_000;

/// What even the smallest grammar's try counts for.
const LEAST_COST: usize = 40_000;

/// What a changed grammar comes to.
pub(super) struct Trial {
    pub cfg: Cfg,
    pub automaton: Automaton,
    pub keys: Set<ConflictKey>,
}

/// The tries that are left.
pub(super) struct Trials(Budget);

impl Trials {
    pub fn new(automaton: &Automaton) -> Self {
        Trials(Budget((TRIAL_BUDGET / automaton.size().max(LEAST_COST)).max(1)))
    }

    /// Nothing if the budget is spent, or if the grammar now has a mistake that is no conflict.
    pub fn run(&mut self, grammar: &Grammar, demand: Demand) -> Option<Trial> {
        self.0.spend(1).ok()?;
        let accepted = match demand {
            Demand::Class(class) => engine::check_conflicts(grammar, class),
            _ => engine::choose_engine(grammar).map(|Choice { cfg, automaton, .. }| (cfg, automaton)),
        };
        let (keys, (cfg, automaton)) = match accepted {
            Ok(accepted) => (Set::default(), accepted),
            Err(Failure::Errors(_)) => return None,
            Err(Failure::Lr(refused)) => (lr_keys(&refused.0, &refused.1.conflicts), *refused),
            Err(Failure::Ll(refused)) => match *refused {
                (cfg, automaton, Refusal::Conflicts(conflicts)) => (ll_keys(&cfg, &conflicts), (cfg, automaton)),
                _ => return None,
            },
        };
        Some(Trial { cfg, automaton, keys })
    }

    /// Like [`run`](Self::run) for a change to the rules. With no engine the conflicts shown are those of `lr`, so
    /// `descent` need not be tried.
    pub fn run_rules(&mut self, mut grammar: Grammar, demand: Demand) -> Option<Trial> {
        if demand == Demand::Any {
            Edit::Engine(Engine::Lr).apply(&mut grammar);
        }
        self.run(&grammar, demand)
    }
}
