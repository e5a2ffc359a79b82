//! Going on after syntax errors.
//!
//! Recovery only inserts and deletes tokens, or changes the indentation of a line, until the parse has taken a sentence.
//! Values and trees then come from that sentence as they would from a valid input. At each error it tries, in this order:
//!
//! 1. an alternative with the [`error_token`];
//! 2. at the end of input, the shortest [`completion`], and elsewhere a [`search`] for the cheapest repair, with a
//!    [`look_back`] if that runs into another error;
//! 3. the [`fallback`] of skipping.
//!
//! Each of them takes at least one token of the input or finishes the parse, so recovery ends.

mod budget;
mod completion;
mod edit;
mod error_token;
mod fallback;
mod look_back;
mod lookahead;
mod parse;
mod ranking;
mod search;
mod trial;

use crate::derivation::Move;
use crate::diagnosis::syntax_error;
use crate::error::{Error, Locator, Note, Recovery, Report};
use crate::event::{Event, Halt};
use crate::input::Input;
use crate::replay::replay_repaired;
use crate::sentence::Sentence;
use crate::source::Scanner;
use crate::tables::Tables;
use alloc::{format, string::String, vec::Vec};
use budget::Budget;
use edit::{Reach, Repair};
use error_token::ErrorToken;
use grammar_tables::END;
use look_back::Changes;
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
    listener: impl FnMut(Event<'i>) -> Result<(), Halt<E>>,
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
    let (mut error_token, mut budget) = (ErrorToken::new(&parse), None);
    let mut reports = Vec::new();
    loop {
        while parse.keep() || parse.excuse() {}
        let (site, is_at_end) = (parse.site(), parse.is_at_end());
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
        } else if let Some(repair) = find_repair(&mut parse, &mut budget) {
            (Recovery::Repair, make_repair(&mut parse, &repair, &mut report, &mut locator))
        } else {
            let edits = fallback::skip(&mut parse);
            (Recovery::Fallback, parse.apply(&edits))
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

fn find_repair(parse: &mut Parse, budget: &mut Option<Budget>) -> Option<Repair> {
    if parse.is_at_end() {
        return completion::finish(parse).map(|edits| Repair { back: 0, edits, reach: Reach::ACCEPTS });
    }
    let budget = budget.get_or_insert_with(|| Budget::new(parse));
    let mut best = budget.spend(parse, search::cheapest_repair);
    let has_indentation = parse.input.scanner.guide.as_ref().is_some_and(|guide| guide.has_indentation());
    for tried in [Changes::Lines, Changes::Tokens].into_iter().skip(usize::from(!has_indentation)) {
        let is_in_doubt = tried == Changes::Lines && parse.is_at_indentation();
        if is_in_doubt || best.as_ref().is_none_or(|best| look_back::could_improve(parse, best)) {
            best = budget
                .spend(parse, |parse, limit| look_back::better_repair(parse, tried, best.as_ref(), limit))
                .or(best);
        }
    }
    best
}

/// Says what the repair assumes. If it starts before the error, `report` gets a note of where.
fn make_repair(parse: &mut Parse, repair: &Repair, report: &mut Report, locator: &mut Locator) -> String {
    if repair.back == 0 {
        return parse.apply(&repair.edits);
    }
    parse.go_back(repair.back);
    let span = parse.input.scanner.blame(parse.next, parse.cursor_after(0)).token.span();
    let assumed = format!("{} at {}", parse.apply(&repair.edits), locator.position(span.start));
    report.notes.push(Note::at(span, String::from("the mistake may be here"), locator));
    assumed
}
