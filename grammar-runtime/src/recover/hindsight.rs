//! A second look, for a mistake that lies before the token where it shows.
//!
//! A stray `end` closes a block in good order, and the parse fails only later. The cheapest repair at that place
//! often leads to one error after another. So where it runs into a further error, every edit of one token is tried
//! over the tokens before, as Burke and Fisher (1987) do. Such an edit costs no more than the two repairs it saves.

use super::edit::{Edit, Repair};
use super::progress::Progress;
use super::race::{self, ALL_THE_WAY, Runner};
use super::search::GOING_ON;
use crate::machine::{INVALID, TokenKind};
use alloc::{vec, vec::Vec};

/// The most tokens that it looks back over. It never goes back past the last repair.
const FURTHEST_BACK: usize = 1_000;

/// About how many steps it takes to try one token of the grammar at one place, and follow it up.
const STEPS_BY_TRY: usize = 12;

/// What replacing a token costs: a deletion and an insertion.
const DEAREST: usize = 2;

/// An insertion, a deletion or a replacement of one token.
#[derive(Clone, Copy)]
struct Change {
    /// The position of the word that it deletes, or inserts before.
    place: usize,
    inserted: Option<TokenKind>,
    deletes: bool,
    oddness: u32,
}

/// Whether a change of one token could do better than `repair`.
pub(super) fn could_improve(progress: &Progress, repair: &Repair) -> bool {
    let is_stopped = repair.reach != ALL_THE_WAY && progress.source.kind_of(repair.reach) != INVALID;
    is_stopped || repair.cost() > DEAREST && progress.token() != INVALID
}

/// A change of one token, at the error or before it, that goes on past the error that stops `rival`, or else gets
/// as far and costs less. With no rival it only has to go on.
pub(super) fn better_repair(progress: &mut Progress, rival: Option<&Repair>, limit: usize) -> Option<Repair> {
    let (source, error) = (progress.source, progress.next);
    let affordable = limit / (STEPS_BY_TRY * (progress.insertable.len() + 1));
    let mut runners = Vec::new();
    for place in error - progress.kept.min(FURTHEST_BACK).min(affordable)..=error {
        // The nearer change wins a tie. The parse with no change comes first, and takes out those that come to it.
        runners.splice(..0, changes(progress, place));
        runners.sort_by_key(|runner| runner.repair.oddness);
        race::step(&mut progress.graph, source, &mut runners, place);
        runners.retain(|runner| runner.repair.oddness > 0);
        if progress.graph.steps > limit {
            return None;
        }
    }
    let (change, reach) = race::winner(&mut progress.graph, source, runners, limit)?;
    let needed = match rival {
        Some(rival) if rival.cost() > DEAREST => rival.reach,
        Some(rival) => rival.reach.saturating_add(GOING_ON.into()),
        None => error + usize::from(GOING_ON) + 1,
    };
    (reach >= needed).then(|| Repair { back: error - change.place, edits: change.edits().collect(), reach })
}

/// The parse with no change at `place`, and then with each change that fits there.
fn changes(progress: &mut Progress, place: usize) -> Vec<Runner<Change>> {
    let top = progress.top_after(progress.words.len() - (progress.next - place));
    let info = &progress.graph.tables.info;
    let mut tops = vec![(None, top)];
    tops.extend(
        progress.insertable.iter().filter_map(|&token| Some((Some(token), progress.graph.advance(top, token)?))),
    );
    let mut runners = Vec::new();
    for (inserted, top) in tops {
        for deletes in [false, true] {
            let change = Change { place, inserted, deletes, oddness: 0 };
            let oddness = change.edits().map(|edit| edit.oddness(info)).sum();
            runners.push(Runner { repair: Change { oddness, ..change }, top, next: place + usize::from(deletes) });
        }
    }
    runners
}

impl Change {
    fn edits(self) -> impl Iterator<Item = Edit> {
        self.inserted.map(Edit::Insert).into_iter().chain(self.deletes.then_some(Edit::Delete))
    }
}
