//! Tells whether a grammar that was multiplied out still runs its actions in the order written.
//!
//! A multiplied production runs all its reductions when it is complete. That goes unseen unless one of them has an
//! action and a later symbol has one too, or a later effect looks at a value that is not built yet.

use grammar_cfg::cfg::{Cfg, Meaning, ProductionId, RuleId, Shape, Step, Symbol};
use grammar_cfg::index::IndexVec;
use grammar_cfg::values::{Build, Values};

pub(super) fn is_kept(cfg: &Cfg, values: &Values) -> bool {
    let live = cfg.live_productions();
    let multiplied = live.iter().filter_map(|&id| match &cfg.productions[id].meaning {
        Meaning::Inlined(steps) => Some(steps),
        Meaning::Base(_) => None,
    });
    if multiplied.clone().next().is_none() {
        return true;
    }
    let has_action = |base: ProductionId| {
        cfg.productions[base]
            .build()
            .and_then(Build::action)
            .is_some_and(|action| values.actions[action].is_observable())
    };
    let mut users = IndexVec::<RuleId, _>::filled(Vec::new(), cfg.rules.len());
    let (mut acts, mut pending) = (IndexVec::<RuleId, _>::filled(false, cfg.rules.len()), Vec::new());
    for &id in &live {
        let production = &cfg.productions[id];
        production.rules().for_each(|rule| users[rule].push(production.rule));
        if cfg.steps(id).iter().any(|step| matches!(*step, Step::Reduce(base) if has_action(base))) {
            pending.push(production.rule);
        }
    }
    while let Some(rule) = pending.pop() {
        if !std::mem::replace(&mut acts[rule], true) {
            pending.extend(&users[rule]);
        }
    }
    multiplied.into_iter().all(|steps| {
        let (mut value_waits, mut action_waits) = (false, false);
        steps.iter().all(|step| match *step {
            Step::Reduce(base) => {
                (value_waits, action_waits) = (true, action_waits || has_action(base));
                true
            }
            Step::Symbol(Symbol::Rule(rule)) => {
                !(action_waits && acts[rule] || value_waits && cfg.rules[rule].shape == Shape::Effect)
            }
            Step::Symbol(Symbol::Token(_)) => true,
        })
    })
}
