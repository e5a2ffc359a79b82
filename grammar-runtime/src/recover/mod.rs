//! Going on after syntax errors.
//!
//! Recovery only edits the list of tokens, until it is a sentence. Values and trees then come from that sentence
//! as they would from a valid input. At each error it tries, in this order:
//!
//! 1. to [`catch`] it, by an alternative with `@error`;
//! 2. at the end of input, the shortest [`completion`], and elsewhere a [`search`] for the cheapest repair, with
//!    [`hindsight`] if that runs into another error;
//! 3. the [`fallback`] of skipping.
//!
//! Each of them takes at least one token of the input or finishes the parse, so recovery ends.

mod budget;
mod catch;
mod completion;
mod edit;
mod fallback;
mod hindsight;
mod progress;
mod race;
mod search;

use crate::cold::moves;
use crate::cold::sentence::{Sentence, Word};
use crate::cold::{self, diagnosis::diagnose};
use crate::error::{Error, Locator, Note, Recovery, Report};
use crate::machine::{END, Fault, Step};
use crate::tables::{Input, Tables};
use alloc::{format, string::String, vec::Vec};
use budget::Budget;
use catch::Catcher;
use edit::Repair;
use progress::Progress;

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
    let Mended { sentence, parsed, reports } = mend(tables, input, entry, moves::derivation);
    let mut errors: Vec<_> = reports.into_iter().map(Report::into_error).collect();
    let fed = parsed.map_or(Err(None), |moves| moves::feed(tables, &sentence, &moves, machine));
    let has_finished = fed.map_err(|stopped| errors.extend(stopped)).is_ok();
    (has_finished, errors)
}

/// An input after recovery.
pub(crate) struct Mended<'i, T> {
    pub sentence: Sentence<'i>,
    /// There is none only where precedence or `#[greedy]` leaves a parse no way to finish.
    pub parsed: Option<T>,
    pub reports: Vec<Report>,
}

/// Gives the input to `parse`, and if that finds it is no sentence, gives it again with repairs.
pub(crate) fn mend<'i, T>(
    tables: &Tables<'i>,
    input: Input<'i, '_>,
    entry: usize,
    parse: fn(&Tables, usize, &Sentence) -> Option<T>,
) -> Mended<'i, T> {
    let mut sentence = Sentence::read(tables, input);
    let mut parsed = parse(tables, entry, &sentence);
    let mut reports = Vec::new();
    if parsed.is_none() || sentence.open_mode.is_some() {
        sentence.words = repair(tables, input, entry, &sentence, &mut reports);
        parsed = parse(tables, entry, &sentence);
    }
    Mended { sentence, parsed, reports }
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
        report.recovery = Some(if is_accepted {
            (Recovery::Repair, String::from("closed it there"))
        } else if let Some(assumed) = catcher.as_mut().and_then(|catcher| catcher.catch(&mut progress)) {
            (Recovery::ErrorAlternative, assumed)
        } else if let Some(repair) = find_repair(&mut progress, &mut budget) {
            (Recovery::Repair, make_repair(&mut progress, &repair, &mut report, &mut locator))
        } else {
            let edits = fallback::skip(&mut progress);
            (Recovery::Fallback, progress.apply(&edits))
        });
        reports.push(report);
        if is_at_end {
            return progress.words;
        }
    }
}

fn find_repair(progress: &mut Progress, budget: &mut Budget) -> Option<Repair> {
    if progress.token() == END {
        return completion::finish(progress).map(|edits| Repair { back: 0, edits, reach: race::ALL_THE_WAY });
    }
    let cheapest = budget.spend(progress, search::cheapest_repair);
    if cheapest.as_ref().is_some_and(|cheapest| !hindsight::could_improve(progress, cheapest)) {
        return cheapest;
    }
    budget.spend(progress, |progress, limit| hindsight::better_repair(progress, cheapest.as_ref(), limit)).or(cheapest)
}

/// Says what the repair assumes. If it starts before the error, `report` gets a note of where.
fn make_repair(progress: &mut Progress, repair: &Repair, report: &mut Report, locator: &mut Locator) -> String {
    if repair.back == 0 {
        return progress.apply(&repair.edits);
    }
    progress.rewind(progress.words.len() - repair.back);
    progress.next -= repair.back;
    let span = progress.source.span_of(progress.next..progress.next + 1);
    let assumed = format!("{} at {}", progress.apply(&repair.edits), locator.position(span.start));
    report.notes.push(Note::at(span, String::from("the mistake may be here"), locator));
    assumed
}
