//! A second look, for a mistake that lies before the token where it shows.
//!
//! A stray `end` closes a block in good order, and the parse fails only later. The cheapest repair there
//! often leads to one error after another. So where it runs into a further error, every edit of one token is tried
//! over the tokens before, as Burke and Fisher (1987) do. Such an edit costs no more than the two repairs it saves.

use super::edit::{Edit, GOING_ON_BYTES, Reach, Repair};
use super::parse::Parse;
use super::ranking::{self, Candidate};
use crate::sort::sorted_by_key;
use alloc::vec::Vec;
use grammar_tables::INVALID;

/// The most tokens that it looks back over. It never goes back past the last repair.
const FURTHEST_BACK: usize = 1_000;

/// About how many steps it takes to try one token of the grammar at one position, and follow it up.
const STEPS_BY_TRY: usize = 12;

/// What replacing a token costs: a deletion and an insertion.
const DEAREST: usize = 2;

/// Which changes are tried.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Changes {
    /// Those of one token.
    Tokens,
    /// Those of one line's indentation.
    Lines,
}

/// An insertion, a deletion or a replacement of one token, or another indentation.
#[derive(Clone, Copy)]
struct Change {
    /// How many tokens before the error it is made.
    back: usize,
    first: Option<Edit>,
    deletes: bool,
    penalty: u32,
}

/// Whether a change of one token could do better than `repair`.
pub(super) fn could_improve(parse: &Parse, repair: &Repair) -> bool {
    let is_stopped = repair.reach != Reach::ACCEPTS && repair.reach.token != INVALID;
    is_stopped || repair.changes() > DEAREST && parse.next.kind != INVALID
}

/// One change, at the error or before it, that goes on past the error that stops `other`, or else gets
/// as far and costs less. With no other repair it only has to go on.
pub(super) fn better_repair(parse: &mut Parse, tried: Changes, other: Option<&Repair>, limit: usize) -> Option<Repair> {
    let error = parse.cursor.progress();
    let tries = if tried == Changes::Tokens { parse.insertable.len() + 1 } else { 1 };
    let affordable = limit / (STEPS_BY_TRY * tries);
    let mut candidates = Vec::new();
    for back in (0..=parse.kept.min(FURTHEST_BACK).min(affordable)).rev() {
        // The nearer change wins a tie. The parse with no change comes first, and takes out those that come to it.
        let mut all = changes(parse, tried, back);
        all.append(&mut candidates);
        candidates = sorted_by_key(&all, |candidate| candidate.repair.penalty.into());
        ranking::step(parse, &mut candidates, parse.cursor_after(back).progress());
        candidates.retain(|candidate| candidate.repair.penalty > 0);
        if parse.recognizer.steps > limit {
            return None;
        }
    }

    let (change, reach) = ranking::best(parse, candidates, limit)?;
    let needed = match other {
        // Where an indentation shows to be wrong says little about which line is at fault.
        Some(other) if other.changes() > DEAREST || tried == Changes::Lines && parse.is_at_indentation() => {
            other.reach.position
        }
        Some(other) => other.reach.position.saturating_add(GOING_ON_BYTES),
        None => error + GOING_ON_BYTES,
    };
    (reach.position >= needed).then(|| Repair::found(change.back, change.edits().collect(), change.penalty, reach))
}

/// The parse with no change `back` tokens ago, and then with each change that fits there.
fn changes(parse: &mut Parse, tried: Changes, back: usize) -> Vec<Candidate<Change>> {
    let unchanged = parse.point_before(back);
    let mut candidates = Vec::new();
    let mut add = |parse: &mut Parse, first, (point, penalty)| {
        let change = Change { back, first, deletes: false, penalty };
        candidates.push(Candidate { repair: change, point });
        if let Some((point, more)) = (tried == Changes::Tokens).then(|| parse.edited(&point, Edit::Delete)).flatten() {
            candidates.push(Candidate { repair: Change { deletes: true, penalty: penalty + more, ..change }, point });
        }
    };
    add(parse, None, (unchanged, 0));
    let edits = match tried {
        Changes::Tokens => parse.insertable.iter().copied().map(Edit::Insert).collect(),
        Changes::Lines => parse.reindents(&unchanged),
    };
    for edit in edits {
        if let Some(edited) = parse.edited(&unchanged, edit) {
            add(parse, Some(edit), edited);
        }
    }
    candidates
}

impl Change {
    fn edits(self) -> impl Iterator<Item = Edit> {
        self.first.into_iter().chain(self.deletes.then_some(Edit::Delete))
    }
}
