//! Groups LR conflicts by their cause, so that fifteen operators with no precedence are one error.

use grammar_automata::lr::{Automaton, Conflict};
use grammar_cfg::{Cfg, Collect, Map, ProductionId, Sets, Symbol, TokenId, graph, sort_by_key};

/// What a production is in the user's eyes. Inlining and precedence leave it the same.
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
enum Symptom {
    /// It is not known where this ends.
    OpenEnd(Source),
    /// It is not known how tightly this operator binds.
    Operator(TokenId),
    /// The alternatives of this written rule can end before this token, or go on with it.
    Continuation(usize, TokenId),
    /// These cannot be told apart.
    Indistinct(Vec<Source>),
}

/// The groups in the order of the grammar, each with its plainest conflict first.
pub(super) fn group<'a>(cfg: &Cfg, automaton: &'a Automaton) -> Vec<Vec<&'a Conflict>> {
    let (sets, reachable) = (Sets::new(cfg), automaton.reachable());
    let mut conflicts = automaton.conflicts.iter().collect_vec();
    sort_by_key(&mut conflicts, |conflict| {
        let origin = cfg.productions[conflict.reductions[0]].origin;
        (!reachable[conflict.state], origin.rule, origin.alternative)
    });
    let (mut first_with, mut links) = (Map::default(), vec![Vec::new(); conflicts.len()]);
    for (position, conflict) in conflicts.iter().enumerate() {
        for shared in symptoms(cfg, &sets, automaton, conflict) {
            let first: usize = *first_with.or_insert(shared, position);
            links[first].push(position);
            links[position].push(first);
        }
    }
    let mut groups = Map::default();
    for (conflict, component) in conflicts.into_iter().zip(graph::components(&links)) {
        groups.or_insert(component, Vec::new()).push(conflict);
    }
    groups.into_values()
}

fn symptoms(cfg: &Cfg, sets: &Sets, automaton: &Automaton, conflict: &Conflict) -> Vec<Symptom> {
    let token = conflict.token;
    if conflict.reductions.len() > 1 {
        return vec![Symptom::Indistinct(conflict.reductions.iter().map_vec(|&id| Source::of(cfg, id)))];
    }
    let production = &cfg.productions[conflict.reductions[0]];
    let is_operator = automaton.states[conflict.state].kernel.iter().any(|item| {
        item.dot == 1
            && matches!(cfg.productions[item.production].symbols[0], Symbol::Rule(_))
            && sets.first_of(item.rest(cfg)).contains(token)
    });
    let by_token =
        if is_operator { Symptom::Operator(token) } else { Symptom::Continuation(production.origin.rule, token) };
    vec![Symptom::OpenEnd(Source::of(cfg, conflict.reductions[0])), by_token]
}
