//! Going on after syntax errors.
//!
//! Recovery only edits the list of tokens, until it is a sentence. Values and trees then come from that sentence
//! as they would from a valid input. At each error it tries, in this order:
//!
//! 1. to [`catch`] it, by an alternative with `@error`;
//! 2. at the end of input, the shortest [`completion`], and elsewhere a [`search`] for the cheapest repair;
//! 3. the [`fallback`] of skipping.
//!
//! Each of them takes at least one token of the input or finishes the parse, so recovery ends.

mod catch;
mod completion;
mod edit;
mod fallback;
mod progress;
mod search;

use crate::cold::moves::{self, Move};
use crate::cold::sentence::{Sentence, Word};
use crate::cold::{self, diagnosis::diagnose};
use crate::error::{Error, Locator, Recovery, Report};
use crate::machine::{END, Fault, Step};
use crate::tables::{Input, Tables};
use alloc::{string::String, vec::Vec};
use catch::Catcher;
use progress::Progress;
use search::Budget;

/// What `recover_*` gives.
#[derive(Debug)]
pub struct Recovered<T, E = alloc::boxed::Box<dyn core::error::Error + Send + Sync>> {
    /// The value of the repaired input, if its actions succeed.
    pub value: Option<T>,
    /// Every syntax error in the order of the text, and then the error of an action if one failed.
    pub errors: Vec<Error<E>>,
}

impl<T, E> Recovered<T, E> {
    /// The value, if the input needed no repair. `parse_x(text).or_else(|_| recover_x(text).into_result())` is as
    /// fast as `parse_x` on a valid text, and gives every error of any other.
    ///
    /// # Errors
    ///
    /// All of them, if there are any.
    pub fn into_result(self) -> Result<T, Vec<Error<E>>> {
        self.value.filter(|_| self.errors.is_empty()).ok_or(self.errors)
    }
}

/// Repairs the input and runs `machine` on it. Says whether the machine finished, and so holds the value.
pub fn recover<'i, E>(
    tables: &Tables<'i>,
    input: Input<'i, '_>,
    entry: usize,
    machine: impl FnMut(Step<'i>) -> Result<(), Fault<E>>,
) -> (bool, Vec<Error<E>>) {
    let Mended { sentence, moves, reports } = mend(tables, input, entry);
    let mut errors: Vec<_> = reports.into_iter().map(Report::into_error).collect();
    let fed = moves.map_or(Err(None), |moves| moves::feed(tables, &sentence, &moves, machine));
    let has_finished = fed.map_err(|stopped| errors.extend(stopped)).is_ok();
    (has_finished, errors)
}

/// An input after recovery.
pub(crate) struct Mended<'i> {
    pub sentence: Sentence<'i>,
    /// Its derivation. There is none only where precedence or `#[greedy]` leaves a parse no way to finish.
    pub moves: Option<Vec<Move>>,
    pub reports: Vec<Report>,
}

/// Parses the input, with repairs if it needs them.
pub(crate) fn mend<'i>(tables: &Tables<'i>, input: Input<'i, '_>, entry: usize) -> Mended<'i> {
    let mut sentence = Sentence::read(tables, input);
    let mut moves = moves::derivation(tables, entry, &sentence);
    let mut reports = Vec::new();
    if moves.is_none() || sentence.open_mode.is_some() {
        sentence.words = repair(tables, input, entry, &sentence, &mut reports);
        moves = moves::derivation(tables, entry, &sentence);
    }
    Mended { sentence, moves, reports }
}

/// The words of a sentence that is close to `source`.
#[cold]
fn repair(tables: &Tables, input: Input, entry: usize, source: &Sentence, reports: &mut Vec<Report>) -> Vec<Word> {
    let mut progress = Progress::new(tables, entry, source);
    let mut locator = Locator::new(tables, source.text);
    let mut catcher = Catcher::new(&tables.info, source);
    let mut budget = Budget::new(source);
    loop {
        while progress.keep() {}
        let is_at_end = progress.token() == END;
        let is_accepted = is_at_end && progress.can_end();
        if is_accepted && source.open_mode.is_none() {
            return progress.words;
        }
        // The first error is the very one that a parse without recovery gives.
        let first = reports.is_empty().then(|| cold::syntax_error(tables, input, entry)).flatten();
        let stuck = progress.stuck();
        let mut report = first.unwrap_or_else(|| diagnose(&mut progress.graph, &mut locator, source.text, &stuck));
        report.recovery = Some(match is_accepted {
            true => (Recovery::Repair, String::from("closed it there")),
            false => get_past(&mut progress, catcher.as_mut(), &mut budget),
        });
        reports.push(report);
        if is_at_end {
            return progress.words;
        }
    }
}

/// Gets past the error that the parse is stuck at. Gives the way, and what it assumed.
fn get_past(progress: &mut Progress, catcher: Option<&mut Catcher>, budget: &mut Budget) -> (Recovery, String) {
    if let Some(assumed) = catcher.and_then(|catcher| catcher.catch(progress)) {
        return (Recovery::ErrorAlternative, assumed);
    }
    let repair = match progress.token() {
        END => completion::finish(progress),
        _ => search::cheapest_repair(progress, budget),
    };
    let (way, edits) = match repair {
        Some(edits) => (Recovery::Repair, edits),
        None => (Recovery::Fallback, fallback::skip(progress)),
    };
    let assumed = edit::describe(progress, &edits);
    progress.apply(&edits);
    (way, assumed)
}
