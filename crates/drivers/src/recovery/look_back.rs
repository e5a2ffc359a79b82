//! A second look, for a mistake that lies before the token where it shows.
//!
//! A stray `end` closes a block in good order, and the parse fails only later. The cheapest repair there
//! often leads to one error after another. So where it runs into a further error, every edit of one token is tried
//! over the tokens before, as Burke and Fisher (1987) do. Such an edit costs no more than the two repairs it saves.

use super::edit::{Edit, GOING_ON, Reach, Repair};
use super::parse::Parse;
use super::ranking::{self, Candidate};
use crate::sort::sorted_by_key;
use alloc::{vec, vec::Vec};
use grammar_tables::{INVALID, TokenKind};

/// The most tokens that it looks back over. It never goes back past the last repair.
const FURTHEST_BACK: usize = 1_000;

/// About how many steps it takes to try one token of the grammar at one position, and follow it up.
const STEPS_BY_TRY: usize = 12;

/// What replacing a token costs: a deletion and an insertion.
const DEAREST: usize = 2;

/// An insertion, a deletion or a replacement of one token.
#[derive(Clone, Copy)]
struct Change {
    /// How many tokens before the error it is made.
    back: usize,
    inserted: Option<TokenKind>,
    deletes: bool,
    penalty: u32,
}

/// Whether a change of one token could do better than `repair`.
pub(super) fn could_improve(parse: &Parse, repair: &Repair) -> bool {
    let is_stopped = repair.reach != Reach::ACCEPTS && repair.reach.token != INVALID;
    is_stopped || repair.cost() > DEAREST && parse.next.kind != INVALID
}

/// A change of one token, at the error or before it, that goes on past the error that stops `other`, or else gets
/// as far and costs less. With no other repair it only has to go on.
pub(super) fn better_repair(parse: &mut Parse, other: Option<&Repair>, limit: usize) -> Option<Repair> {
    let error = parse.cursor.position;
    let affordable = limit / (STEPS_BY_TRY * (parse.insertable.len() + 1));
    let mut candidates = Vec::new();
    for back in (0..=parse.kept.min(FURTHEST_BACK).min(affordable)).rev() {
        // The nearer change wins a tie. The parse with no change comes first, and takes out those that come to it.
        let mut all = changes(parse, back);
        all.append(&mut candidates);
        candidates = sorted_by_key(&all, |candidate| candidate.repair.penalty.into());
        ranking::step(parse, &mut candidates, error - back);
        candidates.retain(|candidate| candidate.repair.penalty > 0);
        if parse.recognizer.steps > limit {
            return None;
        }
    }

    let (change, reach) = ranking::best(parse, candidates, limit)?;
    let needed = match other {
        Some(other) if other.cost() > DEAREST => other.reach.position,
        Some(other) => other.reach.position.saturating_add(GOING_ON),
        None => error + GOING_ON + 1,
    };
    (reach.position >= needed).then(|| Repair { back: change.back, edits: change.edits().collect(), reach })
}

/// The parse with no change `back` tokens ago, and then with each change that fits there.
fn changes(parse: &mut Parse, back: usize) -> Vec<Candidate<Change>> {
    let (unchanged, before) = (parse.frontier_after(parse.taken() - back), parse.cursor_before(back));
    let after = parse.input.next(before).1;
    let mut frontiers = vec![(None, unchanged)];
    for &token in &parse.insertable {
        frontiers.extend(parse.recognizer.advance(unchanged, token).map(|frontier| (Some(token), frontier)));
    }

    let mut candidates = Vec::new();
    for (inserted, frontier) in frontiers {
        for (deletes, cursor) in [(false, before), (true, after)] {
            let change = Change { back, inserted, deletes, penalty: 0 };
            let penalty = change.edits().map(|edit| edit.penalty(&parse.tables.grammar)).sum();
            candidates.push(Candidate { repair: Change { penalty, ..change }, frontier, cursor });
        }
    }
    candidates
}

impl Change {
    fn edits(self) -> impl Iterator<Item = Edit> {
        self.inserted.map(Edit::Insert).into_iter().chain(self.deletes.then_some(Edit::Delete))
    }
}
