//! Runs several repairs side by side, to see which gets furthest.

use crate::cold::graph::{Graph, Top};
use crate::cold::sentence::Sentence;
use alloc::{collections::BTreeSet, vec::Vec};

/// How far a parse gets that accepts its input.
pub(super) const ALL_THE_WAY: usize = usize::MAX;

/// A parse after a repair.
#[derive(Clone, Copy)]
pub(super) struct Runner<Repair> {
    pub repair: Repair,
    pub top: Top,
    /// The position of the next word of the input. Past the end of input, once that is accepted.
    pub next: usize,
}

/// The repair that gets furthest, and the position of the word that stops it. The earlier runner wins a tie, and
/// so does the first that is left when the graph's steps pass `limit`.
pub(super) fn winner<Repair: Copy>(
    graph: &mut Graph,
    source: &Sentence,
    mut runners: Vec<Runner<Repair>>,
    limit: usize,
) -> Option<(Repair, usize)> {
    let mut place = runners.iter().map(|runner| runner.next).min()?;
    let mut leader = runners[0];
    while runners.len() > 1 && place <= source.words.len() && graph.steps <= limit {
        step(graph, source, &mut runners, place);
        leader = runners.first().copied().unwrap_or(leader);
        place += 1;
    }
    // This costs the budget nothing, since the parse is about to go as far.
    let (steps, mut top) = (graph.steps, leader.top);
    let is_stopped = |&place: &usize| graph.advance(top, source.kind_of(place)).map(|next| top = next).is_none();
    let reach = (leader.next..=source.words.len()).find(is_stopped).unwrap_or(ALL_THE_WAY);
    graph.steps = steps;
    Some((leader.repair, reach))
}

/// Gives the word at `place` to the runners that are before it. Drops those that it stops, and those that have come
/// to the same stacks as an earlier one.
pub(super) fn step<Repair>(graph: &mut Graph, source: &Sentence, runners: &mut Vec<Runner<Repair>>, place: usize) {
    let token = source.kind_of(place);
    let mut seen = BTreeSet::new();
    runners.retain_mut(|runner| {
        if runner.next == place {
            let Some(top) = graph.advance(runner.top, token) else { return false };
            (runner.top, runner.next) = (top, place + 1);
        }
        seen.insert((graph.fingerprint(runner.top), runner.next))
    });
}
