//! Removes left recursion, direct or not, by Foster's method.
//!
//! Among rules that start with each other, a goal `A` first reads some `X` by an alternative that starts
//! otherwise. Then the routine `A/X`, "finish `A`, given an `X`", climbs from `X` to a rule that starts with it,
//! and so on, and may stop when it has an `A`. For one rule alone that is the familiar loop.

use crate::routines::{Alternative, Op, Program, Routine, RoutineId};
use grammar_cfg::{Budget, Collect, Id, IndexVec, Symbol, TooLarge, graph};

pub(super) fn remove(program: &mut Program, budget: &mut Budget) -> Result<(), TooLarge> {
    let leaders = |routine: &Routine| routine.alternatives.iter().filter_map(leader).map_vec(Id::index);
    let edges = program.routines.iter().map_vec(leaders);
    let components = graph::components(&edges);
    let component = |id: RoutineId| components[id.index()];

    let mut is_goal = IndexVec::<RoutineId, _>::filled(false, program.routines.len());
    program.entries.iter().for_each(|&entry| is_goal[entry] = true);
    for (id, sites) in program.returns().entries() {
        is_goal[id] |= sites.iter().any(|site| site.position > 1 || component(site.routine) != component(id));
    }
    for members in graph::cycles(&edges, &components) {
        rewrite_cycle(program, &members.into_iter().map_vec(RoutineId::new), &is_goal, budget)?;
    }
    program.prune();
    Ok(())
}

fn leader(alternative: &Alternative) -> Option<RoutineId> {
    if let Some(&Op::Call(callee)) = alternative.ops.first() { Some(callee) } else { None }
}

fn rewrite_cycle(
    program: &mut Program,
    members: &[RoutineId],
    is_goal: &IndexVec<RoutineId, bool>,
    budget: &mut Budget,
) -> Result<(), TooLarge> {
    // Each is by position in `members`: the routines for the other alternatives, and the steps from one to another.
    let (mut heads, mut climbs) = (Vec::new(), Vec::new());
    for (to, &member) in members.iter().enumerate() {
        let mut others = Vec::new();
        for alternative in std::mem::take(&mut program.routines[member].alternatives) {
            match leader(&alternative).and_then(|callee| members.binary_search(&callee).ok()) {
                Some(from) => climbs.push((from, to, alternative)),
                None => others.push(alternative),
            }
        }
        if let Some(origin) = others.first().map(|alternative| alternative.origin) {
            let head = Routine::new(Vec::new(), program.routines[member].output, others);
            heads.push((to, program.routines.push(head), origin));
        }
    }
    for (position, &goal) in members.iter().enumerate().filter(|&(_, &member)| is_goal[member]) {
        let (output, first_tail) = (program.routines[goal].output, program.routines.len());
        let tail = |member: usize| RoutineId::new(first_tail + member);
        for &member in members {
            let given = vec![Symbol::Rule(program.routines[member].output)];
            program.routines.push(Routine::new(given, output, Vec::new()));
        }
        for (from, to, climb) in &climbs {
            budget.spend(climb.ops.len())?;
            let ops = [&climb.ops[1..], &[Op::Call(tail(*to))]].concat();
            program.routines[tail(*from)].alternatives.push(Alternative { ops, origin: climb.origin });
        }
        let stop = Alternative { ops: Vec::new(), origin: heads[0].2 };
        program.routines[tail(position)].alternatives.push(stop);
        let start = |&(member, head, origin)| Alternative { ops: vec![Op::Call(head), Op::Call(tail(member))], origin };
        program.routines[goal].alternatives = heads.iter().map_vec(start);
    }
    Ok(())
}
