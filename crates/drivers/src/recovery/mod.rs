//! Going on after syntax errors.
//!
//! Recovery only inserts and deletes text, or changes the indentation of a line, until the parse has taken a sentence.
//! Values and trees then come from that sentence as they would from a valid input. At each error it tries, in this order:
//!
//! 1. an alternative with the [`error_token`];
//! 2. a [`choice`] among repairs. One is the shortest [`completion`] at the end of input, and elsewhere comes from a
//!    [`search`] for the fewest edits, with a [`look_back`] if that runs into another error. The others are each a
//!    [`proposal`] for a mistake that people make: in [`spelling`], in a [`malformed`] token, or in whole [`lines`], to
//!    which the [`indentation`] points;
//! 3. the [`fallback`] of skipping.
//!
//! Each of them gets past at least one token of the input or finishes the parse, so recovery ends.

mod budget;
mod choice;
mod completion;
mod edit;
mod error_token;
mod fallback;
mod indentation;
mod lines;
mod look_back;
mod lookahead;
mod malformed;
mod parse;
mod places;
mod proposal;
mod ranking;
mod search;
mod spelling;
mod text;
mod trial;
mod wording;

use crate::derivation::Move;
use crate::diagnosis::syntax_error;
use crate::error::{Error, Locator, Recovery, Report};
use crate::event::{Event, Halt};
use crate::input::Input;
use crate::replay::replay_repaired;
use crate::sentence::Sentence;
use crate::source::Scanner;
use crate::tables::Tables;
use alloc::{string::String, vec::Vec};
use budget::Budget;
use edit::Reason;
use error_token::ErrorToken;
use grammar_tables::END;
use parse::Parse;

/// What `recover_*` gives.
#[derive(Debug)]
pub struct Recovered<T, E = alloc::boxed::Box<dyn core::error::Error + Send + Sync>> {
    /// The value of the repaired input, if its actions succeed.
    pub value: Option<T>,
    /// Every syntax error in the order of the text, and then the error of an action if one failed.
    pub errors: Vec<Error<E>>,
}

impl<T, E> Recovered<T, E> {
    /// That of an input that needed no repair.
    #[doc(hidden)]
    #[inline]
    pub fn of_result(result: Result<T, Error<E>>) -> Self {
        match result {
            Ok(value) => Self { value: Some(value), errors: Vec::new() },
            Err(error) => Self { value: None, errors: alloc::vec![error] },
        }
    }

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

/// Repairs the input and tells `listener` of its parse. Says whether that was finished, and so there is a value.
pub fn recover<'i, E>(
    tables: &Tables<'i>,
    input: Input<'i, '_>,
    entry: usize,
    listener: &mut dyn FnMut(Event<'i>) -> Result<(), Halt<E>>,
) -> (bool, Vec<Error<E>>) {
    let Repaired { sentence, moves, reports } = derive_or_repair(Scanner::new(tables, input, entry));
    let mut errors: Vec<_> = reports.into_iter().map(Error::of_report).collect();
    let replayed = moves.map_or(Err(None), |moves| replay_repaired(tables, &sentence, &moves, listener));
    let has_finished = replayed.map_err(|error| errors.extend(error)).is_ok();
    (has_finished, errors)
}

/// An input after recovery.
pub(crate) struct Repaired<'i> {
    pub sentence: Sentence<'i>,
    /// A derivation of it. There is none only where precedence or `#[greedy]` leaves a parse no way to finish.
    pub moves: Option<Vec<Move>>,
    pub reports: Vec<Report>,
}

/// Parses an input, and again with repairs if it is no sentence.
pub(crate) fn derive_or_repair<'i>(mut scanner: Scanner<'i, '_>) -> Repaired<'i> {
    match Sentence::derive(&mut scanner) {
        Some((sentence, moves)) => Repaired { sentence, moves: Some(moves), reports: Vec::new() },
        None => repair(scanner),
    }
}

/// Parses an input that is no sentence, as one that is close to it.
#[cold]
pub(crate) fn repair<'i>(scanner: Scanner<'i, '_>) -> Repaired<'i> {
    let Scanner { tables, input, entry, .. } = scanner;
    let (mut parse, mut locator) = (Parse::new(scanner), Locator::new(tables, input.text));
    let (mut error_token, mut budget) = (ErrorToken::new(&parse), Budget::new(&mut parse));
    let mut reports = Vec::new();
    loop {
        while parse.keep() || parse.excuse() {}
        let (site, mut is_at_end) = (parse.site(), parse.is_at_end());
        let is_accepted = parse.next.kind == END && parse.recognizer.takes(site.frontier, END);
        if is_accepted && parse.input.scanner.open_mode(site.cursor).is_none() {
            break;
        }
        let mut report = syntax_error(&mut parse.input.scanner, &mut parse.recognizer, &mut locator, &site);
        // The first error is the very one that a parse without recovery gives.
        report.is_incomplete |= reports.is_empty() && parse.could_grow_to_fit();

        report.recovery = Some(if is_accepted {
            (Recovery::Repair, String::from("closed it there"))
        } else if let Some(assumed) = error_token.as_mut().and_then(|it| it.recover(&mut parse)) {
            (Recovery::ErrorAlternative, assumed)
        } else if let Some(repair) = choice::find_repair(&mut parse, &mut budget) {
            is_at_end = matches!(repair.reason, Reason::Ended { .. });
            (Recovery::Repair, wording::make(&mut parse, &repair, &mut report, &mut locator))
        } else {
            let edits = fallback::skip(&mut parse);
            (Recovery::Fallback, wording::apply(&mut parse, &edits))
        });
        reports.push(report);
        if is_at_end {
            while parse.next.kind != END {
                if parse.recognizer.takes(parse.frontier(), END) || !parse.keep() {
                    parse.pass();
                }
            }
            break;
        }
    }
    // This drops the stacks before the sentence is parsed again.
    let sentence = { parse }.sentence;
    let mut kinds = sentence.terminals.iter().map(|terminal| terminal.kind);
    let moves = tables.derive(entry, &mut || kinds.next().unwrap_or(END));
    Repaired { sentence, moves, reports }
}
