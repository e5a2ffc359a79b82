//! Chooses the sites at which the lexer is fused into the parser.
//!
//! Fusing pays where a first byte decides the token. So it starts at the entries, and follows the alternatives that
//! start with such a token, nearest first, for as long as its budget lasts.

use grammar_automata::routines::{Op, Program, RoutineId};
use grammar_cfg::{Cfg, Collect, IndexVec, TokenSet};
use grammar_lexer::scanner::Scanners;

/// The most sites that are fused where not all are. That is enough for the values of JSON, or for arithmetic.
pub const FUSED_CORE: usize = 16;

/// Which sites of a program are fused.
pub struct Fusion {
    /// By routine and alternative. A decision is fused if any of its alternatives is.
    pub is_fused: IndexVec<RoutineId, Vec<bool>>,
    /// Whether small routines are worth copying into the loops that call them.
    pub may_copy: bool,
}

impl Fusion {
    /// A `skeleton` is the second copy of a parser, which runs no actions, and so is kept smaller.
    pub fn new(cfg: &Cfg, program: &Program, scanners: &Scanners, is_skeleton: bool) -> Self {
        // A site of a guided lexer has more to do than skip blanks.
        let is_cheap = scanners.is_small && !cfg.is_guided();
        let mut is_fused: IndexVec<RoutineId, _> =
            program.routines.iter().map_vec(|it| vec![is_cheap && !is_skeleton; it.alternatives.len()]).into();
        fuse_core(program, scanners, if is_cheap || !is_skeleton { FUSED_CORE } else { 0 }, &mut is_fused);
        let is_lean = !is_cheap && (is_skeleton || cfg.is_guided() && !scanners.is_small);
        Self { may_copy: !is_lean || !is_fused.concat().contains(&false), is_fused }
    }
}

fn fuse_core(program: &Program, scanners: &Scanners, mut budget: usize, is_fused: &mut IndexVec<RoutineId, Vec<bool>>) {
    let mut simple = TokenSet::empty();
    scanners.contexts.iter().for_each(|context| _ = simple.union_with(&context.simple));
    let (mut reached, mut next) = (program.entries.clone(), 0);
    while let Some(&id) = reached.get(next) {
        for (position, alternative) in program.routines[id].alternatives.iter().enumerate() {
            let sites = alternative.ops.iter().filter(|op| matches!(op, Op::Token(_))).count();
            let is_simple = !matches!(*alternative.ops, [Op::Token(first), ..] if !simple.contains(first));
            if is_simple && sites <= budget {
                (is_fused[id][position], budget) = (true, budget - sites);
                for callee in alternative.calls() {
                    reached.extend((!reached.contains(&callee)).then_some(callee));
                }
            }
        }
        next += 1;
    }
}
