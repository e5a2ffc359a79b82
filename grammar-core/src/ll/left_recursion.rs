//! Removes left recursion, direct or not, by Foster's method.
//!
//! Among rules that start with each other, a goal `A` first reads some `X` by an alternative that starts
//! otherwise. Then the routine `A/X`, "finish `A`, given an `X`", climbs from `X` to a rule that starts with it,
//! and so on, and may stop when it has an `A`. For one rule alone that is the familiar loop.

use super::predict::Starts;
use super::{Alternative, Budget, Item, Plan, Refusal, Routine, RoutineId};
use crate::cfg::Symbol;
use crate::graph;
use crate::index::{Id, IndexVec};
use crate::sort::sort;

pub(super) fn remove(plan: &mut Plan, budget: &mut Budget) -> Result<(), Refusal> {
    let leaders = |routine: &Routine| routine.alternatives.iter().filter_map(leader).map(Id::index).collect();
    let edges: Vec<Vec<usize>> = plan.routines.iter().map(leaders).collect();
    let components = graph::components(&edges);
    let on_cycle = graph::on_cycle(&edges, &components);
    let component = |id: RoutineId| components[id.index()];

    let mut is_goal = IndexVec::<RoutineId, _>::filled(false, plan.routines.len());
    plan.entries.iter().for_each(|&entry| is_goal[entry] = true);
    for (id, sites) in plan.returns().entries() {
        is_goal[id] |= sites.iter().any(|site| site.position > 1 || component(site.routine) != component(id));
    }
    for members in graph::leaves_first(&components).chunk_by(|&a, &b| components[a] == components[b]) {
        if on_cycle[members[0]] {
            let mut members: Vec<RoutineId> = members.iter().copied().map(Id::new).collect();
            sort(&mut members);
            rewrite_cycle(plan, &members, &is_goal, budget)?;
        }
    }
    plan.prune();
    Ok(())
}

fn leader(alternative: &Alternative) -> Option<RoutineId> {
    if let Some(&Item::Call(callee)) = alternative.items.first() { Some(callee) } else { None }
}

fn rewrite_cycle(
    plan: &mut Plan,
    members: &[RoutineId],
    is_goal: &IndexVec<RoutineId, bool>,
    budget: &mut Budget,
) -> Result<(), Refusal> {
    // Each is by position in `members`: the routines for the other alternatives, and the steps from one to another.
    let (mut heads, mut climbs) = (Vec::new(), Vec::new());
    for (to, &member) in members.iter().enumerate() {
        let mut others = Vec::new();
        for alternative in std::mem::take(&mut plan.routines[member].alternatives) {
            match leader(&alternative).and_then(|callee| members.binary_search(&callee).ok()) {
                Some(from) => climbs.push((from, to, alternative)),
                None => others.push(alternative),
            }
        }
        if let Some(origin) = others.first().map(|alternative| alternative.origin) {
            let head = Routine::new(Vec::new(), plan.routines[member].output, others);
            heads.push((to, plan.routines.push(head), origin));
        }
    }
    for (position, &goal) in members.iter().enumerate().filter(|&(_, &member)| is_goal[member]) {
        let (output, first_tail) = (plan.routines[goal].output, plan.routines.len());
        let tail = |member: usize| RoutineId::new(first_tail + member);
        for &member in members {
            let given = vec![Symbol::Rule(plan.routines[member].output)];
            plan.routines.push(Routine::new(given, output, Vec::new()));
        }
        for (from, to, climb) in &climbs {
            budget.spend(climb.items.len())?;
            let items = climb.items[1..].iter().copied().chain([Item::Call(tail(*to))]).collect();
            plan.routines[tail(*from)].alternatives.push(Alternative { items, origin: climb.origin });
        }
        let stop = Alternative { items: Vec::new(), origin: heads[0].2 };
        plan.routines[tail(position)].alternatives.push(stop);
        let start =
            |&(member, head, origin)| Alternative { items: vec![Item::Call(head), Item::Call(tail(member))], origin };
        plan.routines[goal].alternatives = heads.iter().map(start).collect();
    }
    Ok(())
}

/// For each routine, those that it can call before it has read a token, each with the alternative that does.
pub(super) fn left_calls<'p>(
    plan: &'p Plan,
    starts: &Starts,
) -> IndexVec<RoutineId, Vec<(RoutineId, &'p Alternative)>> {
    let of_routine = |routine: &'p Routine| {
        let mut calls = Vec::new();
        for alternative in &routine.alternatives {
            for &item in &alternative.items {
                match item {
                    Item::Token(_) => break,
                    Item::Call(callee) => calls.push((callee, alternative)),
                    Item::Reduce(_) | Item::Forbid(_) => {}
                }
                if matches!(item, Item::Call(callee) if starts.of[callee].passes.is_empty()) {
                    break;
                }
            }
        }
        calls
    };
    plan.routines.iter().map(of_routine).collect()
}

pub(super) fn edges(calls: &[Vec<(RoutineId, &Alternative)>]) -> Vec<Vec<usize>> {
    calls.iter().map(|calls| calls.iter().map(|(callee, _)| callee.index()).collect()).collect()
}

/// Fails if some routine can call itself without reading a token.
pub(super) fn refuse(plan: &Plan) -> Result<(), Refusal> {
    let calls = left_calls(plan, &Starts::new(plan));
    let edges = edges(&calls);
    let component = graph::components(&edges);
    let Some(first) = graph::on_cycle(&edges, &component).iter().position(|&is_on| is_on) else { return Ok(()) };
    let (mut path, mut at) = (Vec::new(), RoutineId::new(first));
    loop {
        if let Some(start) = path.iter().position(|&(routine, _)| routine == at) {
            let mut cycle: Vec<_> = path[start..].iter().map(|&(_, origin)| origin).collect();
            cycle.dedup();
            return Err(Refusal::LeftRecursion(cycle));
        }
        let stays = calls[at].iter().find(|(callee, _)| component[callee.index()] == component[first]);
        let &(callee, alternative) = stays.expect("a routine on a cycle calls another on it");
        path.push((at, alternative.origin));
        at = callee;
    }
}
