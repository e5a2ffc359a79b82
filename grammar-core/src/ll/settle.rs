//! Makes a plan obey `precedence` and `#[greedy]`, by running it against the LR automaton at build time.
//!
//! A plan reduces in the order that the automaton does, so the automaton's state is known at every item once it is
//! known where the routine starts. Each routine is copied for each such state. An alternative that needs a
//! shift that was removed goes, and a reduction that was removed before some tokens forbids them. Copies that come
//! out alike are merged again. What is left of an expression rule is one loop for each level of precedence, which
//! is precedence climbing, and it has the automaton's meaning by construction.

use super::predict::until_stable;
use super::{Alternative, BanId, Budget, Item, Plan, Refusal, Routine, RoutineId, merge};
use crate::cfg::{Cfg, Symbol};
use crate::index::IndexVec;
use crate::lr::{Automaton, StateId};
use crate::token_set::TokenSet;
use std::collections::BTreeMap;

pub(super) fn follow(cfg: &Cfg, automaton: &Automaton, general: &Plan, budget: &mut Budget) -> Result<Plan, Refusal> {
    let goto = |state, symbol| automaton.goto(state, symbol).expect("a plan reads only viable prefixes");
    let (mut plan, mut copies, mut bans) =
        (general.emptied(), merge::Copies::<(RoutineId, StateId)>::default(), BTreeMap::<&TokenSet, BanId>::new());
    plan.entries =
        general.entries.iter().zip(&automaton.starts).map(|(&entry, &start)| copies.of((entry, start))).collect();
    while let Some((original, base)) = copies.get(plan.routines.next_id()) {
        let routine = &general.routines[original];
        let mut start = vec![base];
        routine.inputs.iter().for_each(|&symbol| start.push(goto(start[start.len() - 1], symbol)));
        let mut alternatives = Vec::new();
        'alternatives: for alternative in &routine.alternatives {
            budget.spend(alternative.items.len())?;
            let (mut states, mut items) = (start.clone(), Vec::new());
            for &(mut item) in &alternative.items {
                let state = &automaton.states[states[states.len() - 1]];
                let symbol = match &mut item {
                    Item::Token(token) if state.removed_shifts.contains(*token) => continue 'alternatives,
                    Item::Token(token) => Symbol::Token(*token),
                    Item::Call(callee) => {
                        let Routine { inputs, output, .. } = &general.routines[*callee];
                        states.truncate(states.len() - inputs.len());
                        *callee = copies.of((*callee, states[states.len() - 1]));
                        Symbol::Rule(*output)
                    }
                    Item::Reduce(production) => {
                        let reduction = state.reductions.iter().find(|reduction| reduction.production == *production);
                        if let Some(banned) = reduction.map(|it| &it.banned).filter(|banned| !banned.is_empty()) {
                            items.push(Item::Forbid(
                                *bans.entry(banned).or_insert_with(|| plan.bans.push(banned.clone())),
                            ));
                        }
                        states.truncate(states.len() - cfg.productions[*production].symbols.len());
                        Symbol::Rule(cfg.productions[*production].rule)
                    }
                    Item::Forbid(_) => continue,
                };
                states.push(goto(states[states.len() - 1], symbol));
                items.push(item);
            }
            alternatives.push(Alternative { items, origin: alternative.origin });
        }
        plan.routines.push(Routine::new(routine.inputs.clone(), routine.output, alternatives));
    }
    drop_dead_ends(&mut plan);
    merge::merge(&mut plan);
    Ok(plan)
}

/// Drops the alternatives that call a routine with no way through.
fn drop_dead_ends(plan: &mut Plan) {
    let mut finishes = IndexVec::<RoutineId, _>::filled(false, plan.routines.len());
    until_stable(&plan.callees_first(), |id| {
        let is_new =
            !finishes[id] && plan.routines[id].alternatives.iter().any(|it| it.calls().all(|callee| finishes[callee]));
        finishes[id] |= is_new;
        is_new
    });
    for routine in plan.routines.iter_mut() {
        routine.alternatives.retain(|alternative| alternative.calls().all(|callee| finishes[callee]));
    }
    plan.prune();
}

/// Drops each test for tokens that an earlier decision would have taken. Little but `nonassoc` is left.
pub(super) fn drop_needless_bans(plan: &mut Plan) {
    if plan.bans.is_empty() {
        return;
    }
    let (count, mut routines) = (plan.token_count, std::mem::take(&mut plan.routines));
    let order = Plan { routines: routines.clone(), ..plan.emptied() }.callees_first();
    // The tokens that can be next when each routine returns.
    let mut exits = IndexVec::<RoutineId, _>::filled(TokenSet::empty(count), routines.len());
    let step = |exits: &IndexVec<RoutineId, TokenSet>, next: &mut TokenSet, item| match item {
        Item::Token(_) => *next = TokenSet::full(count),
        Item::Call(callee) => next.clone_from(&exits[callee]),
        Item::Forbid(ban) => next.subtract(&plan.bans[ban]),
        Item::Reduce(_) => {}
    };
    until_stable(&order, |id| {
        let mut grew = false;
        for (position, alternative) in routines[id].alternatives.iter().enumerate() {
            let mut next = routines[id].decision.tokens_for(position, count);
            alternative.items.iter().for_each(|&item| step(&exits, &mut next, item));
            grew |= exits[id].union_with(&next);
        }
        grew
    });
    for routine in routines.iter_mut() {
        for (position, alternative) in routine.alternatives.iter_mut().enumerate() {
            let mut next = routine.decision.tokens_for(position, count);
            alternative.items.retain(|&item| {
                let is_needed = !matches!(item, Item::Forbid(ban) if !next.intersects(&plan.bans[ban]));
                step(&exits, &mut next, item);
                is_needed
            });
        }
    }
    plan.routines = routines;
    merge::merge(plan);
}
