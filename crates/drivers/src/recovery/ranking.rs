//! Runs several repairs side by side, to see which gets furthest.

use super::edit::Reach;
use super::lookahead::Point;
use super::parse::Parse;
use crate::set::Set;
use alloc::vec::Vec;

/// A parse after a repair.
#[derive(Clone, Copy)]
pub(super) struct Candidate<Repair> {
    pub repair: Repair,
    pub point: Point,
}

/// The repair that gets furthest. The earlier candidate wins a tie, and so does the first that is left when the
/// recognizer's steps pass `limit`.
pub(super) fn best<Repair: Copy>(
    parse: &mut Parse,
    mut candidates: Vec<Candidate<Repair>>,
    limit: usize,
) -> Option<(Repair, Reach)> {
    let mut leader = *candidates.first()?;
    while candidates.len() > 1
        && parse.recognizer.steps <= limit
        && let Some(least) =
            candidates.iter().filter(|it| !it.point.cursor.is_past_end).map(|it| it.point.cursor.progress()).min()
    {
        step(parse, &mut candidates, least + 1);
        leader = candidates.first().copied().unwrap_or(leader);
    }

    // This costs the budget nothing, since the parse is about to go as far.
    let (steps, mut point) = (parse.recognizer.steps, leader.point);
    let mut reach = Reach::ACCEPTS;
    while !point.cursor.is_past_end && reach == Reach::ACCEPTS {
        match parse.kept(&point) {
            Ok(next) => point = next,
            Err(token) => reach = Reach { position: point.cursor.progress(), token },
        }
    }
    parse.recognizer.steps = steps;
    Some((leader.repair, reach))
}

/// Gives each candidate tokens until it has made `progress`. Drops those that a token stops, and those that have come to
/// the same stacks as an earlier one.
pub(super) fn step<Repair>(parse: &mut Parse, candidates: &mut Vec<Candidate<Repair>>, progress: usize) {
    let mut seen = Set::with_room(candidates.len());
    candidates.retain_mut(|Candidate { point, .. }| {
        while point.cursor.progress() < progress && !point.cursor.is_past_end {
            let Ok(next) = parse.kept(point) else { return false };
            *point = next;
        }
        seen.insert_pair(parse.recognizer.fingerprint(point.frontier), parse.input.fingerprint(&point.cursor))
    });
}
