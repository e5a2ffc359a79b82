//! The LR automaton as the JSON that `page.js` reads.

use crate::methods::lr_layout::goal_text;
use crate::names::Names;
use grammar_core::cfg::{Id, IndexVec, Set, Symbol};
use grammar_core::lr::{Automaton, State};
use itertools::{Itertools, chain};
use serde_json::{Value, json};

/// Symbols are numbers, tokens first. A transition is only its target, which knows the symbol that leads to it.
pub fn to_json(names: &Names, automaton: &Automaton) -> Value {
    let cfg = &names.cfg;
    let number = |symbol| match symbol {
        Symbol::Token(token) => token.index(),
        Symbol::Rule(rule) => cfg.tokens.len() + rule.index(),
    };
    let mut entered_by = IndexVec::filled(0, automaton.states.len());
    for &(symbol, target) in automaton.states.iter().flat_map(|state| &state.transitions) {
        entered_by[target] = number(symbol);
    }
    let mut conflicts = IndexVec::filled(Vec::new(), automaton.states.len());
    automaton.conflicts.iter().for_each(|conflict| conflicts[conflict.state].push(conflict.token.0));
    let mut sets = Set::default();
    let states = automaton.states.entries().map(|(id, state)| {
        let reductions = state.reductions.iter().filter(|reduction| !reduction.lookahead.is_empty());
        let reductions = reductions.map(|reduction| [reduction.production.index(), sets.intern(&reduction.lookahead)]);
        let items = state.items(cfg).filter(|item| item.dot > 0 || item.next(cfg).is_none());
        json!({
            "symbol": entered_by[id],
            "goal": Vec::from_iter(state.goal.map(|goal| goal_text(names, goal))),
            "items": Vec::from_iter(items.map(|item| [item.production.index(), item.dot])),
            "runs": runs(state),
            "reductions": Vec::from_iter(reductions),
            "conflicts": conflicts[id],
        })
    });
    let states: Vec<_> = states.collect();
    let symbols = cfg.tokens.ids().map(Symbol::Token).chain(cfg.rules.ids().map(Symbol::Rule));
    let productions = cfg.productions.iter().map(|it| chain([Symbol::Rule(it.rule)], it.symbols.iter().copied()));
    json!({
        "symbols": Vec::from_iter(symbols.map(|symbol| names.symbol(symbol))),
        "productions": Vec::from_iter(productions.map(|symbols| symbols.map(number).collect_vec())),
        "sets": Vec::from_iter(sets.iter().map(|set| set.iter().map(Id::index).collect_vec())),
        "states": states,
    })
}

/// The targets of a state, as the first and the length of each run of consecutive ones. Hundreds of keywords are
/// mostly a few runs.
fn runs(state: &State) -> Vec<[u32; 2]> {
    let targets = state.kept_transitions().map(|(_, target)| target.0).sorted().collect_vec();
    targets.chunk_by(|left, right| left + 1 == *right).map(|run| [run[0], run.len() as u32]).collect()
}
