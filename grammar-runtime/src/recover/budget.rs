//! How much work the searches for repairs may do. A step is about one look-up in the tables.

use super::progress::Progress;
use crate::cold::sentence::Sentence;

/// The savings that a parse starts with, for each token of its input.
const FIRST_STEPS_BY_TOKEN: usize = 2_000;

/// The steps that each token adds to the savings as the parse passes it.
const STEPS_EARNED_BY_TOKEN: usize = 32;

/// The most steps that can be saved up.
const MOST_STEPS: usize = 2_000_000;

/// The most of the savings that one search may use, so that a hopeless one leaves some for the next.
const STEPS_FOR_ONE_SEARCH: usize = 500_000;

/// The steps that any search may use, savings or not, for each token of the grammar: enough for an edit or two.
const FREE_STEPS_BY_GRAMMAR_TOKEN: usize = 24;

/// The steps saved up for searching. They grow only with the input, so all searches together take linear time.
pub(super) struct Budget {
    saved: usize,
    /// How many tokens have earned their steps.
    earned: usize,
}

impl Budget {
    pub fn new(source: &Sentence) -> Self {
        Self { saved: source.words.len().saturating_mul(FIRST_STEPS_BY_TOKEN).min(MOST_STEPS), earned: 0 }
    }

    /// Runs `search`, which is given the count of the graph's steps at which to stop, and drops the stacks it made.
    pub fn spend<T>(&mut self, progress: &mut Progress, search: impl FnOnce(&mut Progress, usize) -> T) -> T {
        let earnings = (progress.next - self.earned).saturating_mul(STEPS_EARNED_BY_TOKEN);
        *self = Self { saved: self.saved.saturating_add(earnings).min(MOST_STEPS), earned: progress.next };
        let free = (progress.insertable.len() + 1) * FREE_STEPS_BY_GRAMMAR_TOKEN;
        let mark = progress.graph.mark();
        progress.graph.steps = 0;
        let found = search(progress, free + self.saved.min(STEPS_FOR_ONE_SEARCH));
        self.saved = self.saved.saturating_sub(progress.graph.steps.saturating_sub(free));
        progress.graph.roll_back(mark);
        found
    }
}
