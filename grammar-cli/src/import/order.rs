//! Puts alternatives back in Yacc's order where that decides a conflict.
//!
//! Yacc numbers them as they stand in the file, where rules may be mixed. Here each rule is in one piece.

use super::yacc::{Alternative, Role, Spelling, Symbol, SymbolId, Yacc};
use grammar_core::cfg::{self, Cfg, TokenId};
use grammar_core::lr::{Automaton, Reduction};
use itertools::Itertools;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// A rule, and the position of an alternative in it.
type Place = (SymbolId, usize);

/// Moves each alternative behind its earlier rivals, and says whether any had to move.
pub(super) fn restore(yacc: &mut Yacc, cfg: &Cfg, automaton: &Automaton) -> bool {
    let mut moved: HashMap<Place, Place> = HashMap::new();
    for ((_, later), earlier) in rivals(yacc, cfg, automaton) {
        let order = |place: Place| {
            let (rule, position) = moved.get(&place).copied().unwrap_or(place);
            (yacc.rules.iter().position(|&other| other == rule).expect("it was printed"), position)
        };
        let Some((last, _)) = earlier.into_iter().map(order).max().filter(|&last| last > order(later)) else {
            continue;
        };
        let rule = if yacc.symbols[later.0].alternatives.len() == 1 { later.0 } else { split_off(yacc, later) };
        let before = yacc.rules[last];
        yacc.rules.retain(|&other| other != rule);
        let position = yacc.rules.iter().position(|&other| other == before).expect("it is another rule");
        yacc.rules.insert(position + 1, rule);
        moved.insert(later, (rule, 0));
    }
    !moved.is_empty()
}

/// For each alternative in Yacc's order, the earlier ones that are complete together with it where order matters.
fn rivals(yacc: &Yacc, cfg: &Cfg, automaton: &Automaton) -> BTreeMap<((bool, usize), Place), BTreeSet<Place>> {
    let ranked = |reduction: &Reduction| {
        let (rule, position) = yacc.source(&cfg.productions[reduction.production]);
        (yacc.symbols[rule].alternatives[position].rank(), (rule, position))
    };
    let end_marker = cfg.end_marker();
    let claim = |reduction: &Reduction| {
        let mut tokens = reduction.lookahead.clone();
        tokens.union_with(&reduction.banned);
        if end_marker.is_some_and(|marker| tokens.contains(marker)) {
            tokens.insert(TokenId::END);
        }
        tokens
    };
    let mut rivals = BTreeMap::<_, BTreeSet<_>>::new();
    for (id, state) in automaton.states.entries().filter(|(_, state)| state.reductions.len() > 1) {
        // Precedence holds the reductions against the shift in order. Where there is none, the first is the default.
        let matters = |token| match automaton.goto(id, cfg::Symbol::Token(token)) {
            Some(_) => state.removed_shifts.contains(token),
            None => !yacc.is_glr,
        };
        let claims = state.reductions.iter().map(|it| (ranked(it), claim(it))).sorted().collect_vec();
        for ((earlier, a), (later, b)) in claims.iter().tuple_combinations() {
            if a.intersection(b).iter().any(matters) {
                rivals.entry(*later).or_default().insert(earlier.1);
            }
        }
    }
    rivals
}

/// Makes a new rule of an alternative, and leaves a use of that in its place. The conflicts stay the same.
fn split_off(yacc: &mut Yacc, (owner, position): Place) -> SymbolId {
    let (rule, symbol) = (yacc.symbols.next_id(), &mut yacc.symbols[owner]);
    let old = &mut symbol.alternatives[position];
    let preference = std::mem::take(&mut old.preference);
    let stub = Alternative { symbols: vec![rule], preference, number: old.number, ..Alternative::default() };
    let alternatives = vec![std::mem::replace(old, stub)];
    let new = Symbol::new(Spelling::Name(format!("{}_later", symbol.spelling.text())), Role::Nonterminal, symbol.line);
    yacc.symbols.push(Symbol { alternatives, moved_from: Some(owner), ..new })
}
