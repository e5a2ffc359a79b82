//! Drops the tests for forbidden tokens that can never fail.

use super::predict::until_stable;
use super::{Op, Program, Routine, RoutineId, merge};
use grammar_cfg::{IndexVec, TokenSet};

/// Drops each test for tokens that an earlier decision would have taken. Little but `nonassoc` is left.
pub(crate) fn drop_needless(program: &mut Program) {
    if program.bans.is_empty() {
        return;
    }
    let (count, order) = (program.token_count, program.callees_first());
    let routines = &mut program.routines;
    // The tokens that can be next when each routine returns.
    let first_exits =
        |routine: &Routine| if routine.part().is_some() { TokenSet::full(count) } else { TokenSet::empty() };
    let mut exits: IndexVec<RoutineId, _> = routines.iter().map(first_exits).collect();
    let step = |exits: &IndexVec<RoutineId, TokenSet>, next: &mut TokenSet, op| match op {
        Op::Token(_) => *next = TokenSet::full(count),
        Op::Call(callee) => next.clone_from(&exits[callee]),
        Op::Forbid(ban) => next.subtract(&program.bans[ban]),
        Op::Reduce(_) => {}
    };
    until_stable(&order, &mut |id| {
        let mut grew = false;
        for (position, alternative) in routines[id].alternatives.iter().enumerate() {
            let mut next = routines[id].decision.tokens_for(position, count);
            alternative.ops.iter().for_each(|&op| step(&exits, &mut next, op));
            grew |= exits[id].union_with(&next);
        }
        grew
    });
    for routine in routines.iter_mut() {
        for (position, alternative) in routine.alternatives.iter_mut().enumerate() {
            let mut next = routine.decision.tokens_for(position, count);
            alternative.ops.retain(|&op| {
                let is_needed = !matches!(op, Op::Forbid(ban) if !next.intersects(&program.bans[ban]));
                step(&exits, &mut next, op);
                is_needed
            });
        }
    }
    merge::merge(program);
}
