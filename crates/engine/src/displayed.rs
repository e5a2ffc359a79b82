//! Finds where the rules that have `#[display]` can start.

use crate::nodes;
use grammar_automata::lr::Automaton;
use grammar_cfg::{Cfg, Collect, Id, IndexVec, Production, RuleId, Symbol, graph, sorted_set};

/// For each state, the rules with `#[display]` that can start there, unless only as the start of another.
pub(crate) fn by_state(cfg: &Cfg, automaton: &Automaton) -> Vec<Vec<RuleId>> {
    let is_displayed = |rule: RuleId| cfg.rules[rule].display.is_some();
    let mut starts_with = vec![Vec::new(); cfg.rules.len()];
    for (_, production) in cfg.all_productions().filter(|(_, production)| !is_displayed(production.rule)) {
        starts_with[production.rule.index()].extend(rule_at(cfg, production, 0));
    }
    let mut next = Vec::new();
    for state in automaton.states.iter() {
        next.push(
            state.kernel.iter().filter_map(|it| rule_at(cfg, &cfg.productions[it.production], it.dot)).collect_vec(),
        );
    }
    automaton.starts.iter().zip(&cfg.entries).for_each(|(start, &entry)| next[start.index()].push(entry));
    let mut known = IndexVec::<RuleId, Option<Vec<RuleId>>>::filled(None, cfg.rules.len());
    let mut outermost = |&root: &RuleId| {
        let find = || {
            let is_reached = graph::reachable(&starts_with, vec![root]);
            cfg.rules.ids().filter(|&rule| is_reached[rule] && is_displayed(rule)).collect_vec()
        };
        known[root].get_or_insert_with(find).clone()
    };
    next.iter().map_vec(|rules| sorted_set(rules.iter().map_vec(&mut outermost).concat()))
}

/// The rule that starts at `dot`. One with `#[display]` counts even where it has been inlined.
fn rule_at(cfg: &Cfg, production: &Production, dot: usize) -> Option<RuleId> {
    let starts_here = |part: &nodes::Part| part.symbols.start == dot && !part.symbols.is_empty();
    let mut inlined = nodes::parts(cfg, production).into_iter().filter(starts_here).map(|part| part.rule);
    let displayed = inlined.rfind(|&rule| cfg.rules[rule].display.is_some());
    displayed.or_else(|| production.symbols.get(dot).copied().and_then(Symbol::rule))
}
