//! Top-down plans: the grammar rewritten into routines, and how each chooses its alternative.
//!
//! Actions are symbols. Each production becomes its symbols and then a marker that reduces it, and rewriting
//! carries the markers like any other symbol. So the reductions come in the order of the grammar as written,
//! which is the order of an LR parser's too.

mod arms;
mod ascent;
mod compact;
mod contexts;
mod decide;
mod example;
mod factor;
mod layout;
mod left_recursion;
mod lookahead;
mod merge;
mod plan;
mod predict;
mod settle;
mod tables;

pub use ascent::{MAX_CODE_STATES, ascent};
pub use compact::{alike_productions, compact};
pub use decide::MAX_CONFLICTS;
pub use layout::{Arm, Block, Code, Function, List, Recursion, functions};
pub use plan::{Alternative, BanId, Decision, Item, Plan, Routine, RoutineId};

use crate::cfg::{Cfg, ProductionId, Step, TokenId};
use crate::diagnostic::Diagnostic;
use crate::lr::Automaton;

/// How many tokens `descent` and `ll` look ahead, unless a class asks for more.
pub const DEFAULT_LOOKAHEAD: usize = 3;

/// The most symbols that rewriting may write, and again that following the precedences may.
pub const REWRITE_BUDGET: usize = 200_000;

/// The most steps that the search for lookahead past one token may take.
pub const LOOKAHEAD_BUDGET: usize = 200_000;

/// Rewrites `cfg` for the engines `descent` and `ll`, with up to `k` tokens of lookahead. The plan accepts just
/// what `automaton` does, where that has conflicts settled.
///
/// # Errors
/// If no such plan is found.
pub fn plan(cfg: &Cfg, automaton: &Automaton, k: usize) -> Result<Plan, Refusal> {
    finish(cfg, automaton, rewrite(cfg)?, k, false)
}

/// Removes left recursion and factors common prefixes. The plan has no decisions yet.
///
/// # Errors
/// If left recursion hides behind something that can be empty, or a budget runs out.
pub fn rewrite(cfg: &Cfg) -> Result<Plan, Refusal> {
    let (mut plan, mut budget) = (Plan::as_written(cfg), Budget::rewriting(cfg));
    left_recursion::remove(&mut plan, &mut budget)?;
    left_recursion::refuse(&plan)?;
    factor::factor(cfg, &mut plan, &mut budget)?;
    plan.prune();
    Ok(plan)
}

/// Checks that `cfg`, with no rewriting, is LL(`k`), or if `strong`, strong LL(`k`).
///
/// # Errors
/// If it is not.
pub fn check(cfg: &Cfg, automaton: &Automaton, k: usize, strong: bool) -> Result<Plan, Refusal> {
    let plan = Plan::as_written(cfg);
    left_recursion::refuse(&plan)?;
    finish(cfg, automaton, plan, k, strong)
}

fn finish(cfg: &Cfg, automaton: &Automaton, mut plan: Plan, k: usize, strong: bool) -> Result<Plan, Refusal> {
    if automaton.has_settled() {
        plan = settle::follow(cfg, automaton, &plan, &mut Budget::rewriting(cfg))?;
    }
    let mut plan = decide::decide(cfg, plan, k, strong)?;
    settle::drop_needless_bans(&mut plan);
    Ok(plan)
}

/// Why a grammar has no top-down plan.
#[derive(Clone, Debug)]
pub enum Refusal {
    /// Some choices cannot be made. At most the first twenty are listed.
    Conflicts(Vec<Conflict>),
    /// Each of these productions can start with the rule of the next, and the last with that of the first.
    LeftRecursion(Vec<ProductionId>),
    /// A budget ran out.
    Budget(Box<Diagnostic>),
}

/// A choice between two alternatives that the lookahead does not decide.
#[derive(Clone, Debug)]
pub struct Conflict {
    /// How the two meet.
    pub kind: ConflictKind,
    /// Tokens that can come next with either: `k` of them, or fewer and then the end of the input.
    pub lookahead: Vec<TokenId>,
    /// The productions at fault. If only one can be empty, it is the second.
    pub productions: [ProductionId; 2],
    /// A sentence through each. They share their start, unless the grammar is LL(k) and only not strong.
    pub examples: [Example; 2],
}

/// The three ways for a choice to fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConflictKind {
    /// Both alternatives can start with the token.
    StartAlike,
    /// Both can be empty.
    BothEmpty,
    /// One can start with a token that can follow the other, which can be empty.
    StartsLikeWhatFollows,
}

/// A derivation of a whole sentence, which may go against a precedence.
#[derive(Clone, Debug)]
pub struct Example {
    /// Children first. The leaves are tokens.
    pub steps: Vec<Step>,
    /// How many tokens come before the choice.
    pub point: usize,
}

/// The steps that are left, and the refusal for when they run out.
struct Budget {
    left: usize,
    error: Diagnostic,
}

impl Budget {
    fn rewriting(cfg: &Cfg) -> Self {
        let message = "rewriting this grammar for a top-down parser makes it too large";
        Self::new(cfg, REWRITE_BUDGET, message, "symbols")
    }

    fn lookahead(cfg: &Cfg, k: usize) -> Self {
        Self::new(cfg, LOOKAHEAD_BUDGET, &format!("looking {k} tokens ahead in this grammar takes too long"), "steps")
    }

    fn new(cfg: &Cfg, left: usize, message: &str, unit: &str) -> Self {
        let error = Diagnostic::error(cfg.rules[cfg.entries[0]].place, message)
            .note(format!("The limit is {left} {unit}."))
            .help("`#![engine(lr)]` needs no rewriting and one token of lookahead");
        Self { left, error }
    }

    fn spend(&mut self, steps: usize) -> Result<(), Refusal> {
        self.left = self.left.checked_sub(steps).ok_or_else(|| Refusal::Budget(Box::new(self.error.clone())))?;
        Ok(())
    }
}
