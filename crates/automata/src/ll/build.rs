//! The passes that make a top-down parser, in order.

use super::decide::{self, LOOKAHEAD_BUDGET};
use super::{Refusal, factor, left_recursion, resolve};
use crate::lr::Automaton;
use crate::routines::{Program, bans, left_calls};
use grammar_cfg::{Budget, Cfg, Diagnostic, TooLarge};

/// The most symbols that rewriting may write, and again that following the precedences may.
const REWRITE_BUDGET: usize = 200_000;

/// How many tokens `descent` and `ll` look ahead, unless a class asks for more.
pub const DEFAULT_LOOKAHEAD: usize = 3;

/// Rewrites `cfg` for the engines `descent` and `ll`, with up to `k` tokens of lookahead. The program accepts just
/// what `automaton` does, where that has conflicts resolved.
pub fn build(cfg: &Cfg, automaton: &Automaton, k: usize) -> Result<Program, Refusal> {
    finish(cfg, automaton, rewrite(cfg)?, k, false)
}

/// Removes left recursion and factors common prefixes. The program has no decisions yet.
///
/// # Errors
/// If left recursion hides behind something that can be empty, or a budget runs out.
pub fn rewrite(cfg: &Cfg) -> Result<Program, Refusal> {
    let (mut program, mut budget) = (Program::as_written(cfg), Budget(REWRITE_BUDGET));
    left_recursion::remove(&mut program, &mut budget).map_err(|TooLarge| too_large(cfg))?;
    refuse_left_recursion(&program)?;
    factor::factor(cfg, &mut program, &mut budget).map_err(|TooLarge| too_large(cfg))?;
    program.prune();
    Ok(program)
}

/// Checks that `cfg`, with no rewriting, is LL(`k`), or if `strong`, strong LL(`k`).
pub fn check(cfg: &Cfg, automaton: &Automaton, k: usize, strong: bool) -> Result<Program, Refusal> {
    let program = Program::as_written(cfg);
    refuse_left_recursion(&program)?;
    finish(cfg, automaton, program, k, strong)
}

fn finish(cfg: &Cfg, automaton: &Automaton, mut program: Program, k: usize, strong: bool) -> Result<Program, Refusal> {
    if automaton.has_resolved() {
        let budget = &mut Budget(REWRITE_BUDGET);
        program = resolve::follow(cfg, automaton, &program, budget).map_err(|TooLarge| too_large(cfg))?;
    }
    let conflicts = decide::decide(&mut program, k, strong).map_err(|TooLarge| {
        over_budget(cfg, &format!("looking {k} tokens ahead in this grammar takes too long"), LOOKAHEAD_BUDGET, "steps")
    })?;
    if !conflicts.is_empty() {
        return Err(Refusal::Conflicts(conflicts));
    }
    bans::drop_needless(&mut program);
    Ok(program)
}

/// Fails if some routine can call itself without reading a token.
fn refuse_left_recursion(program: &Program) -> Result<(), Refusal> {
    left_calls::find_cycle(program).map_or(Ok(()), |cycle| Err(Refusal::LeftRecursion(cycle)))
}

fn too_large(cfg: &Cfg) -> Refusal {
    over_budget(cfg, "rewriting this grammar for a top-down parser makes it too large", REWRITE_BUDGET, "symbols")
}

fn over_budget(cfg: &Cfg, message: &str, limit: usize, unit: &str) -> Refusal {
    let error = Diagnostic::error(cfg.rules[cfg.entries[0]].span, message)
        .note(format!("The limit is {limit} {unit}."))
        .help("`#![engine(lr)]` needs no rewriting and one token of lookahead");
    Refusal::Budget(Box::new(error))
}
