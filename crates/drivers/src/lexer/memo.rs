//! Remembers where the DFA ran in vain, which keeps the longest match linear.
//!
//! This is Reps, "Maximal-munch tokenization in linear time" (1998), but only at checkpoints, and only after a run
//! that went well past its token. Ordinary text never touches it.

use crate::token::Token;
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::TokenKind;
use grammar_tables::lexer::DfaState;

/// The bytes between checkpoints. A run in vain repeats at most about twice this much of an earlier one.
pub(super) const SPACING: usize = 8;

/// The end of a list of checkpoints.
const NO_LINK: usize = usize::MAX;

/// A state of the DFA at a byte of the text.
#[derive(Clone, Copy)]
pub(crate) struct Point {
    pub state: DfaState,
    pub position: usize,
}

impl Point {
    #[inline]
    pub fn passes_checkpoint(self, before: Point) -> bool {
        self.position / SPACING != before.position / SPACING
    }
}

/// The longest match of a token that has a guard or is contextual.
#[derive(Clone, Copy)]
pub(super) struct Guarded {
    pub kind: TokenKind,
    pub end: usize,
    pub holds: bool,
}

/// What a lexer has learnt about one text. At first it allocates nothing.
#[derive(Default)]
pub struct Memo {
    /// No checkpoint lies past this byte.
    horizon: usize,
    /// The furthest byte at which a run has stopped, of those that went past their token.
    pub(crate) reach: usize,
    /// The last opener that has matched, whether or not it was closed.
    pub(crate) opener: Option<Token>,
    /// For each stretch of `SPACING` bytes, the first of its checkpoints.
    heads: Vec<usize>,
    checkpoints: Vec<Checkpoint>,
    failures: Vec<Failure>,
    guarded: Vec<Guarded>,
    /// Room that each run borrows.
    pub(super) scratch: Vec<Guarded>,
}

/// A point from which no token wins.
struct Checkpoint {
    state: DfaState,
    failure: usize,
    /// The next checkpoint at the same byte.
    link: usize,
}

/// How a run in vain ended.
struct Failure {
    stop: Point,
    /// Its matches in `Memo::guarded`. One that fails its guard still cancels the token's shorter matches.
    guarded: Range<usize>,
}

impl Memo {
    /// Whether an earlier run went in vain past `position`, so that a run from there must consult the memo.
    #[inline(always)]
    pub fn covers(&self, position: usize) -> bool {
        position < self.horizon
    }

    /// If no token wins from the checkpoint `point` on: where the DFA stops, and that run's guarded matches.
    pub(super) fn recall(&self, point: Point) -> Option<(Point, &[Guarded])> {
        let mut checkpoint = self.checkpoints.get(*self.heads.get(point.position / SPACING)?)?;
        while checkpoint.state != point.state {
            checkpoint = self.checkpoints.get(checkpoint.link)?;
        }
        let failure = &self.failures[checkpoint.failure];
        Some((failure.stop, &self.guarded[failure.guarded.clone()]))
    }

    pub(super) fn add_failure(&mut self, stop: Point, guarded: &[Guarded]) {
        let first = self.guarded.len();
        self.guarded.extend_from_slice(guarded);
        self.failures.push(Failure { stop, guarded: first..self.guarded.len() });
    }

    /// Notes that `point` leads to the failure added last.
    pub(super) fn add_checkpoint(&mut self, point: Point) {
        let stretch = point.position / SPACING;
        if self.heads.len() <= stretch {
            self.heads.resize(stretch + 1, NO_LINK);
        }
        let link = core::mem::replace(&mut self.heads[stretch], self.checkpoints.len());
        self.checkpoints.push(Checkpoint { state: point.state, failure: self.failures.len() - 1, link });
        self.horizon = self.horizon.max(point.position);
    }
}
