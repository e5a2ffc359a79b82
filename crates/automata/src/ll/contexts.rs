//! From strong LL(k) to full LL(k): copies each routine for each local right context that matters.
//!
//! The textbook's context is every string of k tokens that can follow a call. Only the strings on which strong
//! LL(k) failed can matter, so a context here is which of their endings can follow.

use super::lookahead::Simulation;
use super::refusal::{Budget, Refusal};
use crate::routines::{Op, Program, RoutineId, Site, merge};
use grammar_cfg::cfg::TokenId;
use std::collections::{BTreeMap, BTreeSet};

/// When an ending can follow a call.
enum Condition {
    Always,
    /// If one of the endings at these positions can follow the caller.
    After(Vec<usize>),
}

pub(super) fn split<'w>(
    general: &Program,
    strings: impl Iterator<Item = &'w [TokenId]>,
    budget: &mut Budget,
) -> Result<Program, Refusal> {
    let endings: BTreeSet<&[TokenId]> =
        strings.flat_map(|string| (0..string.len()).map(|start| &string[start..])).collect();
    let endings: Vec<&[TokenId]> = endings.into_iter().collect();
    let mut simulation = Simulation::new(general, budget);
    let mut conditions = BTreeMap::new();
    for &site in general.returns().iter().flatten() {
        let of_site = endings.iter().map(|ending| condition(&mut simulation, site, ending, &endings));
        conditions.insert(site, of_site.collect::<Result<Vec<_>, _>>()?);
    }

    let (mut program, mut copies) = (general.emptied(), merge::Copies::<(RoutineId, Vec<bool>)>::default());
    let at_end: Vec<bool> = endings.iter().map(|&ending| ending == [TokenId::END]).collect();
    program.entries = general.entries.iter().map(|&entry| copies.of((entry, at_end.clone()))).collect();
    while let Some((original, context)) = copies.get(program.routines.next_id()) {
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
                *callee = copies.of((*callee, conditions[&site].iter().map(holds).collect()));
            }
        }
        program.routines.push(routine);
    }
    Ok(program)
}

fn condition(
    simulation: &mut Simulation,
    site: Site,
    ending: &[TokenId],
    endings: &[&[TokenId]],
) -> Result<Condition, Refusal> {
    let (mut runs, mut rests) = (vec![simulation.start(site)], Vec::new());
    for (taken, &token) in ending.iter().enumerate() {
        let finishes = runs.iter().any(|run| simulation.passes(run).is_some_and(|tokens| tokens.contains(token)));
        rests.extend(endings.binary_search(&&ending[taken..]).ok().filter(|_| finishes));
        runs = simulation.advance(&runs, token, false)?;
    }
    Ok(if runs.is_empty() { Condition::After(rests) } else { Condition::Always })
}
