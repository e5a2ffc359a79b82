//! Makes a program obey `precedence` and `#[greedy]`, by running it against the LR automaton at build time.
//!
//! A program reduces in the order that the automaton does, so the automaton's state is known at every op once it is
//! known where the routine starts. Each routine is copied for each such state. An alternative that needs a
//! shift that was removed goes, and a reduction that was removed before some tokens forbids them. Copies that come
//! out alike are merged again. What is left of an expression rule is one loop for each level of precedence, which
//! is precedence climbing, and it has the automaton's meaning by construction.

use super::refusal::{Budget, Refusal};
use crate::lr::{Automaton, StateId};
use crate::routines::predict::until_stable;
use crate::routines::{Alternative, BanId, Op, Program, Routine, RoutineId, merge};
use grammar_cfg::cfg::{Cfg, Symbol};
use grammar_cfg::index::IndexVec;
use grammar_cfg::token_set::TokenSet;
use std::collections::BTreeMap;

pub(super) fn follow(
    cfg: &Cfg,
    automaton: &Automaton,
    general: &Program,
    budget: &mut Budget,
) -> Result<Program, Refusal> {
    let goto = |state, symbol| automaton.goto(state, symbol).expect("a plan reads only viable prefixes");
    let (mut program, mut copies, mut bans) =
        (general.emptied(), merge::Copies::<(RoutineId, StateId)>::default(), BTreeMap::<&TokenSet, BanId>::new());
    program.entries =
        general.entries.iter().zip(&automaton.starts).map(|(&entry, &start)| copies.of((entry, start))).collect();
    while let Some((original, base)) = copies.get(program.routines.next_id()) {
        let routine = &general.routines[original];
        let mut start = vec![base];
        routine.inputs.iter().for_each(|&symbol| start.push(goto(start[start.len() - 1], symbol)));
        let mut alternatives = Vec::new();
        'alternatives: for alternative in &routine.alternatives {
            budget.spend(alternative.ops.len())?;
            let (mut states, mut ops) = (start.clone(), Vec::new());
            for &(mut op) in &alternative.ops {
                let state = &automaton.states[states[states.len() - 1]];
                let symbol = match &mut op {
                    Op::Token(token) if state.removed_shifts.contains(*token) => continue 'alternatives,
                    Op::Token(token) => Symbol::Token(*token),
                    Op::Call(callee) => {
                        let Routine { inputs, output, .. } = &general.routines[*callee];
                        states.truncate(states.len() - inputs.len());
                        *callee = copies.of((*callee, states[states.len() - 1]));
                        Symbol::Rule(*output)
                    }
                    Op::Reduce(production) => {
                        let reduction = state.reductions.iter().find(|reduction| reduction.production == *production);
                        if let Some(banned) = reduction.map(|it| &it.banned).filter(|banned| !banned.is_empty()) {
                            ops.push(Op::Forbid(
                                *bans.entry(banned).or_insert_with(|| program.bans.push(banned.clone())),
                            ));
                        }
                        states.truncate(states.len() - cfg.productions[*production].symbols.len());
                        Symbol::Rule(cfg.productions[*production].rule)
                    }
                    Op::Forbid(_) => continue,
                };
                states.push(goto(states[states.len() - 1], symbol));
                ops.push(op);
            }
            alternatives.push(Alternative { ops, origin: alternative.origin });
        }
        program.routines.push(Routine::new(routine.inputs.clone(), routine.output, alternatives));
    }
    drop_dead_ends(&mut program);
    merge::merge(&mut program);
    Ok(program)
}

/// Drops the alternatives that call a routine with no way through.
fn drop_dead_ends(program: &mut Program) {
    let mut finishes = IndexVec::<RoutineId, _>::filled(false, program.routines.len());
    until_stable(&program.callees_first(), |id| {
        let is_new = !finishes[id]
            && program.routines[id].alternatives.iter().any(|it| it.calls().all(|callee| finishes[callee]));
        finishes[id] |= is_new;
        is_new
    });
    for routine in program.routines.iter_mut() {
        routine.alternatives.retain(|alternative| alternative.calls().all(|callee| finishes[callee]));
    }
    program.prune();
}
