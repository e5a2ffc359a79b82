//! Groups LR conflicts by their cause, so that fifteen operators with no precedence are one error.

use grammar_automata::lr::{Automaton, Conflict};
use grammar_cfg::analysis::Sets;
use grammar_cfg::cfg::{Cfg, ProductionId, Symbol, TokenId};
use grammar_cfg::graph;
use grammar_cfg::sort::sort_by_key;
use std::collections::HashMap;

/// What a production is in the user's eyes. Multiplying out and precedence leave it the same.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Source {
    /// The positions of a rule and of its alternative.
    Alternative(usize, usize),
    /// Some EBNF, wherever it stands.
    Helper(String),
}

impl Source {
    pub fn of(cfg: &Cfg, production: ProductionId) -> Self {
        let (origin, rule) = (cfg.productions[production].origin, &cfg.rules[cfg.productions[production].rule]);
        match rule.kind {
            Some(_) => Source::Alternative(origin.rule, origin.alternative),
            // `x*` and `x+` share a helper, which is named after the first of them.
            None => Source::Helper(rule.name.replace('*', "+")),
        }
    }
}

/// Conflicts that have one of these in common have the same cause.
#[derive(PartialEq, Eq, Hash)]
enum Trait {
    /// It is not known where this ends.
    OpenEnd(Source),
    /// It is not known how tightly this operator binds.
    Operator(TokenId),
    /// The alternatives of this written rule can end before this token, or go on with it.
    Continuation(usize, TokenId),
    /// These cannot be told apart.
    Rivals(Vec<Source>),
}

/// The groups in the order of the grammar, each with its plainest conflict first.
pub(super) fn group<'a>(cfg: &Cfg, automaton: &'a Automaton) -> Vec<Vec<&'a Conflict>> {
    let (sets, reachable) = (Sets::new(cfg), automaton.reachable());
    let mut conflicts: Vec<&Conflict> = automaton.conflicts.iter().collect();
    sort_by_key(&mut conflicts, |conflict| {
        let origin = cfg.productions[conflict.reductions[0]].origin;
        (!reachable[conflict.state], origin.rule, origin.alternative)
    });
    let (mut first_with, mut links) = (HashMap::new(), vec![Vec::new(); conflicts.len()]);
    for (position, conflict) in conflicts.iter().enumerate() {
        for shared in traits(cfg, &sets, automaton, conflict) {
            let first: usize = *first_with.entry(shared).or_insert(position);
            links[first].push(position);
            links[position].push(first);
        }
    }
    let (mut groups, mut group_of) = (Vec::<Vec<_>>::new(), vec![None; conflicts.len()]);
    for (conflict, component) in conflicts.into_iter().zip(graph::components(&links)) {
        let group = *group_of[component].get_or_insert(groups.len());
        groups.resize_with(groups.len().max(group + 1), Vec::new);
        groups[group].push(conflict);
    }
    groups
}

fn traits(cfg: &Cfg, sets: &Sets, automaton: &Automaton, conflict: &Conflict) -> Vec<Trait> {
    let (mut sources, token) = (conflict.reductions.iter().map(|&id| Source::of(cfg, id)), conflict.token);
    if conflict.reductions.len() > 1 {
        return vec![Trait::Rivals(sources.collect())];
    }
    let production = &cfg.productions[conflict.reductions[0]];
    let is_operator = automaton.states[conflict.state].kernel.iter().any(|item| {
        item.dot == 1
            && matches!(cfg.productions[item.production].symbols[0], Symbol::Rule(_))
            && sets.first_of(item.rest(cfg)).contains(token)
    });
    let by_token =
        if is_operator { Trait::Operator(token) } else { Trait::Continuation(production.origin.rule, token) };
    sources.next().map(Trait::OpenEnd).into_iter().chain([by_token]).collect()
}
