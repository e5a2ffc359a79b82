//! Finds the conflicts that Yacc settles by default: a shift wins over a reduction, and else the earliest alternative.

use super::names;
use super::yacc::{Next, Role, SymbolId, Winner, Yacc};
use grammar_core::cfg::{Cfg, IndexVec, ProductionId, Symbol, Token, TokenId, TokenSource};
use grammar_core::lr::{Automaton, Conflict};
use std::collections::{HashMap, HashSet};

/// Notes on each alternative the conflicts that it loses, and says whether there are any.
pub(super) fn write_out(yacc: &mut Yacc, cfg: &Cfg, automaton: &Automaton) -> bool {
    let (nexts, at_end) = (nexts(yacc, cfg), conflicts_at_end(yacc, cfg, automaton));
    for conflict in automaton.conflicts.iter().chain(&at_end) {
        let (winner, losers) = match conflict.shifts {
            true => (Winner::Shift, &conflict.reductions[..]),
            false => {
                (Winner::Earlier(yacc.source(&cfg.productions[conflict.reductions[0]]).0), &conflict.reductions[1..])
            }
        };
        for &loser in losers {
            let (rule, position) = yacc.source(&cfg.productions[loser]);
            yacc.symbols[rule].alternatives[position].losses.insert((nexts[conflict.token], winner));
        }
    }
    !automaton.conflicts.is_empty() || !at_end.is_empty()
}

/// Takes back whatever lets an alternative with no token win a conflict, since only such can be reduced for ever.
pub(super) fn open_loops(yacc: &mut Yacc) {
    let roles = yacc.roles();
    let has_no_token = |symbols: &[SymbolId]| symbols.iter().all(|&id| roles[id] == Role::Nonterminal);
    let culprits: HashSet<_> = yacc
        .alternatives()
        .filter(|(_, each)| has_no_token(&each.symbols))
        .map(|(rule, _)| Winner::Earlier(rule))
        .collect();
    yacc.change_alternatives(|_, each| {
        each.level = each.level.filter(|_| !has_no_token(&each.symbols));
        // Before the end of the input a way out may also have lost to `@end`, which is no way out for the tables.
        let to_culprits = each.losses.iter().filter(|(_, winner)| culprits.contains(winner));
        let open: HashSet<_> = to_culprits.map(|&(next, _)| next).chain([Next::End]).collect();
        each.losses = each.losses.iter().copied().filter(|(next, _)| !open.contains(next)).collect();
    });
}

/// Takes back every default and every precedence.
pub(super) fn open_all(yacc: &mut Yacc) {
    yacc.levels.clear();
    yacc.symbols.iter_mut().for_each(|symbol| symbol.has_level = false);
    yacc.change_alternatives(|_, each| (each.level, each.losses) = Default::default());
}

/// What each token of `cfg` is in Yacc.
fn nexts(yacc: &Yacc, cfg: &Cfg) -> IndexVec<TokenId, Next> {
    let literals = names::literals(yacc);
    let by_literal: HashMap<_, _> = literals.entries().filter_map(|(id, text)| Some((text.as_ref()?, id))).collect();
    let next = |token: &Token| match token.literal.as_ref().and_then(|text| by_literal.get(text)) {
        Some(&id) => Next::Token(id),
        None if matches!(token.source, TokenSource::Error) => Next::Error,
        None => Next::End,
    };
    cfg.tokens.iter().map(next).collect()
}

/// The conflicts that only Yacc has, where `@end` and the end of the input are one token.
fn conflicts_at_end(yacc: &Yacc, cfg: &Cfg, automaton: &Automaton) -> Vec<Conflict> {
    let Some(marker) = cfg.end_marker() else { return Vec::new() };
    let implies_end = |&id: &ProductionId| {
        let (rule, position) = yacc.source(&cfg.productions[id]);
        yacc.symbols[rule].alternatives[position].implies_end
    };
    let mut conflicts = Vec::new();
    for (id, state) in automaton.states.entries() {
        let ends = [TokenId::END, marker];
        let at_end = state.reductions.iter().filter(|it| ends.iter().any(|&end| it.lookahead.contains(end)));
        let reductions: Vec<_> = at_end.map(|it| it.production).collect();
        // One that implies the end stands for that very shift, so it must not give way to it.
        let shifts = ends.iter().any(|&end| automaton.goto(id, Symbol::Token(end)).is_some())
            && !reductions.iter().any(implies_end);
        if usize::from(shifts) + reductions.len() > 1 {
            conflicts.push(Conflict { state: id, token: TokenId::END, shifts, reductions });
        }
    }
    conflicts
}
