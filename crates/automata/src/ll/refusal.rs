//! Why a grammar has no top-down parser.

use grammar_cfg::{Diagnostic, ProductionId, Step, TokenId};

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
    /// The productions to blame. If only one can be empty, it is the second.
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
