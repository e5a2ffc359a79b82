//! Top-down plans: the grammar rewritten into routines, and how each chooses its alternative.
//!
//! Actions are symbols. Each production becomes its symbols and then a marker that reduces it, and rewriting
//! carries the markers like any other symbol. So the reductions come in the order of the grammar as written,
//! which is the order of an LR parser's too.

mod contexts;
mod decide;
mod example;
mod factor;
mod left_recursion;
mod lookahead;
mod refusal;
mod resolve;
pub mod tables;

pub use decide::MAX_CONFLICTS;
pub use refusal::{Conflict, ConflictKind, Example, Refusal};

use crate::lr::Automaton;
use crate::routines::{Program, bans};
use grammar_cfg::cfg::Cfg;
use refusal::Budget;

/// How many tokens `descent` and `ll` look ahead, unless a class asks for more.
pub const DEFAULT_LOOKAHEAD: usize = 3;

/// Rewrites `cfg` for the engines `descent` and `ll`, with up to `k` tokens of lookahead. The program accepts just
/// what `automaton` does, where that has conflicts settled.
///
/// # Errors
/// If no such program is found.
pub fn build(cfg: &Cfg, automaton: &Automaton, k: usize) -> Result<Program, Refusal> {
    finish(cfg, automaton, rewrite(cfg)?, k, false)
}

/// Removes left recursion and factors common prefixes. The program has no decisions yet.
///
/// # Errors
/// If left recursion hides behind something that can be empty, or a budget runs out.
pub fn rewrite(cfg: &Cfg) -> Result<Program, Refusal> {
    let (mut program, mut budget) = (Program::as_written(cfg), Budget::rewriting(cfg));
    left_recursion::remove(&mut program, &mut budget)?;
    left_recursion::refuse(&program)?;
    factor::factor(cfg, &mut program, &mut budget)?;
    program.prune();
    Ok(program)
}

/// Checks that `cfg`, with no rewriting, is LL(`k`), or if `strong`, strong LL(`k`).
///
/// # Errors
/// If it is not.
pub fn check(cfg: &Cfg, automaton: &Automaton, k: usize, strong: bool) -> Result<Program, Refusal> {
    let program = Program::as_written(cfg);
    left_recursion::refuse(&program)?;
    finish(cfg, automaton, program, k, strong)
}

fn finish(cfg: &Cfg, automaton: &Automaton, mut program: Program, k: usize, strong: bool) -> Result<Program, Refusal> {
    if automaton.has_resolved() {
        program = resolve::follow(cfg, automaton, &program, &mut Budget::rewriting(cfg))?;
    }
    let mut program = decide::decide(cfg, program, k, strong)?;
    bans::drop_needless(&mut program);
    Ok(program)
}
