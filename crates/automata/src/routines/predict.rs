//! What can come next, by one token. These are FIRST and FOLLOW, less what precedence forbids.

use super::{Op, Program, RoutineId};
use grammar_cfg::{Collect, IndexVec, TokenId, TokenSet};

/// How some ops can begin.
#[derive(Clone)]
pub(crate) struct Start {
    /// The tokens that they can start with.
    pub first: TokenSet,
    /// The tokens before which they can be empty.
    pub passes: TokenSet,
}

pub(crate) struct Starts {
    pub of: IndexVec<RoutineId, Start>,
}

impl Starts {
    pub fn new(program: &Program) -> Self {
        let empty = TokenSet::empty();
        let mut starts =
            Starts { of: IndexVec::filled(Start { first: empty.clone(), passes: empty }, program.routines.len()) };
        until_stable(&program.callees_first(), &mut |id| {
            let mut grew = false;
            for alternative in &program.routines[id].alternatives {
                let start = starts.of_ops(program, &alternative.ops);
                grew |= starts.of[id].first.union_with(&start.first) | starts.of[id].passes.union_with(&start.passes);
            }
            grew
        });
        starts
    }

    pub fn of_ops(&self, program: &Program, ops: &[Op]) -> Start {
        if let [Op::Token(token), ..] = *ops {
            return Start { first: TokenSet::only(token), passes: TokenSet::empty() };
        }
        let mut start = Start { first: TokenSet::empty(), passes: TokenSet::full(program.token_count) };
        for &op in ops {
            match op {
                Op::Token(token) => {
                    if start.passes.contains(token) {
                        start.first.insert(token);
                    }
                    start.passes = TokenSet::empty();
                }
                Op::Call(callee) => {
                    start.first.union_with(&self.of[callee].first.intersection(&start.passes));
                    start.passes.intersect_with(&self.of[callee].passes);
                }
                Op::Forbid(ban) => start.passes.subtract(&program.bans[ban]),
                Op::Reduce(_) => continue,
            }
            if start.passes.is_empty() {
                break;
            }
        }
        start
    }

    pub fn can_be_empty(&self, program: &Program, ops: &[Op]) -> bool {
        !self.of_ops(program, ops).passes.is_empty()
    }

    /// The tokens that can follow each routine.
    pub fn follows(&self, program: &Program) -> IndexVec<RoutineId, TokenSet> {
        let mut follow = IndexVec::<RoutineId, _>::filled(TokenSet::empty(), program.routines.len());
        program.entries.iter().for_each(|&entry| _ = follow[entry].insert(TokenId::END));
        let mut inherits = IndexVec::<RoutineId, _>::filled(Vec::new(), program.routines.len());
        for (id, sites) in program.returns().entries() {
            for &site in sites {
                let Start { first, passes } = self.of_ops(program, program.ops_from(site));
                follow[id].union_with(&first);
                inherits[id].extend((!passes.is_empty()).then_some((site.routine, passes)));
            }
        }
        until_stable(&program.callees_first().into_iter().rev().collect_vec(), &mut |id| {
            let mut grew = false;
            for (caller, passes) in &inherits[id] {
                let inherited = follow[*caller].intersection(passes);
                grew |= follow[id].union_with(&inherited);
            }
            grew
        });
        follow
    }
}

/// Calls `update` on each routine in turn, until a whole round changes nothing.
pub(crate) fn until_stable(order: &[RoutineId], update: &mut dyn FnMut(RoutineId) -> bool) {
    while order.iter().fold(false, |changed, &id| update(id) | changed) {}
}
