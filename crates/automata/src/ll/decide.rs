//! Finds how each routine chooses: by one token wherever that is enough, and by more only where it is not.

use super::lookahead::{Overlap, Run, Simulation};
use super::{Conflict, contexts, example};
use crate::routines::{Decision, Op, Program, Routine, RoutineId, Site, merge};
use grammar_cfg::{Budget, Collect, Map, TokenId, TokenSet, TooLarge, sort_by_key};

/// The most conflicts that a refusal lists.
pub const MAX_CONFLICTS: usize = 20;

/// The most steps that the search for lookahead past one token may take.
pub(super) const LOOKAHEAD_BUDGET: usize = 200_000;

type Cases = Vec<(TokenSet, Decision)>;

/// Gives each routine its decision, or else gives the conflicts.
pub(super) fn decide(program: &mut Program, k: usize, strong: bool) -> Result<Vec<Conflict>, TooLarge> {
    let budget = &mut Budget(LOOKAHEAD_BUDGET);
    let mut overlaps = decide_all(program, k, strong || k == 1, budget)?;
    if !overlaps.is_empty() && !overlaps.iter().any(|overlap| overlap.is_final) {
        *program = contexts::split(program, &overlaps, budget)?;
        overlaps = decide_all(program, k, true, budget)?;
        if overlaps.is_empty() {
            merge::merge(program);
        }
    }
    overlaps.retain(|overlap| overlap.is_final);
    Ok(if overlaps.is_empty() { Vec::new() } else { example::conflicts(program, &overlaps) })
}

/// Decides as strong LL(k) does, where what follows a routine is what follows any call of it.
fn decide_all(
    program: &mut Program,
    k: usize,
    is_last_try: bool,
    budget: &mut Budget,
) -> Result<Vec<Overlap>, TooLarge> {
    let simulation = Simulation::new(program, budget);
    let mut search = Search { simulation, k, is_last_try, overlaps: Vec::new() };
    let (mut decisions, mut failures) = (Vec::new(), 0);
    for (id, routine) in program.routines.entries().filter(|(_, routine)| routine.alternatives.len() != 1) {
        let start = |alternative| search.simulation.start(Site { routine: id, alternative, position: 0 });
        let runs = (0..routine.alternatives.len()).map_vec(start);
        let empty = runs.iter().position(|run| search.simulation.passes(run).is_some_and(|tokens| !tokens.is_empty()));
        match search.cases(id, &runs, &mut Vec::new()) {
            Ok(cases) => decisions.push((id, Decision::Switch { default: default(routine, &cases, empty), cases })),
            Err(Stop::Conflict) if failures + 1 < MAX_CONFLICTS => failures += 1,
            Err(Stop::Budget) if failures == 0 => return Err(TooLarge),
            // The conflicts found so far say more than the budget does.
            Err(_) => break,
        }
    }
    let overlaps = search.overlaps;
    decisions.into_iter().for_each(|(id, decision)| program.routines[id].decision = decision);
    Ok(overlaps)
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
    overlaps: Vec<Overlap>,
}

enum Stop {
    Conflict,
    Budget,
}

impl Search<'_> {
    /// The cases for the token after `seen`.
    fn cases(&mut self, routine: RoutineId, runs: &[Run], seen: &mut Vec<TokenId>) -> Result<Cases, Stop> {
        let empty = TokenSet::empty();
        let mut next = Map::default();
        for run in runs {
            self.simulation.add_next_tokens(run, next.or_insert_with(run.choice, || empty.clone()));
        }
        let (mut any, mut shared, mut cases) = (empty.clone(), empty.clone(), Cases::new());
        for (&choice, tokens) in next.sorted() {
            shared.union_with(&tokens.intersection(&any));
            any.union_with(tokens);
            cases.push((tokens.clone(), Decision::Take(choice)));
        }
        cases.iter_mut().for_each(|(tokens, _)| tokens.subtract(&shared));
        cases.retain(|(tokens, _)| !tokens.is_empty());
        for token in shared.iter() {
            let moved = self.simulation.advance(runs, token, true).map_err(|TooLarge| Stop::Budget)?;
            seen.push(token);
            let decision = if seen.len() == self.k || token == TokenId::END {
                self.overlap(routine, moved, seen)?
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
    fn overlap(&mut self, routine: RoutineId, mut runs: Vec<Run>, seen: &[TokenId]) -> Result<Decision, Stop> {
        sort_by_key(&mut runs, |run| (run.has_left(), run.returns.len()));
        let other = runs.iter().find(|run| run.choice != runs[0].choice).expect("several alternatives take the token");
        let is_final = self.is_last_try || !runs[0].has_left();
        let runs = [runs[0].clone(), other.clone()];
        self.overlaps.push(Overlap { routine, lookahead: seen.to_vec(), runs, is_final });
        if is_final { Err(Stop::Conflict) } else { Ok(Decision::Take(0)) }
    }
}

fn switch(cases: Cases) -> Decision {
    let takes = cases.iter().filter_map(|(tokens, decision)| match decision {
        Decision::Take(position) => Some((tokens.len(), *position)),
        _ => None,
    });
    Decision::Switch { default: takes.max().map(|(_, position)| position), cases }
}
