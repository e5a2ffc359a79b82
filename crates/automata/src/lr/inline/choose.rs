//! Finds the occurrences whose multiplying out might remove a conflict.

use super::substitute::{self, Occurrence};
use crate::lr::automaton::{Automaton, Conflict, Item, StateId};
use grammar_cfg::analysis::Sets;
use grammar_cfg::cfg::{Cfg, ProductionId, RuleId, Shape, Symbol};
use grammar_cfg::index::IndexVec;
use grammar_cfg::sort::sort;
use std::collections::HashMap;

/// At most one occurrence a production, the leftmost: replacing it often makes the others needless.
pub(super) fn occurrences(
    cfg: &Cfg,
    sets: &Sets,
    automaton: &Automaton,
    is_allowed: impl Fn(ProductionId, RuleId) -> bool,
) -> Vec<Occurrence> {
    let can_multiply = can_multiply(cfg);
    if !can_multiply.contains(&true) {
        return Vec::new();
    }
    let supplies = supplies(cfg, &can_multiply);
    let predecessors = automaton.predecessors();
    let mut users = HashMap::new();
    let mut found = Vec::new();
    for conflict in &automaton.conflicts {
        for &id in &conflict.reductions {
            let rule = cfg.productions[id].rule;
            if can_multiply[rule] {
                let users = (users.entry((conflict.state, id)))
                    .or_insert_with(|| returns_to(cfg, automaton, &predecessors, conflict.state, id));
                let helped = users.iter().filter(|&&user| delay_helps(cfg, sets, &can_multiply, conflict, user));
                found.extend(helped.map(|user| Occurrence {
                    production: user.production,
                    position: user.dot - 1,
                    rule,
                }));
            }
            if cfg.productions[id].level.is_none() && awaits_level(cfg, conflict) {
                found.extend(supplier(cfg, &supplies, id, Supply::LastToken));
            }
        }
    }
    found.retain(|occurrence| is_allowed(occurrence.production, occurrence.rule));
    sort(&mut found);
    found.dedup_by_key(|occurrence| occurrence.production);
    found
}

/// Which rules can be multiplied out. Helpers recur only through a rule with parameters, so stopping there is enough.
fn can_multiply(cfg: &Cfg) -> IndexVec<RuleId, bool> {
    let recursive = substitute::recursive_through(cfg, Shape::is_inlinable);
    let rules = cfg.rules.iter().zip(recursive.iter().copied());
    rules.map(|(rule, recursive)| rule.shape.is_inlinable() && !(recursive && rule.shape == Shape::Instance)).collect()
}

/// The items that the parser is at once it has reduced `production` in `state`.
fn returns_to(
    cfg: &Cfg,
    automaton: &Automaton,
    predecessors: &IndexVec<StateId, Vec<StateId>>,
    state: StateId,
    production: ProductionId,
) -> Vec<Item> {
    let production = &cfg.productions[production];
    let mut states = vec![state];
    for _ in &production.symbols {
        states = distinct(states.iter().flat_map(|&state| &predecessors[state]).copied());
    }
    let targets = distinct(states.iter().filter_map(|&state| automaton.goto(state, Symbol::Rule(production.rule))));
    distinct(targets.iter().flat_map(|&target| &automaton.states[target].kernel).copied())
}

fn distinct<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.collect();
    sort(&mut items);
    items.dedup();
    items
}

/// Whether it might remove `conflict` to put off the reduction that leads to `user` until the end of `user`.
fn delay_helps(cfg: &Cfg, sets: &Sets, can_multiply: &IndexVec<RuleId, bool>, conflict: &Conflict, user: Item) -> bool {
    let (outer, rest) = (&cfg.productions[user.production], user.rest(cfg));
    let comes_next = sets.first_of(rest).contains(conflict.token)
        || (sets.nullable_of(rest) && sets.follow[outer.rule].contains(conflict.token));
    // At the end of a production the same conflict only passes to that one, which must then have a way out.
    let has_way_out = can_multiply[outer.rule] || outer.yields_to.is_some() || awaits_level(cfg, conflict);
    comes_next && (!rest.is_empty() || has_way_out)
}

/// Whether a level on a reduction could settle something in `conflict`.
fn awaits_level(cfg: &Cfg, conflict: &Conflict) -> bool {
    conflict.shifts && cfg.tokens[conflict.token].level.is_some()
}

/// How a rule can give a level to a production that it is multiplied into.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Supply {
    Never,
    /// By a token, if no other comes after it.
    LastToken,
    /// By `#[prec]`, wherever it stands.
    Prec,
}

fn supplies(cfg: &Cfg, can_multiply: &IndexVec<RuleId, bool>) -> IndexVec<RuleId, Supply> {
    let mut supplies = IndexVec::filled(Supply::Never, cfg.rules.len());
    for rule in substitute::inner_first(cfg, |rule| can_multiply[rule]).into_iter().filter(|&rule| can_multiply[rule]) {
        for (id, production) in cfg.productions_of(rule) {
            let supply = if production.has_prec || supplier(cfg, &supplies, id, Supply::Prec).is_some() {
                Supply::Prec
            } else if substitute::last_token_level(cfg, &production.symbols).is_some()
                || supplier(cfg, &supplies, id, Supply::LastToken).is_some()
            {
                Supply::LastToken
            } else {
                Supply::Never
            };
            supplies[rule] = supplies[rule].max(supply);
        }
    }
    supplies
}

/// The last occurrence in `production` that can give it a level, by `least` or better.
fn supplier(
    cfg: &Cfg,
    supplies: &IndexVec<RuleId, Supply>,
    production: ProductionId,
    mut least: Supply,
) -> Option<Occurrence> {
    for (position, &symbol) in cfg.productions[production].symbols.iter().enumerate().rev() {
        match symbol {
            Symbol::Token(_) => least = Supply::Prec,
            Symbol::Rule(rule) if supplies[rule] >= least => return Some(Occurrence { production, position, rule }),
            Symbol::Rule(_) => {}
        }
    }
    None
}
