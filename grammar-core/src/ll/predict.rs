//! What can come next, by one token. These are FIRST and FOLLOW, less what precedence forbids.

use super::{Item, Plan, RoutineId};
use crate::cfg::TokenId;
use crate::index::IndexVec;
use crate::token_set::TokenSet;

/// How some items can begin.
#[derive(Clone)]
pub(super) struct Start {
    /// The tokens that they can start with.
    pub first: TokenSet,
    /// The tokens before which they can be empty.
    pub passes: TokenSet,
}

pub(super) struct Starts {
    pub of: IndexVec<RoutineId, Start>,
}

impl Starts {
    pub fn new(plan: &Plan) -> Self {
        let empty = TokenSet::empty(plan.token_count);
        let mut starts =
            Starts { of: IndexVec::filled(Start { first: empty.clone(), passes: empty }, plan.routines.len()) };
        until_stable(&plan.callees_first(), |id| {
            let mut grew = false;
            for alternative in &plan.routines[id].alternatives {
                let start = starts.of_items(plan, &alternative.items);
                grew |= starts.of[id].first.union_with(&start.first) | starts.of[id].passes.union_with(&start.passes);
            }
            grew
        });
        starts
    }

    pub fn of_items(&self, plan: &Plan, items: &[Item]) -> Start {
        let mut start = Start { first: TokenSet::empty(plan.token_count), passes: TokenSet::full(plan.token_count) };
        for &item in items {
            match item {
                Item::Token(token) => {
                    if start.passes.contains(token) {
                        start.first.insert(token);
                    }
                    start.passes = TokenSet::empty(plan.token_count);
                }
                Item::Call(callee) => {
                    start.first.union_with(&self.of[callee].first.intersection(&start.passes));
                    start.passes.intersect_with(&self.of[callee].passes);
                }
                Item::Forbid(ban) => start.passes.subtract(&plan.bans[ban]),
                Item::Reduce(_) => continue,
            }
            if start.passes.is_empty() {
                break;
            }
        }
        start
    }

    pub fn can_be_empty(&self, plan: &Plan, items: &[Item]) -> bool {
        !self.of_items(plan, items).passes.is_empty()
    }

    /// The tokens that can follow each routine.
    pub fn follows(&self, plan: &Plan) -> IndexVec<RoutineId, TokenSet> {
        let mut follow = IndexVec::<RoutineId, _>::filled(TokenSet::empty(plan.token_count), plan.routines.len());
        plan.entries.iter().for_each(|&entry| _ = follow[entry].insert(TokenId::END));
        let mut inherits = IndexVec::<RoutineId, _>::filled(Vec::new(), plan.routines.len());
        for (id, sites) in plan.returns().entries() {
            for &site in sites {
                let Start { first, passes } = self.of_items(plan, plan.items_from(site));
                follow[id].union_with(&first);
                inherits[id].extend((!passes.is_empty()).then_some((site.routine, passes)));
            }
        }
        until_stable(&plan.callees_first().into_iter().rev().collect::<Vec<_>>(), |id| {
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
pub(super) fn until_stable(order: &[RoutineId], mut update: impl FnMut(RoutineId) -> bool) {
    while order.iter().fold(false, |changed, &id| update(id) | changed) {}
}
