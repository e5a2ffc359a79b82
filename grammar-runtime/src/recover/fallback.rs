//! Skipping, for when no repair is found in time. It is Röhrich's method (1980): skip the input up to a token that
//! fits somewhere along the shortest way to finish the parse, and insert that much of the way.

use super::completion;
use super::edit::Edit;
use super::progress::Progress;
use super::search::GOING_ON;
use crate::cold::graph::Top;
use alloc::{vec, vec::Vec};

/// The most tokens that it inserts.
const MOST_INSERTED: usize = 12;

/// How far it looks for the way to finish, in visits.
const PLAN_LIMIT: usize = 32;

/// How many tokens it skips in the hope that the parse then goes on, before it settles for one token that fits.
const WINDOW: usize = 12;

/// Edits after which the next token fits, or the input has ended.
pub(super) fn skip(progress: &mut Progress) -> Vec<Edit> {
    let mark = progress.graph.mark();
    let way = completion::plan(&progress.graph, progress.entry, progress.top(), PLAN_LIMIT);
    let mut tops = vec![progress.top()];
    for &token in way.iter().take(MOST_INSERTED) {
        let Some(next) = progress.graph.advance(tops[tops.len() - 1], token) else { break };
        tops.push(next);
    }

    let (start, end) = (progress.next, progress.source.words.len());
    let mut anchor = |last: usize, needed: usize| {
        let mut places = start..last.min(end);
        places.find_map(|place| Some((place, tops.iter().position(|&top| fits(progress, top, place, needed))?)))
    };
    let (place, inserted) = anchor(start + WINDOW, GOING_ON.into()).or_else(|| anchor(end, 1)).unwrap_or((end, 0));
    progress.graph.roll_back(mark);

    let mut edits: Vec<_> = way[..inserted].iter().copied().map(Edit::Insert).collect();
    edits.resize(inserted + place - start, Edit::Delete);
    edits
}

/// Whether `top` takes `count` tokens from the word at `place` on, or all that are left.
fn fits(progress: &mut Progress, top: Top, place: usize, count: usize) -> bool {
    let (graph, source) = (&mut progress.graph, progress.source);
    let mark = graph.mark();
    let mut places = place..(place + count).min(source.words.len() + 1);
    let fits = places.try_fold(top, |top, place| graph.advance(top, source.kind_of(place))).is_some();
    graph.roll_back(mark);
    fits
}
