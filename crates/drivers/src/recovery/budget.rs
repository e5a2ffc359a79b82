//! How much work the searches for repairs may do. A step is about one look-up in the tables.

use super::parse::Parse;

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
    /// It lexes ahead only as far as more tokens would add to the savings.
    pub fn new(parse: &mut Parse) -> Self {
        let (passed, enough) = (parse.cursor.position, MOST_STEPS / FIRST_STEPS_BY_TOKEN);
        let ahead = parse.input.count_ahead(parse.cursor, enough.saturating_sub(passed));
        Self { saved: (passed + ahead).min(enough) * FIRST_STEPS_BY_TOKEN, earned: 0 }
    }

    /// Runs `search`, which is given the count of the recognizer's steps at which to stop, and drops the stacks it made.
    pub fn spend<T>(&mut self, parse: &mut Parse, search: impl FnOnce(&mut Parse, usize) -> T) -> T {
        let earnings = parse.cursor.position.saturating_sub(self.earned).saturating_mul(STEPS_EARNED_BY_TOKEN);
        *self = Self { saved: self.saved.saturating_add(earnings).min(MOST_STEPS), earned: parse.cursor.position };
        let free = (parse.insertable.len() + 1) * FREE_STEPS_BY_GRAMMAR_TOKEN;
        let checkpoint = parse.recognizer.gss.checkpoint();
        parse.recognizer.steps = 0;
        let found = search(parse, free + self.saved.min(STEPS_FOR_ONE_SEARCH));
        self.saved = self.saved.saturating_sub(parse.recognizer.steps.saturating_sub(free));
        parse.recognizer.roll_back(checkpoint);
        found
    }
}
