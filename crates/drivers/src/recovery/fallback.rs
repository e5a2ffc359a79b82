//! Skipping, for when no repair is found in time. It is Röhrich's method (1980): skip the input up to a token that
//! fits somewhere along the shortest way to finish the parse, and insert that much of the way.

use super::completion;
use super::edit::{Edit, GOING_ON};
use super::parse::Parse;
use crate::lr::Frontier;
use crate::source::Cursor;
use alloc::{vec, vec::Vec};
use grammar_tables::END;

/// The most tokens that it inserts.
const MOST_INSERTED: usize = 12;

/// How far it looks for the way to finish, in visits.
const VISIT_LIMIT: usize = 32;

/// How many tokens it skips in the hope that the parse then goes on, before it settles for one token that fits.
const WINDOW: usize = 12;

/// Edits after which the next token fits, or the input has ended.
pub(super) fn skip(parse: &mut Parse) -> Vec<Edit> {
    let checkpoint = parse.recognizer.gss.checkpoint();
    let way = completion::shortest(parse, parse.frontier(), VISIT_LIMIT);
    let mut frontiers = vec![parse.frontier()];
    for &token in way.iter().take(MOST_INSERTED) {
        let Some(next) = parse.recognizer.advance(frontiers[frontiers.len() - 1], token) else { break };
        frontiers.push(next);
    }

    let hoped_for = anchor(parse, &frontiers, WINDOW, GOING_ON);
    let found = hoped_for.or_else(|_| anchor(parse, &frontiers, usize::MAX, 1));
    let (deleted, inserted) = found.unwrap_or_else(|all| (all, 0));
    parse.recognizer.roll_back(checkpoint);

    let mut edits: Vec<_> = way[..inserted].iter().copied().map(Edit::Insert).collect();
    edits.resize(inserted + deleted, Edit::Delete);
    edits
}

/// The fewest tokens to skip, under `window`, after which one of `frontiers` takes `needed` more, and which one does.
/// If there is none, how many tokens were tried.
fn anchor(parse: &mut Parse, frontiers: &[Frontier], window: usize, needed: usize) -> Result<(usize, usize), usize> {
    let (mut cursor, mut skipped) = (parse.cursor, 0);
    while skipped < window
        && let (token, after) = parse.input.next(cursor)
        && token != END
    {
        if let Some(found) = frontiers.iter().position(|&frontier| fits(parse, frontier, cursor, needed)) {
            return Ok((skipped, found));
        }
        (cursor, skipped) = (after, skipped + 1);
    }
    Err(skipped)
}

/// Whether `frontier` takes `count` tokens from `cursor` on, or all that are left.
fn fits(Parse { recognizer, input, .. }: &mut Parse, frontier: Frontier, cursor: Cursor, count: usize) -> bool {
    let checkpoint = recognizer.gss.checkpoint();
    let end =
        input.from(cursor).take(count).try_fold(frontier, |frontier, (_, token)| recognizer.advance(frontier, token));
    recognizer.roll_back(checkpoint);
    end.is_some()
}
