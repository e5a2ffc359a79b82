//! What routines can do for the sentence that an input starts with.

use crate::compiled::Compiled;
use crate::plan::Form;
use grammar_automata::routines::{Decision, Op, Program, RoutineId};
use grammar_cfg::{Cfg, Collect, IndexVec, TokenId, TokenSet};

/// How the routines of one entry end.
pub struct Ending {
    /// Whether they never look at the token after a sentence, so that they fail only where there is none.
    pub is_closed: bool,
    /// Some tokens, among which are all that could go on with a sentence.
    pub continuations: TokenSet,
}

impl Compiled {
    /// One for each entry. There are none if routines could stop before a token that can stand, as they may where they
    /// look further ahead, or could read a sentence otherwise than before the end of input.
    pub fn endings(&self, form: &Form) -> Option<Vec<Ending>> {
        let (Form::Descent(program) | Form::Ascent(program)) = form else { return None };
        let cfg = &self.choice.cfg;
        let is_fit = self.choice.automaton.conflicts.is_empty()
            && !cfg.productions.iter().any(|production| production.yields_before.contains(&TokenId::END))
            && !program.routines.iter().any(|routine| routine.decision.looks_further());
        let nullable = is_fit.then(|| nullable(program))?;
        Some(program.entries.iter().map_vec(|&entry| ending(cfg, program, &nullable, entry)))
    }
}

/// Whether each routine may take no token. A part is taken to.
fn nullable(program: &Program) -> IndexVec<RoutineId, bool> {
    let mut nullable: IndexVec<RoutineId, bool> = program.routines.iter().map(|it| it.part().is_some()).collect();
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (id, routine) in program.routines.entries() {
            if !nullable[id]
                && routine.alternatives.iter().any(|it| it.ops.iter().all(|&op| may_be_empty(&nullable, op)))
            {
                (nullable[id], has_changed) = (true, true);
            }
        }
    }
    nullable
}

fn may_be_empty(nullable: &IndexVec<RoutineId, bool>, op: Op) -> bool {
    match op {
        Op::Token(_) => false,
        Op::Call(callee) => nullable[callee],
        Op::Reduce(_) | Op::Forbid(_) => true,
    }
}

/// Visits the routines after which a sentence of `entry` may be over.
fn ending(cfg: &Cfg, program: &Program, nullable: &IndexVec<RoutineId, bool>, entry: RoutineId) -> Ending {
    let mut ending = Ending { is_closed: !nullable[entry], continuations: TokenSet::empty() };
    let (mut pending, mut is_seen) = (vec![entry], IndexVec::filled(false, program.routines.len()));
    while let Some(id) = pending.pop() {
        let routine = &program.routines[id];
        if std::mem::replace(&mut is_seen[id], true) {
            continue;
        }
        if nullable[id] && !matches!(routine.decision, Decision::Take(_)) {
            ending.is_closed = false;
            ending.continuations.union_with(&match &routine.decision {
                Decision::Switch { default: Some(default), .. }
                    if may_take_a_token(routine.alternatives[*default].ops.as_slice()) =>
                {
                    TokenSet::full(cfg.tokens.len())
                }
                Decision::Switch { .. } => routine.decision.tested_tokens(),
                _ => TokenSet::full(cfg.tokens.len()),
            });
        }
        for alternative in &routine.alternatives {
            for &op in alternative.ops.iter().rev() {
                match op {
                    Op::Call(callee) => pending.push(callee),
                    Op::Forbid(_) => ending.is_closed = false,
                    Op::Token(_) | Op::Reduce(_) => {}
                }
                if !may_be_empty(nullable, op) {
                    break;
                }
            }
        }
    }
    ending
}

fn may_take_a_token(ops: &[Op]) -> bool {
    ops.iter().any(|op| matches!(op, Op::Token(_) | Op::Call(_)))
}
