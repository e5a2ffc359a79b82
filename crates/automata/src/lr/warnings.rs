//! Warns of alternatives that settling has made unreachable.

use super::automaton::Automaton;
use grammar_cfg::cfg::{Cfg, ProductionId, Step};
use grammar_cfg::diagnostic::Diagnostic;
use std::collections::{BTreeMap, HashSet};

/// One warning for each written alternative that precedence or `#[greedy]` never lets the parser complete.
pub fn warnings(cfg: &Cfg, automaton: &Automaton) -> Vec<Diagnostic> {
    if !automaton.has_resolved() {
        return Vec::new();
    }
    let reachable = automaton.reachable();
    let states = automaton.states.entries().filter(|&(id, _)| reachable[id]);
    let reductions =
        states.flat_map(|(_, state)| &state.reductions).filter(|reduction| !reduction.lookahead.is_empty());
    let reduced: HashSet<ProductionId> = reductions.map(|reduction| reduction.production).collect();

    // An alternative may stand for several productions, by its rule's arguments or by multiplying out.
    let mut alternatives = BTreeMap::new();
    for live in cfg.live_productions() {
        for step in cfg.steps(live) {
            let Step::Reduce(base) = step else { continue };
            let base = &cfg.productions[base];
            if cfg.rules[base.rule].kind.is_some() {
                let key = (base.origin.rule, base.origin.alternative);
                alternatives.entry(key).or_insert((base, false)).1 |= reduced.contains(&live);
            }
        }
    }
    let unreachable = alternatives.into_values().filter(|&(_, is_reduced)| !is_reduced);
    unreachable
        .map(|(production, _)| {
            let message = format!("this alternative of `{}` can never be used", cfg.rules[production.rule].name);
            Diagnostic::warning(production.origin.span, message)
                .note("Wherever it could match, precedence or `#[greedy]` picks another reading.")
        })
        .collect()
}
