//! Finds how each routine chooses: by one token wherever that is enough, and by more only where it is not.

use super::lookahead::{Run, Simulation};
use super::plan::Site;
use super::predict::Starts;
use super::{Budget, Decision, Item, Plan, Refusal, RoutineId, contexts, example, merge};
use crate::cfg::{Cfg, TokenId};
use crate::token_set::TokenSet;

/// The most conflicts that a refusal lists.
pub const MAX_CONFLICTS: usize = 20;

/// Two alternatives of a routine that can both go on with the same tokens.
pub(super) struct Clash {
    pub routine: RoutineId,
    pub lookahead: Vec<TokenId>,
    pub runs: [Run; 2],
    /// Whether knowing the callers cannot tell the two apart.
    is_final: bool,
}

pub(super) fn decide(cfg: &Cfg, mut plan: Plan, k: usize, strong: bool) -> Result<Plan, Refusal> {
    let mut budget = Budget::lookahead(cfg, k);
    let mut clashes = decide_all(&mut plan, k, strong || k == 1, &mut budget)?;
    if !clashes.is_empty() && !clashes.iter().any(|clash| clash.is_final) {
        plan = contexts::split(&plan, clashes.iter().map(|clash| &*clash.lookahead), &mut budget)?;
        clashes = decide_all(&mut plan, k, true, &mut budget)?;
        if clashes.is_empty() {
            merge::merge(&mut plan);
        }
    }
    clashes.retain(|clash| clash.is_final);
    if clashes.is_empty() { Ok(plan) } else { Err(Refusal::Conflicts(example::conflicts(&plan, &clashes))) }
}

/// Decides as strong LL(k) does, where what follows a routine is what follows any call of it.
fn decide_all(plan: &mut Plan, k: usize, is_last_try: bool, budget: &mut Budget) -> Result<Vec<Clash>, Refusal> {
    let starts = Starts::new(plan);
    let follows = starts.follows(plan);
    let mut search = Search {
        simulation: Simulation::new(plan, budget),
        k,
        is_last_try,
        token_count: plan.token_count,
        clashes: Vec::new(),
    };
    let (mut decisions, mut failures) = (Vec::new(), 0);
    for (id, routine) in plan.routines.entries().filter(|(_, routine)| routine.alternatives.len() != 1) {
        let empty = TokenSet::empty(plan.token_count);
        let (mut cases, mut seen, mut shared, mut default) = (Vec::new(), empty.clone(), empty, None);
        for (position, alternative) in routine.alternatives.iter().enumerate() {
            let start = starts.of_items(plan, &alternative.items);
            default = default.or((!start.passes.is_empty()).then_some(position));
            let mut tokens = start.passes.intersection(&follows[id]);
            tokens.union_with(&start.first);
            shared.union_with(&tokens.intersection(&seen));
            seen.union_with(&tokens);
            cases.push((tokens, Decision::Take(position)));
        }
        if !shared.is_empty() {
            let rivals = (0..cases.len()).filter(|&position| cases[position].0.intersects(&shared));
            let runs = rivals
                .map(|alternative| search.simulation.start(Site { routine: id, alternative, position: 0 }))
                .collect();
            match search.cases(id, runs, &mut Vec::new(), Some(&shared)) {
                Ok(deeper) => {
                    cases.iter_mut().for_each(|(tokens, _)| tokens.subtract(&shared));
                    deeper.into_iter().for_each(|(tokens, decision)| add_case(&mut cases, tokens, decision));
                }
                Err(Stop::Conflict) => failures += 1,
                // The conflicts found so far say more than the budget does.
                Err(Stop::Budget(_)) if failures > 0 => failures = MAX_CONFLICTS,
                Err(Stop::Budget(refusal)) => return Err(refusal),
            }
        }
        if failures == MAX_CONFLICTS {
            break;
        }
        // Before a list, the one token that closes it is quicker to test than all that can start an item.
        if let ([(closers, _), (starters, _)], Some(0), true) = (&*cases, default, shared.is_empty())
            && matches!(routine.alternatives[1].items.first(), Some(Item::Call(_)))
            && closers.len() < starters.len()
        {
            default = Some(1);
        }
        cases.retain(|(tokens, _)| !tokens.is_empty());
        decisions.push((id, Decision::Switch { cases, default }));
    }
    let clashes = search.clashes;
    decisions.into_iter().for_each(|(id, decision)| plan.routines[id].decision = decision);
    Ok(clashes)
}

struct Search<'s> {
    simulation: Simulation<'s>,
    k: usize,
    is_last_try: bool,
    token_count: usize,
    clashes: Vec<Clash>,
}

enum Stop {
    Conflict,
    Budget(Refusal),
}

impl Search<'_> {
    /// The cases for the token after `seen`, among `only` if given.
    fn cases(
        &mut self,
        routine: RoutineId,
        runs: Vec<Run>,
        seen: &mut Vec<TokenId>,
        only: Option<&TokenSet>,
    ) -> Result<Vec<(TokenSet, Decision)>, Stop> {
        let mut cases = Vec::new();
        for (token, mut runs) in self.simulation.advance(runs).map_err(Stop::Budget)? {
            if only.is_some_and(|only| !only.contains(token)) {
                continue;
            }
            runs.sort_by_key(|run| (run.has_left, run.returns.len()));
            let first = runs[0].clone();
            seen.push(token);
            let decision = match runs.iter().find(|run| run.choice != first.choice) {
                None => Decision::Take(first.choice),
                Some(rival) if seen.len() == self.k || token == TokenId::END => {
                    let is_final = self.is_last_try || !first.has_left;
                    self.clashes.push(Clash {
                        routine,
                        lookahead: seen.clone(),
                        runs: [first, rival.clone()],
                        is_final,
                    });
                    if is_final {
                        return Err(Stop::Conflict);
                    }
                    Decision::Take(0)
                }
                Some(_) => switch(self.cases(routine, runs, seen, None)?),
            };
            seen.pop();
            let mut tokens = TokenSet::empty(self.token_count);
            tokens.insert(token);
            add_case(&mut cases, tokens, decision);
        }
        Ok(cases)
    }
}

fn switch(cases: Vec<(TokenSet, Decision)>) -> Decision {
    let takes = cases.iter().filter_map(|(tokens, decision)| match decision {
        Decision::Take(position) => Some((tokens.len(), *position)),
        Decision::Switch { .. } => None,
    });
    Decision::Switch { default: takes.max().map(|(_, position)| position), cases }
}

fn add_case(cases: &mut Vec<(TokenSet, Decision)>, tokens: TokenSet, decision: Decision) {
    match cases.iter_mut().find(|case| case.1 == decision) {
        Some(case) => _ = case.0.union_with(&tokens),
        None => cases.push((tokens, decision)),
    }
}
