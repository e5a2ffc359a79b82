//! Drops the tests for forbidden tokens that can never fail.

use super::merge;
use super::predict::until_stable;
use super::program::{Op, Program, RoutineId};
use grammar_cfg::index::IndexVec;
use grammar_cfg::token_set::TokenSet;

/// Drops each test for tokens that an earlier decision would have taken. Little but `nonassoc` is left.
pub(crate) fn drop_needless(program: &mut Program) {
    if program.bans.is_empty() {
        return;
    }
    let (count, mut routines) = (program.token_count, std::mem::take(&mut program.routines));
    let order = Program { routines: routines.clone(), ..program.emptied() }.callees_first();
    // The tokens that can be next when each routine returns.
    let mut exits = IndexVec::<RoutineId, _>::filled(TokenSet::empty(count), routines.len());
    let step = |exits: &IndexVec<RoutineId, TokenSet>, next: &mut TokenSet, op| match op {
        Op::Token(_) => *next = TokenSet::full(count),
        Op::Call(callee) => next.clone_from(&exits[callee]),
        Op::Forbid(ban) => next.subtract(&program.bans[ban]),
        Op::Reduce(_) => {}
    };
    until_stable(&order, |id| {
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
    program.routines = routines;
    merge::merge(program);
}
