//! Merges the routines that behave alike.

use super::{Op, Program, RoutineId};
use grammar_cfg::{Collect, IndexVec, Set, graph};

/// Merges the routines that differ only in which of such routines they call, as Moore minimises an automaton.
/// Gives the new number of each.
pub(crate) fn merge(program: &mut Program) -> IndexVec<RoutineId, RoutineId> {
    let mut shapes = Set::default();
    let blocks = program.routines.iter().map_vec(|routine| {
        let without_callee = |&op: &Op| if let Op::Call(_) = op { Op::Call(RoutineId(0)) } else { op };
        let shape = routine.alternatives.iter().map_vec(|alternative| alternative.ops.iter().map_vec(without_callee));
        shapes.intern((shape, &routine.inputs, routine.output, &routine.decision)) as u32
    });
    let blocks =
        graph::refine(&program.call_graph(), blocks, usize::MAX).expect("each round but the last splits a block");
    program.renumber(&blocks.iter().map(|&block| Some(RoutineId(block))).collect());
    blocks.into_iter().map(RoutineId).collect()
}
