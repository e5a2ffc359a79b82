//! Repairs for the mistakes that people make, and the race among them.
//!
//! The cheapest edits at an error are seldom what was meant. So each kind of mistake proposes repairs of its own, with a
//! cost that says how unlikely it is. The one that gets furthest wins, and of those the cheapest.

use super::edit::{Edit, Reason, Repair};
use super::lookahead::Point;
use super::parse::Parse;
use super::ranking::{self, Candidate};
use crate::sort::sorted_by_key;
use alloc::vec::Vec;

/// The repairs that have been proposed for one error, and get past it.
pub(super) struct Proposals<'p, 'i, 'a> {
    pub parse: &'p mut Parse<'i, 'a>,
    /// The recognizer's steps at which to stop.
    pub limit: usize,
    /// The cost of a repair that is known to reach the end of input. No dearer one can win.
    pub bound: u32,
    /// Each with its parse after the error.
    entered: Vec<(Repair, Point)>,
}

impl<'p, 'i, 'a> Proposals<'p, 'i, 'a> {
    pub fn new(parse: &'p mut Parse<'i, 'a>, limit: usize, bound: u32) -> Self {
        Self { parse, limit, bound, entered: Vec::new() }
    }

    pub fn is_spent(&self) -> bool {
        self.parse.recognizer.steps > self.limit
    }

    /// Tries `edits`, `back` tokens before the error.
    pub fn propose(&mut self, back: usize, edits: &[Edit], cost: u32, reason: Reason) {
        if cost >= self.bound || self.is_spent() {
            return;
        }
        let checkpoint = self.parse.recognizer.gss.checkpoint();
        match self.parse.after(back, edits).and_then(|point| self.past_error(point)) {
            Some(point) => self.enter(Repair::new(back, edits.to_vec(), cost, reason), point),
            None => self.parse.recognizer.roll_back(checkpoint),
        }
    }

    /// Adds a repair whose parse has come to `point`.
    pub fn enter(&mut self, repair: Repair, point: Point) {
        self.entered.push((repair, point));
    }

    /// The parse at `point` once it has taken the token of the error, or the first with text after that.
    fn past_error(&mut self, mut point: Point) -> Option<Point> {
        let error = self.parse.cursor.progress();
        while point.cursor.progress() <= error && !point.cursor.is_past_end {
            point = self.parse.kept(&point).ok()?;
        }
        Some(point)
    }

    pub fn winner(mut self) -> Option<Repair> {
        let candidates = self.entered.iter().enumerate().map(|(repair, &(_, point))| Candidate { repair, point });
        let candidates = sorted_by_key(&candidates.collect::<Vec<_>>(), |it| self.entered[it.repair].0.cost.into());
        // The race has as many steps again, or the proposals could leave it none.
        let limit = self.parse.recognizer.steps + self.limit;
        let (best, reach) = ranking::best(self.parse, candidates, limit)?;
        Some(Repair { reach, ..self.entered.swap_remove(best).0 })
    }
}
