//! The search for the cheapest repair: CPCT+, of Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for
//! LR Parsers" (2020).
//!
//! It differs from the paper in three ways. Its budget counts steps rather than time. It gives one repair rather
//! than all, so trials that meet are dropped rather than merged. And it ranks repairs by running them side by side
//! until one is left, rather than for a fixed number of tokens.

use super::edit::{Edit, GOING_ON, Repair};
use super::lookahead::Point;
use super::parse::Parse;
use super::ranking::{self, Candidate};
use crate::set::Set;
use crate::sort::sorted_by_key;
use alloc::{vec, vec::Vec};
use grammar_tables::INVALID;

/// The cheapest edits that let the parse at `point` go on, if any are found in `limit` steps. Of equals, those that get furthest.
pub(super) fn cheapest_repair(parse: &mut Parse, mut point: Point, limit: usize) -> Option<Repair> {
    // Invalid text has to go, so that is no part of the search.
    let mut invalid = Vec::new();
    while let (next, INVALID) = parse.passed(&point, false) {
        point = next;
        invalid.push(Edit::Delete);
    }
    let first = Trial { point, kept: 0, penalty: 0, last: None };
    let mut search = Search { trials: vec![first], seen: Set::default() };
    let candidates = search.cheapest(parse, limit);
    let candidates = sorted_by_key(&candidates, |candidate| search.trials[candidate.repair.0].penalty.into());
    let (best, reach) = ranking::best(parse, candidates, limit)?;
    Some(Repair::found(0, [invalid, search.edits(best)].concat(), search.trials[best.0].penalty, reach))
}

/// The position of a trial in its search.
#[derive(Clone, Copy)]
struct TrialId(usize);

/// A parse after some edits.
#[derive(Clone, Copy)]
struct Trial {
    point: Point,
    /// How many tokens of the text have been kept since the last change.
    kept: u8,
    /// Decides between repairs that cost the same and get as far.
    penalty: u32,
    /// The trial before it, and the edit since.
    last: Option<(TrialId, Edit)>,
}

struct Search {
    /// By cost.
    trials: Vec<Trial>,
    /// The stacks, position and `kept` of each trial. Two stacks with one hash only lose a candidate.
    seen: Set,
}

impl Search {
    /// Tries each cost in turn until the recognizer's steps pass `limit`. Gives all the repairs of the first with any.
    fn cheapest(&mut self, parse: &mut Parse, limit: usize) -> Vec<Candidate<TrialId>> {
        let mut repairs = Vec::new();
        let mut start = 0;
        while start < self.trials.len() {
            let mut end = start;
            // Keeping a token is free, so it adds to the trials of this cost.
            while let Some(&trial @ Trial { point, .. }) = self.trials.get(end) {
                match goes_on(parse, trial) {
                    true => repairs.push(Candidate { repair: TrialId(end), point }),
                    false => self.extend(parse, TrialId(end), Edit::Keep),
                }
                end += 1;
            }
            if !repairs.is_empty() || parse.recognizer.steps > limit {
                break;
            }
            for id in (start..end).map(TrialId) {
                if parse.recognizer.steps > limit {
                    break;
                }
                self.extend(parse, id, Edit::Delete);
                parse.reindents(&self.trials[id.0].point).into_iter().for_each(|edit| self.extend(parse, id, edit));
                // Inserting after deleting comes to the same as the other way round.
                if !matches!(self.trials[id.0].last, Some((_, Edit::Delete))) {
                    (0..parse.insertable.len())
                        .for_each(|at| self.extend(parse, id, Edit::Insert(parse.insertable[at])));
                }
            }
            start = end;
        }
        repairs
    }

    /// Adds the trial that follows from an edit, if the edit fits and leads somewhere new.
    fn extend(&mut self, parse: &mut Parse, id: TrialId, edit: Edit) {
        let (trial, checkpoint) = (&self.trials[id.0], parse.recognizer.gss.checkpoint());
        parse.recognizer.steps += 1;
        let Some((point, penalty)) = parse.edited(&trial.point, edit) else { return };
        let has_text = point.cursor.position > trial.point.cursor.position;
        let kept = if edit == Edit::Keep { trial.kept + u8::from(has_text) } else { 0 };
        let progress = parse.input.fingerprint(&point.cursor).wrapping_mul(GOING_ON as u32 + 1) + u32::from(kept);
        match self.seen.insert_pair(parse.recognizer.fingerprint(point.frontier), progress) {
            true => self.trials.push(Trial { point, kept, penalty: trial.penalty + penalty, last: Some((id, edit)) }),
            false => parse.recognizer.roll_back(checkpoint),
        }
    }

    /// The edits that lead to a trial.
    fn edits(&self, id: TrialId) -> Vec<Edit> {
        let earlier = |&(id, _): &(TrialId, Edit)| self.trials[id.0].last;
        let backwards = core::iter::successors(self.trials[id.0].last, earlier).map(|(_, edit)| edit);
        let mut edits: Vec<_> = backwards.skip_while(|&edit| edit == Edit::Keep).collect();
        edits.reverse();
        edits
    }
}

/// Whether a trial is a repair. Invalid text further on is an error of its own.
fn goes_on(parse: &mut Parse, Trial { point, kept, .. }: Trial) -> bool {
    usize::from(kept) == GOING_ON || point.cursor.is_past_end || kept > 0 && parse.peek(&point) == INVALID
}
