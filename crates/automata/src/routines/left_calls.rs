//! The calls that come before any token, among which left recursion is a cycle.

use super::predict::Starts;
use super::{Alternative, Op, Program, RoutineId};
use grammar_cfg::{Collect, Id, ProductionId, graph};

/// For each routine, the numbers of those that it can call before it has read a token.
pub(crate) fn edges(program: &Program, starts: &Starts) -> Vec<Vec<usize>> {
    program.routines.iter().map_vec(|routine| routine.alternatives.iter().map_vec(|it| left_calls(it, starts)).concat())
}

fn left_calls(alternative: &Alternative, starts: &Starts) -> Vec<usize> {
    let mut callees = Vec::new();
    for &op in &alternative.ops {
        match op {
            Op::Token(_) => break,
            Op::Call(callee) if starts.of[callee].passes.is_empty() => return [callees, vec![callee.index()]].concat(),
            Op::Call(callee) => callees.push(callee.index()),
            Op::Reduce(_) | Op::Forbid(_) => {}
        }
    }
    callees
}

/// The productions by which some routine can call itself without reading a token, if one can.
pub(crate) fn find_cycle(program: &Program) -> Option<Vec<ProductionId>> {
    let starts = Starts::new(program);
    let edges = edges(program, &starts);
    let component = graph::components(&edges);
    let first = graph::on_cycle(&edges, &component).iter().position(|&is_on| is_on)?;
    let (mut path, mut at) = (Vec::new(), first);
    loop {
        if let Some(start) = path.iter().position(|&(routine, _)| routine == at) {
            let mut cycle = path[start..].iter().map_vec(|&(_, origin)| origin);
            cycle.dedup();
            return Some(cycle);
        }
        let stays = |callee: &usize| component[*callee] == component[first];
        let step = |it: &Alternative| Some((left_calls(it, &starts).into_iter().find(stays)?, it.origin));
        let step = program.routines[RoutineId::new(at)].alternatives.iter().find_map(step);
        let (callee, origin) = step.expect("a routine on a cycle calls another on it");
        path.push((at, origin));
        at = callee;
    }
}
