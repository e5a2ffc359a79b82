//! One run of a method over an input: its tokens, its budget and its trace.

use crate::names::Names;
use grammar_core::cfg::{RuleId, TokenId};
use itertools::Itertools;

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
    /// The parser's grammar.
    pub names: &'r Names,
    /// The position of the entry.
    pub entry: usize,
    /// The input that is left, without skipped text and without its end.
    pub rest: &'r [TokenId],
    /// How many more steps a search may take.
    pub steps: usize,
    /// The lines so far, if a trace is wanted.
    pub trace: Option<Vec<Vec<String>>>,
}

impl Run<'_> {
    /// The rule that the input should be.
    pub fn root(&self) -> RuleId {
        self.names.cfg.entries[self.entry]
    }

    /// The token that is `ahead` after the next, or the end of input.
    pub fn peek(&self, ahead: usize) -> TokenId {
        self.rest.get(ahead).copied().unwrap_or(TokenId::END)
    }

    /// Passes the next token. The end of input stays.
    pub fn advance(&mut self) {
        self.rest.split_off_first();
    }

    /// Takes `steps` from the budget.
    pub fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.steps = self.steps.checked_sub(steps).ok_or(Stop::OutOfSteps)?;
        Ok(())
    }

    /// Adds a line to the trace, if one is wanted.
    pub fn line<const N: usize>(&mut self, cells: impl FnOnce() -> [String; N]) {
        if let Some(trace) = &mut self.trace {
            trace.push(cells().into());
        }
    }

    /// Starts a line of the trace with the parser's configuration: its stacks, and the rest of the input.
    pub fn note<const N: usize>(&mut self, stacks: impl FnOnce() -> [String; N]) {
        let (names, rest) = (self.names, self.rest);
        self.line(stacks);
        self.act(|| clipped(rest.iter().chain([&TokenId::END]).map(|&token| names.token(token))).join(" "));
    }

    /// Adds to the last line of the trace what the method does there.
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
    pub fn head<const N: usize>(&mut self, titles: [&str; N]) {
        self.line(|| titles.map(String::from));
    }
}

/// A stack with its top on the right, given its symbols from the top down.
pub fn stack_text(from_the_top: impl IntoIterator<Item = impl Into<String>>) -> String {
    clipped(from_the_top).iter().rev().join(" ")
}

/// The first few of `words`.
pub fn clipped(words: impl IntoIterator<Item = impl Into<String>>) -> Vec<String> {
    let mut words: Vec<String> = words.into_iter().take(SHOWN_SYMBOLS + 1).map(Into::into).collect();
    if let Some(extra) = words.get_mut(SHOWN_SYMBOLS) {
        *extra = "…".to_owned();
    }
    words
}
