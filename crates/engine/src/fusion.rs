//! Chooses the sites at which the lexer is fused into the parser.
//!
//! Fusing pays where a first byte decides the token. So it starts at the entries, and follows the alternatives that
//! start with such a token, nearest first, for as long as its budget lasts.

use grammar_automata::routines::{Op, Program, RoutineId};
use grammar_cfg::{Collect, IndexVec, TokenSet};
use grammar_lexer::scanner::{MAX_FUSED_SITES, Scanners};

/// Whether each alternative of each routine is fused. A decision is if any of its alternatives is.
pub fn fused_sites(program: &Program, scanners: &Scanners) -> IndexVec<RoutineId, Vec<bool>> {
    let mut fused: IndexVec<RoutineId, _> =
        program.routines.iter().map_vec(|it| vec![scanners.is_all_fused; it.alternatives.len()]).into();
    let mut simple = TokenSet::empty();
    scanners.contexts.iter().for_each(|context| _ = simple.union_with(&context.simple));
    let (mut reached, mut next, mut budget) = (program.entries.clone(), 0, MAX_FUSED_SITES);
    while let Some(&id) = reached.get(next) {
        let routine = &program.routines[id];
        for (position, alternative) in routine.alternatives.iter().enumerate() {
            let sites = alternative.ops.iter().filter(|op| matches!(op, Op::Token(_))).count();
            let is_simple = !matches!(*alternative.ops, [Op::Token(first), ..] if !simple.contains(first));
            if is_simple && sites <= budget {
                (fused[id][position], budget) = (true, budget - sites);
                for callee in alternative.calls() {
                    reached.extend((!reached.contains(&callee)).then_some(callee));
                }
            }
        }
        next += 1;
    }
    fused
}
