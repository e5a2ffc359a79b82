//! Whether a token is sure to be taken at some point of a program, whatever has called it.

use super::{Decision, Op, Program, RoutineId, Site};
use grammar_cfg::{IndexVec, TokenId};

/// Answers that for a program that looks one token ahead.
pub struct Standing<'p> {
    program: &'p Program,
    returns: IndexVec<RoutineId, Vec<Site>>,
}

impl<'p> Standing<'p> {
    /// Finds where each routine returns to.
    pub fn new(program: &'p Program) -> Self {
        Self { program, returns: program.returns() }
    }

    /// Whether `token` is taken if it is next when `routine` starts, in every parse that gets there.
    pub fn is_sure(&self, routine: RoutineId, token: TokenId) -> bool {
        if let Some(is_taken) = self.run(&[Op::Call(routine)], token) {
            return is_taken;
        }
        let (mut is_seen, mut pending) = (IndexVec::filled(false, self.program.routines.len()), vec![routine]);
        while let Some(left) = pending.pop() {
            if std::mem::replace(&mut is_seen[left], true) {
                continue;
            } else if token != TokenId::END && self.program.entries.contains(&left) {
                return false;
            }
            for &site in &self.returns[left] {
                match self.run(self.program.ops_from(site), token) {
                    Some(false) => return false,
                    Some(true) => {}
                    None => pending.push(site.routine),
                }
            }
        }
        true
    }

    /// Whether `ops` take `token` or refuse it. They may also end before either.
    fn run(&self, ops: &[Op], token: TokenId) -> Option<bool> {
        let mut pending = vec![ops];
        while let Some(ops) = pending.pop() {
            let Some((&op, rest)) = ops.split_first() else { continue };
            pending.push(rest);
            match op {
                Op::Token(wanted) => return Some(wanted == token),
                Op::Forbid(ban) if self.program.bans[ban].contains(token) => return Some(false),
                Op::Call(callee) => match self.program.routines[callee].decision.before(token) {
                    Some(&Decision::Take(taken)) => {
                        pending.push(&self.program.routines[callee].alternatives[taken].ops)
                    }
                    _ => return Some(false),
                },
                Op::Forbid(_) | Op::Reduce(_) => {}
            }
        }
        None
    }
}
