//! Makes a program obey `precedence` and `#[greedy]`, by running it against the LR automaton at build time.
//!
//! A program reduces in the order that the automaton does, so the automaton's state is known at every op once it is
//! known where the routine starts. Each routine is copied for each such state. An alternative that needs a
//! shift that was removed goes, and a reduction that was removed before some tokens forbids them. Copies that come
//! out alike are merged again. What is left of an expression rule is one loop for each level of precedence, which
//! is precedence climbing, and it has the automaton's meaning by construction.

use crate::lr::{Automaton, StateId};
use crate::routines::predict::until_stable;
use crate::routines::{Alternative, Op, Program, Routine, RoutineId, merge};
use grammar_cfg::{Budget, Cfg, Collect, IndexVec, Interner, Symbol, TooLarge};

pub(super) fn follow(
    cfg: &Cfg,
    automaton: &Automaton,
    general: &Program,
    budget: &mut Budget,
) -> Result<Program, TooLarge> {
    let goto = |state, symbol| automaton.goto(state, symbol).expect("a program reads only viable prefixes");
    let (mut routines, mut bans) = (IndexVec::default(), Interner::default());
    let mut copies = Interner::<RoutineId, (RoutineId, StateId)>::default();
    let entries =
        general.entries.iter().zip(&automaton.starts).map_vec(|(&entry, &start)| copies.intern((entry, start)));
    while let Some(&(original, base)) = copies.get(routines.len()) {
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
                        *callee = copies.intern((*callee, states[states.len() - 1]));
                        Symbol::Rule(*output)
                    }
                    Op::Reduce(production) => {
                        if let Some(banned) = state.banned(*production) {
                            ops.push(Op::Forbid(bans.intern(banned.clone())));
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
        routines.push(Routine::new(routine.inputs.clone(), routine.output, alternatives));
    }
    let mut program = Program { routines, entries, bans: bans.into_keys(), token_count: general.token_count };
    drop_dead_ends(&mut program);
    merge::merge(&mut program);
    Ok(program)
}

/// Drops the alternatives that call a routine with no way through.
fn drop_dead_ends(program: &mut Program) {
    let mut finishes = IndexVec::<RoutineId, _>::filled(false, program.routines.len());
    until_stable(&program.callees_first(), &mut |id| {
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
