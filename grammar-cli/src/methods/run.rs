//! One run of a method over an input: its tokens, its budget and its trace.

use crate::names::{Names, spaced};
use grammar_core::cfg::TokenId;

/// The steps that a search may take unless `--steps` says otherwise. A step is a move of one branch, or one way to
/// split a stretch of the input.
pub const STEP_BUDGET: usize = 2_000_000;

/// A line of a trace shows this many symbols of a stack and of the input, so that a trace stays linear.
const SHOWN_SYMBOLS: usize = 16;

/// Why a method gave no tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The input is not a sentence. The runtime works out the exact error, which is the same for all methods.
    Rejected,
    /// The budget ran out.
    OutOfSteps,
}

/// What a method is given.
pub struct Run<'r> {
    /// The input, without skipped text and without its end.
    pub tokens: &'r [TokenId],
    /// How many more steps a search may take.
    pub steps: usize,
    /// The lines so far, if a trace is wanted.
    pub trace: Option<Vec<Vec<String>>>,
}

impl Run<'_> {
    /// The token at `position`, or the end of input.
    pub fn token(&self, position: usize) -> TokenId {
        self.tokens.get(position).copied().unwrap_or(TokenId::END)
    }

    /// Takes `steps` from the budget.
    pub fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.steps = self.steps.checked_sub(steps).ok_or(Stop::OutOfSteps)?;
        Ok(())
    }

    /// Adds a line to the trace, if one is wanted.
    pub fn note<const COLUMNS: usize>(&mut self, line: impl FnOnce(&Self) -> [String; COLUMNS]) {
        if let Some(line) = self.trace.is_some().then(|| line(self))
            && let Some(trace) = &mut self.trace
        {
            trace.push(line.into());
        }
    }

    /// Ends the last line of the trace with what the method does there.
    pub fn act(&mut self, action: impl FnOnce() -> String) {
        if let Some(line) = self.trace.as_mut().and_then(|trace| trace.last_mut()) {
            line.push(action());
        }
    }

    /// Ends the last line of the trace with an error.
    pub fn reject(&mut self) -> Stop {
        self.act(|| "error".to_owned());
        Stop::Rejected
    }

    /// Ends the last line of the trace with the verdict: the input is a sentence if it has trees.
    pub fn finish<T>(&mut self, trees: Option<T>) -> Result<T, Stop> {
        let trees = trees.ok_or_else(|| self.reject())?;
        self.act(|| "accept".to_owned());
        Ok(trees)
    }

    /// Starts the trace with the names of its columns.
    pub fn head<const COLUMNS: usize>(&mut self, names: [&str; COLUMNS]) {
        self.note(|_| names.map(String::from));
    }

    /// The input from `position` on, for a trace.
    pub fn rest(&self, names: &Names, position: usize) -> String {
        from_the_front((position..=self.tokens.len()).map(|position| names.token(self.token(position))))
    }
}

/// The first few of `words`.
pub fn from_the_front(words: impl IntoIterator<Item = impl Into<String>>) -> String {
    spaced(clipped(words))
}

/// A stack with its top on the right, given its symbols from the top down.
pub fn stack_text(from_the_top: impl IntoIterator<Item = impl Into<String>>) -> String {
    spaced(clipped(from_the_top).into_iter().rev())
}

fn clipped(words: impl IntoIterator<Item = impl Into<String>>) -> Vec<String> {
    let mut words: Vec<String> = words.into_iter().take(SHOWN_SYMBOLS + 1).map(Into::into).collect();
    if let Some(extra) = words.get_mut(SHOWN_SYMBOLS) {
        *extra = "…".to_owned();
    }
    words
}
