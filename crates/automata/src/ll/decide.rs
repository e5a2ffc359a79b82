//! Finds how each routine chooses: by one token wherever that is enough, and by more only where it is not.

use super::lookahead::{Run, Simulation};
use super::refusal::{Budget, Refusal};
use super::{contexts, example};
use crate::routines::{Decision, Op, Program, Routine, RoutineId, Site, merge};
use grammar_cfg::cfg::{Cfg, TokenId};
use grammar_cfg::sort::sort_by_key;
use grammar_cfg::token_set::TokenSet;
use std::collections::BTreeMap;

/// The most conflicts that a refusal lists.
pub const MAX_CONFLICTS: usize = 20;

type Cases = Vec<(TokenSet, Decision)>;

/// Two alternatives of a routine that can both go on with the same tokens.
pub(super) struct Clash {
    pub routine: RoutineId,
    pub lookahead: Vec<TokenId>,
    pub runs: [Run; 2],
    /// Whether knowing the callers cannot tell the two apart.
    is_final: bool,
}

pub(super) fn decide(cfg: &Cfg, mut program: Program, k: usize, strong: bool) -> Result<Program, Refusal> {
    let mut budget = Budget::lookahead(cfg, k);
    let mut clashes = decide_all(&mut program, k, strong || k == 1, &mut budget)?;
    if !clashes.is_empty() && !clashes.iter().any(|clash| clash.is_final) {
        program = contexts::split(&program, clashes.iter().map(|clash| &*clash.lookahead), &mut budget)?;
        clashes = decide_all(&mut program, k, true, &mut budget)?;
        if clashes.is_empty() {
            merge::merge(&mut program);
        }
    }
    clashes.retain(|clash| clash.is_final);
    if clashes.is_empty() { Ok(program) } else { Err(Refusal::Conflicts(example::conflicts(&program, &clashes))) }
}

/// Decides as strong LL(k) does, where what follows a routine is what follows any call of it.
fn decide_all(program: &mut Program, k: usize, is_last_try: bool, budget: &mut Budget) -> Result<Vec<Clash>, Refusal> {
    let (simulation, token_count) = (Simulation::new(program, budget), program.token_count);
    let mut search = Search { simulation, k, is_last_try, token_count, clashes: Vec::new() };
    let (mut decisions, mut failures) = (Vec::new(), 0);
    for (id, routine) in program.routines.entries().filter(|(_, routine)| routine.alternatives.len() != 1) {
        let start = |alternative| search.simulation.start(Site { routine: id, alternative, position: 0 });
        let runs: Vec<Run> = (0..routine.alternatives.len()).map(start).collect();
        let empty = runs.iter().position(|run| search.simulation.passes(run).is_some_and(|tokens| !tokens.is_empty()));
        match search.cases(id, &runs, &mut Vec::new()) {
            Ok(cases) => decisions.push((id, Decision::Switch { default: default(routine, &cases, empty), cases })),
            Err(Stop::Conflict) if failures + 1 < MAX_CONFLICTS => failures += 1,
            Err(Stop::Budget(refusal)) if failures == 0 => return Err(refusal),
            // The conflicts found so far say more than the budget does.
            Err(_) => break,
        }
    }
    let clashes = search.clashes;
    decisions.into_iter().for_each(|(id, decision)| program.routines[id].decision = decision);
    Ok(clashes)
}

/// The alternative to take without a test: as a rule, the one that can be empty.
fn default(routine: &Routine, cases: &Cases, empty: Option<usize>) -> Option<usize> {
    match &**cases {
        // Before a list, the one token that closes it is quicker to test than all that can start an item.
        [(closers, Decision::Take(0)), (starters, Decision::Take(1))]
            if empty == Some(0)
                && matches!(routine.alternatives[1].ops.first(), Some(Op::Call(_)))
                && closers.len() < starters.len() =>
        {
            Some(1)
        }
        _ => empty,
    }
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
    /// The cases for the token after `seen`.
    fn cases(&mut self, routine: RoutineId, runs: &[Run], seen: &mut Vec<TokenId>) -> Result<Cases, Stop> {
        let empty = TokenSet::empty(self.token_count);
        let mut next = BTreeMap::new();
        runs.iter().for_each(|run| {
            self.simulation.add_next_tokens(run, next.entry(run.choice).or_insert_with(|| empty.clone()))
        });
        let (mut any, mut shared) = (empty.clone(), empty.clone());
        for tokens in next.values() {
            shared.union_with(&tokens.intersection(&any));
            any.union_with(tokens);
        }
        next.values_mut().for_each(|tokens| tokens.subtract(&shared));
        let mut cases: Cases = next
            .into_iter()
            .filter(|(_, it)| !it.is_empty())
            .map(|(choice, it)| (it, Decision::Take(choice)))
            .collect();
        for token in shared.iter() {
            let moved = self.simulation.advance(runs, token, true).map_err(Stop::Budget)?;
            seen.push(token);
            let decision = if seen.len() == self.k || token == TokenId::END {
                self.clash(routine, moved, seen)?
            } else {
                switch(self.cases(routine, &moved, seen)?)
            };
            seen.pop();
            let known = cases.iter().position(|case| case.1 == decision).unwrap_or_else(|| {
                cases.push((empty.clone(), decision));
                cases.len() - 1
            });
            cases[known].0.insert(token);
        }
        Ok(cases)
    }

    /// Notes that `runs` of several alternatives have all taken `seen`. Any decision will do until the next try.
    fn clash(&mut self, routine: RoutineId, mut runs: Vec<Run>, seen: &[TokenId]) -> Result<Decision, Stop> {
        sort_by_key(&mut runs, |run| (run.has_left(), run.returns.len()));
        let rival = runs.iter().find(|run| run.choice != runs[0].choice).expect("several alternatives take the token");
        let is_final = self.is_last_try || !runs[0].has_left();
        self.clashes.push(Clash {
            routine,
            lookahead: seen.to_vec(),
            runs: [runs[0].clone(), rival.clone()],
            is_final,
        });
        if is_final { Err(Stop::Conflict) } else { Ok(Decision::Take(0)) }
    }
}

fn switch(cases: Cases) -> Decision {
    let takes = cases.iter().filter_map(|(tokens, decision)| match decision {
        Decision::Take(position) => Some((tokens.len(), *position)),
        Decision::Switch { .. } => None,
    });
    Decision::Switch { default: takes.max().map(|(_, position)| position), cases }
}
