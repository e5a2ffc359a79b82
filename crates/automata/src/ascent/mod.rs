//! Turns an LR automaton into routines, so that it can be emitted as code: recursive ascent.
//!
//! `jobs` follows the top of the parser's stack at build time, by the `moves` of each state. That alone serves small
//! grammars best. For the others, `corners` turns more of the stack into calls, and `parts` leaves the rest to the tables.

mod corners;
mod jobs;
mod moves;
mod parts;

pub use parts::write as write_parts;

use crate::lr::{self, Automaton};
use crate::routines::{Program, bans, left_calls, merge};
use grammar_cfg::{Budget, Cfg};
use moves::Moves;

/// The most states of an automaton that is emitted as code.
pub const MAX_CODE_STATES: usize = 1500;

/// The most ops that its routines may have, once those that are alike are merged.
pub const MAX_CODE_OPS: usize = 2500;

/// The most that they may have for each state, if the tables are at hand for forks or parts. A grammar that needs more
/// is far from deterministic, and its code would be large and seldom run.
pub const MAX_OPS_BY_STATE: usize = 8;

/// The most steps that finding the routines may take, for each op that they may have.
const WORK_BY_OP: usize = 24;

/// Why an automaton is better left as tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unfit {
    /// It has more than [`MAX_CODE_STATES`].
    States,
    /// Its routines would have this many ops, which is more than they may.
    Ops(usize),
    /// Too much of its stack stays undecided for the routines to be finite and few.
    Shape,
    /// Its tables could reduce for ever, so routines cannot hand over to them.
    Loops,
}

/// The most ops of routines with forks or parts.
pub fn max_ops_with_detours(automaton: &Automaton) -> usize {
    MAX_CODE_OPS.min(automaton.states.len() * MAX_OPS_BY_STATE)
}

/// Routines that parse all that `automaton` does. They decide each conflict by a [`Fork`](crate::routines::Decision::Fork).
pub fn build(cfg: &Cfg, automaton: &Automaton) -> Result<Program, Unfit> {
    let forks = !automaton.conflicts.is_empty();
    check(cfg, automaton, forks)?;
    let max_ops = if forks { max_ops_with_detours(automaton) } else { MAX_CODE_OPS };
    let (program, _) = jobs::run(cfg, &Moves::new(cfg, automaton), Budget(max_ops * WORK_BY_OP)).ok_or(Unfit::Shape)?;
    let program = finish(program)?;
    if program.size() <= max_ops { Ok(program) } else { Err(Unfit::Ops(program.size())) }
}

/// The same in at most `max_ops`, with [`Part`](crate::routines::Part)s for what is undecided, or least often run.
pub fn build_in_parts(cfg: &Cfg, automaton: &Automaton, max_ops: usize) -> Result<Program, Unfit> {
    check(cfg, automaton, true)?;
    let budget = Budget(max_ops * WORK_BY_OP);
    let (whole, handovers) = jobs::run(cfg, &Moves::with_corners(cfg, automaton), budget).ok_or(Unfit::Shape)?;
    let mut program = finish(whole.clone())?;
    let (size, mut allowance) = (program.size(), max_ops);
    if size > max_ops {
        let ranking = parts::Ranking::new(&whole);
        // Parts have a size too, and keep their callers from being merged.
        while program.size() > max_ops && allowance > 0 {
            program = finish(ranking.cut(&whole, &handovers, allowance))?;
            allowance = allowance * 15 / 16;
        }
        // With so little as code, the routines would only hand on to the tables.
        if program.size() > max_ops || program.size() < max_ops / 4 {
            return Err(Unfit::Ops(size));
        }
    }
    Ok(program)
}

fn check(cfg: &Cfg, automaton: &Automaton, needs_tables: bool) -> Result<(), Unfit> {
    if automaton.states.len() > MAX_CODE_STATES {
        return Err(Unfit::States);
    }
    if needs_tables && lr::loops_are_possible(cfg) { Err(Unfit::Loops) } else { Ok(()) }
}

fn finish(mut program: Program) -> Result<Program, Unfit> {
    // A default reduction could go round for ever before a wrong token.
    if left_calls::find_cycle(&program).is_some() {
        return Err(Unfit::Shape);
    }
    bans::drop_needless(&mut program);
    merge::merge(&mut program);
    Ok(program)
}
