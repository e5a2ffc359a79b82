//! Finds the occurrences whose inlining might remove a conflict.

use super::substitute::{self, Occurrence};
use crate::lr::{Automaton, Conflict, Item};
use grammar_cfg::{Cfg, Collect, IndexVec, Map, ProductionId, Rule, RuleId, Sets, Shape, Symbol, sort, sorted_set};

/// At most one occurrence a production, the leftmost: replacing it often makes the others needless.
pub(super) fn occurrences(
    cfg: &Cfg,
    sets: &Sets,
    automaton: &Automaton,
    is_allowed: &dyn Fn(ProductionId, RuleId) -> bool,
) -> Vec<Occurrence> {
    let can_inline = can_inline(cfg);
    if !can_inline.contains(&true) {
        return Vec::new();
    }
    let supplies = supplies(cfg, &can_inline);
    let predecessors = automaton.predecessors();
    // The items that the parser is at once it has reduced a production in a state.
    let returns_to = |state, id: ProductionId| {
        let (mut states, rule) = (vec![state], Symbol::Rule(cfg.productions[id].rule));
        for _ in &cfg.productions[id].symbols {
            states = sorted_set(states.iter().map_vec(|&state| &predecessors[state][..]).concat());
        }
        let targets = sorted_set(states.iter().filter_map(|&state| automaton.goto(state, rule)).collect_vec());
        sorted_set(targets.iter().map_vec(|&target| &automaton.states[target].kernel[..]).concat())
    };
    let (mut users, mut found) = (Map::default(), Vec::new());
    for conflict in &automaton.conflicts {
        for &id in &conflict.reductions {
            let rule = cfg.productions[id].rule;
            if can_inline[rule] {
                let users = users.or_insert_with((conflict.state, id), || returns_to(conflict.state, id));
                for user in users.iter().filter(|&&user| delay_helps(cfg, sets, &can_inline, conflict, user)) {
                    found.push(Occurrence { production: user.production, position: user.dot - 1, rule });
                }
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

/// Which rules can be inlined. Helpers recur only through a rule with parameters, so stopping there is enough.
fn can_inline(cfg: &Cfg) -> IndexVec<RuleId, bool> {
    let recursive = substitute::recursive_through(cfg, Shape::is_inlinable);
    let can_inline =
        |(id, rule): (_, &Rule)| rule.shape.is_inlinable() && !(recursive[id] && rule.shape == Shape::Instance);
    cfg.rules.entries().map(can_inline).collect()
}

/// Whether it might remove `conflict` to put off the reduction that leads to `user` until the end of `user`.
fn delay_helps(cfg: &Cfg, sets: &Sets, can_inline: &IndexVec<RuleId, bool>, conflict: &Conflict, user: Item) -> bool {
    let (outer, rest) = (&cfg.productions[user.production], user.rest(cfg));
    let comes_next = sets.first_of(rest).contains(conflict.token)
        || (sets.nullable_of(rest) && sets.follow[outer.rule].contains(conflict.token));
    // At the end of a production the same conflict only passes to that one, which must then have a way out.
    let has_way_out = can_inline[outer.rule]
        || outer.yields_to.is_some()
        || outer.yields_before.contains(&conflict.token)
        || awaits_level(cfg, conflict);
    comes_next && (!rest.is_empty() || has_way_out)
}

/// Whether a level on a reduction could resolve something in `conflict`.
fn awaits_level(cfg: &Cfg, conflict: &Conflict) -> bool {
    conflict.shifts && cfg.tokens[conflict.token].level.is_some()
}

/// How a rule can give a level to a production that it is inlined into.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Supply {
    Never,
    /// By a token, if no other comes after it.
    LastToken,
    /// By `#[prec]`, wherever it stands.
    Prec,
}

type Supplies = IndexVec<RuleId, Supply>;

fn supplies(cfg: &Cfg, can_inline: &IndexVec<RuleId, bool>) -> Supplies {
    let mut supplies = IndexVec::filled(Supply::Never, cfg.rules.len());
    for rule in substitute::inner_first(cfg, &|rule| can_inline[rule]).into_iter().filter(|&rule| can_inline[rule]) {
        for (id, production) in cfg.productions_of(rule) {
            let supply = if production.has_prec || supplier(cfg, &supplies, id, Supply::Prec).is_some() {
                Supply::Prec
            } else if cfg.last_token_level(&production.symbols).is_some()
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
fn supplier(cfg: &Cfg, supplies: &Supplies, production: ProductionId, mut least: Supply) -> Option<Occurrence> {
    for (position, &symbol) in cfg.productions[production].symbols.iter().enumerate().rev() {
        match symbol {
            Symbol::Token(_) => least = Supply::Prec,
            Symbol::Rule(rule) if supplies[rule] >= least => return Some(Occurrence { production, position, rule }),
            Symbol::Rule(_) => {}
        }
    }
    None
}
