//! Why a grammar has no top-down parser.

use grammar_cfg::cfg::{Cfg, ProductionId, Step, TokenId};
use grammar_cfg::diagnostic::Diagnostic;

/// The most symbols that rewriting may write, and again that following the precedences may.
const REWRITE_BUDGET: usize = 200_000;

/// The most steps that the search for lookahead past one token may take.
const LOOKAHEAD_BUDGET: usize = 200_000;

/// Why a grammar has no top-down program.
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
pub(super) struct Budget {
    pub left: usize,
    error: Diagnostic,
}

impl Budget {
    pub fn rewriting(cfg: &Cfg) -> Self {
        let message = "rewriting this grammar for a top-down parser makes it too large";
        Self::new(cfg, REWRITE_BUDGET, message, "symbols")
    }

    pub fn lookahead(cfg: &Cfg, k: usize) -> Self {
        Self::new(cfg, LOOKAHEAD_BUDGET, &format!("looking {k} tokens ahead in this grammar takes too long"), "steps")
    }

    pub fn new(cfg: &Cfg, left: usize, message: &str, unit: &str) -> Self {
        let error = Diagnostic::error(cfg.rules[cfg.entries[0]].span, message)
            .note(format!("The limit is {left} {unit}."))
            .help("`#![engine(lr)]` needs no rewriting and one token of lookahead");
        Self { left, error }
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Refusal> {
        self.left = self.left.checked_sub(steps).ok_or_else(|| Refusal::Budget(Box::new(self.error.clone())))?;
        Ok(())
    }
}
