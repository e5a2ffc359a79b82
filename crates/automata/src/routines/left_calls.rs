//! The calls that come before any token, among which left recursion is a cycle.

use super::predict::Starts;
use super::{Alternative, Op, Program, Routine, RoutineId};
use grammar_cfg::{Collect, Id, IndexVec, ProductionId, graph};

/// For each routine, those that it can call before it has read a token, each with the alternative that does.
pub(crate) fn left_calls<'p>(
    program: &'p Program,
    starts: &Starts,
) -> IndexVec<RoutineId, Vec<(RoutineId, &'p Alternative)>> {
    let of_routine = |routine: &'p Routine| {
        let mut calls = Vec::new();
        for alternative in &routine.alternatives {
            for &op in &alternative.ops {
                match op {
                    Op::Token(_) => break,
                    Op::Call(callee) => calls.push((callee, alternative)),
                    Op::Reduce(_) | Op::Forbid(_) => {}
                }
                if matches!(op, Op::Call(callee) if starts.of[callee].passes.is_empty()) {
                    break;
                }
            }
        }
        calls
    };
    program.routines.iter().map(of_routine).collect()
}

pub(crate) fn edges(calls: &[Vec<(RoutineId, &Alternative)>]) -> Vec<Vec<usize>> {
    calls.iter().map_vec(|calls| calls.iter().map_vec(|(callee, _)| callee.index()))
}

/// The productions by which some routine can call itself without reading a token, if one can.
pub(crate) fn find_cycle(program: &Program) -> Option<Vec<ProductionId>> {
    let calls = left_calls(program, &Starts::new(program));
    let edges = edges(&calls);
    let component = graph::components(&edges);
    let first = graph::on_cycle(&edges, &component).iter().position(|&is_on| is_on)?;
    let (mut path, mut at) = (Vec::new(), RoutineId::new(first));
    loop {
        if let Some(start) = path.iter().position(|&(routine, _)| routine == at) {
            let mut cycle = path[start..].iter().map_vec(|&(_, origin)| origin);
            cycle.dedup();
            return Some(cycle);
        }
        let stays = calls[at].iter().find(|(callee, _)| component[callee.index()] == component[first]);
        let &(callee, alternative) = stays.expect("a routine on a cycle calls another on it");
        path.push((at, alternative.origin));
        at = callee;
    }
}
