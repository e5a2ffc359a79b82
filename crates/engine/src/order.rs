//! Tells whether a grammar that was inlined still runs its actions in the order written.
//!
//! An inlined production runs all its reductions when it is complete. That goes unseen unless one of them has an
//! action and a later symbol has one too, or a later effect looks at a value that is not built yet.

use grammar_cfg::{Build, Cfg, Collect, IndexVec, ProductionId, RuleId, Shape, Step, Symbol, Values, graph};

/// A production that does not, if there is one.
pub(super) fn out_of_order(cfg: &Cfg, values: &Values) -> Option<ProductionId> {
    let live = cfg.live_productions();
    let inlined = live.iter().filter(|&&id| cfg.productions[id].build().is_none()).map_vec(|&id| id);
    if inlined.is_empty() {
        return None;
    }
    let action = |base: ProductionId| cfg.productions[base].build().and_then(Build::action);
    let has_action = |base| action(base).is_some_and(|action| values.actions[action].is_observable());
    let mut users = IndexVec::<RuleId, _>::filled(Vec::new(), cfg.rules.len());
    let mut with_actions = Vec::new();
    for &id in &live {
        let production = &cfg.productions[id];
        production.rules().for_each(|rule| users[rule].push(production.rule));
        if cfg.steps(id).iter().any(|step| matches!(*step, Step::Reduce(base) if has_action(base))) {
            with_actions.push(production.rule);
        }
    }
    let acts = graph::reachable(&users, with_actions);
    inlined.into_iter().find(|&id| {
        let (mut value_waits, mut action_waits) = (false, false);
        !cfg.steps(id).iter().all(|step| match *step {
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
