//! From strong LL(k) to full LL(k): copies each routine for each local right context that matters.
//!
//! The textbook's context is every string of k tokens that can follow a call. Only the strings on which strong
//! LL(k) failed can matter, so a context here is which of their endings can follow.

use super::lookahead::{Overlap, Simulation};
use crate::routines::{Op, Program, RoutineId, Site};
use grammar_cfg::{Budget, Collect, IndexVec, Interner, Map, TokenId, TooLarge, sorted_set};

/// When an ending can follow a call.
enum Condition {
    Always,
    /// If one of the endings at these positions can follow the caller.
    After(Vec<usize>),
}

pub(super) fn split(general: &Program, overlaps: &[Overlap], budget: &mut Budget) -> Result<Program, TooLarge> {
    let mut endings = Vec::new();
    for Overlap { lookahead, .. } in overlaps {
        endings.append(&mut (0..lookahead.len()).map_vec(|start| &lookahead[start..]));
    }
    let endings = sorted_set(endings);
    let mut simulation = Simulation::new(general, budget);
    let mut conditions = Map::default();
    for site in general.returns().concat() {
        let of_site = conditions.or_insert(site, Vec::new());
        for ending in &endings {
            of_site.push(condition(&mut simulation, site, ending, &endings)?);
        }
    }

    let (mut routines, mut copies) = (IndexVec::default(), Interner::<RoutineId, (RoutineId, Vec<bool>)>::default());
    let at_end = endings.iter().map_vec(|&ending| ending == [TokenId::END]);
    let entries = general.entries.iter().map_vec(|&entry| copies.intern((entry, at_end.clone())));
    while let Some((original, context)) = copies.get(routines.len()).cloned() {
        let mut routine = general.routines[original].clone();
        for (alternative, ops) in routine.alternatives.iter_mut().map(|it| &mut it.ops).enumerate() {
            for (position, op) in ops.iter_mut().enumerate() {
                let Op::Call(callee) = op else { continue };
                simulation.budget.spend(1 + endings.len() / 8)?;
                let holds = |condition: &Condition| match condition {
                    Condition::Always => true,
                    Condition::After(rests) => rests.iter().any(|&rest| context[rest]),
                };
                let site = Site { routine: original, alternative, position: position + 1 };
                let conditions = conditions.get(&site).expect("each call has its conditions");
                *callee = copies.intern((*callee, conditions.iter().map_vec(holds)));
            }
        }
        routines.push(routine);
    }
    Ok(Program { routines, entries, bans: general.bans.clone(), token_count: general.token_count })
}

fn condition(
    simulation: &mut Simulation,
    site: Site,
    ending: &[TokenId],
    endings: &[&[TokenId]],
) -> Result<Condition, TooLarge> {
    let (mut runs, mut rests) = (vec![simulation.start(site)], Vec::new());
    for (taken, &token) in ending.iter().enumerate() {
        let finishes = runs.iter().any(|run| simulation.passes(run).is_some_and(|tokens| tokens.contains(token)));
        rests.extend(endings.binary_search(&&ending[taken..]).ok().filter(|_| finishes));
        runs = simulation.advance(&runs, token, false)?;
    }
    Ok(if runs.is_empty() { Condition::After(rests) } else { Condition::Always })
}
