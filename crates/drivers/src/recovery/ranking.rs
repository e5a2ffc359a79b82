//! Runs several repairs side by side, to see which gets furthest.

use super::edit::Reach;
use super::parse::Parse;
use crate::lr::Frontier;
use crate::set::Set;
use crate::source::Cursor;
use alloc::vec::Vec;

/// A parse after a repair.
#[derive(Clone, Copy)]
pub(super) struct Candidate<Repair> {
    pub repair: Repair,
    pub frontier: Frontier,
    pub cursor: Cursor,
}

/// The repair that gets furthest. The earlier candidate wins a tie, and so does the first that is left when the
/// recognizer's steps pass `limit`.
pub(super) fn best<Repair: Copy>(
    parse: &mut Parse,
    mut candidates: Vec<Candidate<Repair>>,
    limit: usize,
) -> Option<(Repair, Reach)> {
    let mut position = candidates.iter().map(|candidate| candidate.cursor.position).min()?;
    let mut leader = candidates[0];
    while candidates.len() > 1 && candidates.iter().any(|it| !it.cursor.is_past_end) && parse.recognizer.steps <= limit
    {
        step(parse, &mut candidates, position);
        leader = candidates.first().copied().unwrap_or(leader);
        position += 1;
    }

    // This costs the budget nothing, since the parse is about to go as far.
    let Parse { recognizer, input, .. } = parse;
    let (steps, mut frontier) = (recognizer.steps, leader.frontier);
    let is_stopped = |&(_, token): &_| recognizer.advance(frontier, token).map(|next| frontier = next).is_none();
    let stop = input.from(leader.cursor).find(is_stopped);
    recognizer.steps = steps;
    Some((leader.repair, stop.map_or(Reach::ACCEPTS, |(cursor, token)| Reach { position: cursor.position, token })))
}

/// Gives the token at `position` to the candidates that are before it. Drops those that it stops, and those that have
/// come to the same stacks as an earlier one.
pub(super) fn step<Repair>(parse: &mut Parse, candidates: &mut Vec<Candidate<Repair>>, position: usize) {
    let mut seen = Set::with_room(candidates.len());
    candidates.retain_mut(|candidate| {
        if candidate.cursor.position == position {
            let (token, cursor) = parse.input.next(candidate.cursor);
            let Some(frontier) = parse.recognizer.advance(candidate.frontier, token) else { return false };
            (candidate.frontier, candidate.cursor) = (frontier, cursor);
        }
        seen.insert_pair(parse.recognizer.fingerprint(candidate.frontier), candidate.cursor.position as u32)
    });
}
