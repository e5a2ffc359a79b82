//! Skipping, for when no repair is found in time. It is Röhrich's method (1980): skip the input up to a token that
//! fits somewhere along the shortest way to finish the parse, and insert that much of the way.

use super::completion;
use super::edit::{Edit, GOING_ON};
use super::lookahead::Point;
use super::parse::Parse;
use alloc::{vec, vec::Vec};
use grammar_tables::END;

/// The most tokens that it inserts.
const MOST_INSERTED: usize = 12;

/// How many tokens it skips in the hope that the parse then goes on, before it settles for one token that fits.
const WINDOW: usize = 12;

/// Edits after which the next token fits, or the input has ended.
pub(super) fn skip(parse: &mut Parse) -> Vec<Edit> {
    let checkpoint = parse.recognizer.gss.checkpoint();
    let way = completion::nearby(parse, parse.frontier());
    let mut points = vec![parse.point()];
    for &token in way.iter().take(MOST_INSERTED) {
        let Some((next, _)) = parse.edited(&points[points.len() - 1], Edit::Insert(token)) else { break };
        points.push(next);
    }
    let hoped_for = anchor(parse, points.clone(), WINDOW, GOING_ON);
    let found = hoped_for.or_else(|_| anchor(parse, points, usize::MAX, 1));
    let (deleted, inserted) = found.unwrap_or_else(|all| (all, 0));
    parse.recognizer.roll_back(checkpoint);

    let mut edits: Vec<_> = way[..inserted].iter().copied().map(Edit::Insert).collect();
    edits.resize(inserted + deleted, Edit::Delete);
    edits
}

/// The fewest tokens to skip, under `window`, after which one of `points` takes `needed` more, and which one does.
/// If there is none, how many tokens were tried.
fn anchor(parse: &mut Parse, mut points: Vec<Point>, window: usize, needed: usize) -> Result<(usize, usize), usize> {
    let mut skipped = 0;
    while skipped < window && parse.peek(&points[0]) != END {
        if let Some(found) = points.iter().position(|&point| fits(parse, point, needed)) {
            return Ok((skipped, found));
        }
        points.iter_mut().for_each(|point| *point = parse.passed(point, false).0);
        skipped += 1;
    }
    Err(skipped)
}

/// Whether the parse at `point` takes `count` tokens, or all that are left.
fn fits(parse: &mut Parse, point: Point, count: usize) -> bool {
    let checkpoint = parse.recognizer.gss.checkpoint();
    let end =
        (0..count).try_fold(point, |point, _| if point.cursor.is_past_end { Ok(point) } else { parse.kept(&point) });
    parse.recognizer.roll_back(checkpoint);
    end.is_ok()
}
