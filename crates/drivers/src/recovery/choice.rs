//! Finds the repair for an error.

use super::budget::Budget;
use super::edit::{GOING_ON_BYTES, Reach, Reason, Repair};
use super::indentation::{self, Suspects};
use super::look_back::{self, Changes};
use super::lookahead::Point;
use super::parse::Parse;
use super::proposal::Proposals;
use super::{completion, lines, malformed, search, spelling, text};

/// What it adds to a line that it has one more error.
const COST_OF_ANOTHER_ERROR: u32 = 4;

/// The steps that proposals may take for each token since the last repair: enough to parse those a few times more.
const STEPS_BY_TOKEN: usize = 24;

pub(super) fn find_repair(parse: &mut Parse, budget: &mut Budget) -> Option<Repair> {
    let is_at_end = parse.is_at_end();
    let best = if is_at_end { finishing(parse) } else { by_edits(parse, budget) };
    // At the end of input, a suspect that is out of reach is still worth a note.
    let span = if is_at_end { parse.taken() } else { parse.kept };
    let suspects = indentation::suspects(parse, parse.taken() - span);
    let error = parse.cursor.progress();
    let proposed = budget.spend(parse, |parse, limit| {
        let limit = limit + STEPS_BY_TOKEN * parse.kept;
        let bound = best.as_ref().filter(|best| best.reach == Reach::ACCEPTS).map_or(u32::MAX, |best| best.cost);
        race(Proposals::new(parse, limit, bound), best.as_ref().filter(|_| !is_at_end), &suspects)
    });
    let needed = best.as_ref().map_or(error + GOING_ON_BYTES, |best| best.reach.position);
    let is_good = |it: &Repair| it.reach.position >= needed || best.is_none() && it.reason == Reason::StrayLine;
    proposed.filter(is_good).or_else(|| {
        let opener =
            || suspects.outside.first().map(|it| it.opener).or_else(|| completion::innermost(parse, parse.taken()));
        best.map(|best| if is_at_end { Repair { reason: Reason::Ended { opener: opener() }, ..best } } else { best })
    })
}

/// The shortest way to finish. A text that has just not been written to its end is likelier than most mistakes.
fn finishing(parse: &mut Parse) -> Option<Repair> {
    let edits = completion::finish(parse)?;
    Some(Repair { reach: Reach::ACCEPTS, ..Repair::new(0, edits, 14, Reason::Ended { opener: None }) })
}

/// The best repair that takes no account of what the text looks like.
fn by_edits(parse: &mut Parse, budget: &mut Budget) -> Option<Repair> {
    let mut best = budget.spend(parse, |parse, limit| search::cheapest_repair(parse, parse.point(), limit));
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

/// The winner among all proposals and `other`. The cheaper kinds come first, in case the steps run out.
fn race(mut proposals: Proposals, other: Option<&Repair>, suspects: &Suspects) -> Option<Repair> {
    lines::drop_line(&mut proposals);
    if let Some(other) = other {
        enter_with_its_line(&mut proposals, other);
    }
    malformed::propose(&mut proposals);
    lines::leave_mode(&mut proposals);
    lines::close_constructs(&mut proposals, suspects);
    lines::drop_closers(&mut proposals, suspects);
    spelling::propose(&mut proposals);
    // At the end of input, only the indentation can show that an earlier line was to finish something.
    if !proposals.parse.is_at_end() {
        lines::finish_lines(&mut proposals, suspects);
    }
    proposals.winner()
}

/// Enters `repair` with those for the other errors of its line, or a line with two slips would always be given up.
fn enter_with_its_line(proposals: &mut Proposals, repair: &Repair) {
    let (parse, mut cost) = (&mut *proposals.parse, repair.cost);
    let Some(mut point) = parse.after(repair.back, &repair.edits) else { return };
    let (error, limit) = (parse.next.start, parse.recognizer.steps.midpoint(proposals.limit));
    while cost < lines::COST_OF_A_LINE + 10
        && let Some(stop) = stop_on_line(parse, point, error)
        && let Some(further) = search::cheapest_repair(parse, stop, limit)
        && let Some(after) = parse.edited_by(stop, &further.edits)
    {
        (point, cost) = (after, cost + further.cost + COST_OF_ANOTHER_ERROR);
    }
    proposals.enter(Repair::new(repair.back, repair.edits.clone(), cost, repair.reason), point);
}

/// Where the parse at `point` stops, if that is on the line of the byte `error`.
fn stop_on_line(parse: &mut Parse, mut point: Point, error: usize) -> Option<Point> {
    let end = text::line(parse.sentence.text, error)?.end;
    while point.cursor.offset < end && !point.cursor.is_past_end {
        let Ok(next) = parse.kept(&point) else { return Some(point) };
        point = next;
    }
    None
}
