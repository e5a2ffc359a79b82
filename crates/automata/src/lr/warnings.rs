//! Warns of alternatives that resolving has made unreachable.

use super::Automaton;
use grammar_cfg::{Cfg, Collect, Diagnostic, IndexVec, Map, ProductionId, Step};

/// One warning for each written alternative that resolving never lets the parser complete.
pub fn warnings(cfg: &Cfg, automaton: &Automaton) -> Vec<Diagnostic> {
    if !automaton.has_resolved() {
        return Vec::new();
    }
    let reachable = automaton.reachable();
    let mut is_reduced = IndexVec::<ProductionId, _>::filled(false, cfg.productions.len());
    for state in automaton.states.ids().filter(|&state| reachable[state]) {
        for reduction in &automaton.states[state].reductions {
            is_reduced[reduction.production] |= !reduction.lookahead.is_empty();
        }
    }

    // An alternative may stand for several productions, by its rule's arguments or by inlining.
    let mut alternatives = Map::default();
    for live in cfg.live_productions() {
        for step in cfg.steps(live) {
            let Step::Reduce(base) = step else { continue };
            let base = &cfg.productions[base];
            if cfg.rules[base.rule].kind.is_some() {
                let key = (base.origin.rule, base.origin.alternative);
                alternatives.or_insert(key, (base, false)).1 |= is_reduced[live];
            }
        }
    }
    let unreachable = alternatives.sorted().into_iter().filter(|(_, (_, is_reduced))| !is_reduced);
    let has_yields = cfg.productions.iter().any(|production| !production.yields_before.is_empty());
    let means = if has_yields { "precedence, `#[greedy]` or `#[yields]`" } else { "precedence or `#[greedy]`" };
    unreachable.map_vec(|(_, (production, _))| {
        let message = format!("this alternative of `{}` can never be used", cfg.rules[production.rule].name);
        Diagnostic::warning(production.origin.span, message)
            .note(format!("Wherever it could match, {means} picks another reading."))
    })
}
