//! The search for the cheapest repair: CPCT+, of Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for
//! LR Parsers" (2020).
//!
//! It differs from the paper in three ways. Its budget counts steps rather than time. It gives one repair rather
//! than all, so trials that meet are dropped rather than merged. And it ranks repairs by running them side by side
//! until one is left, rather than for a fixed number of tokens.

use super::edit::{Edit, Repair};
use super::progress::Progress;
use super::race::{self, Runner};
use crate::cold::graph::{Graph, Top};
use crate::cold::sentence::Sentence;
use crate::machine::{END, INVALID, TokenKind};
use alloc::{collections::BTreeSet, vec, vec::Vec};

/// How many tokens of the input must follow a repair for the parse to count as going on.
pub(super) const GOING_ON: u8 = 3;

/// The cheapest edits that let the parse go on, if any are found in `limit` steps. Of equals, those that get furthest.
pub(super) fn cheapest_repair(progress: &mut Progress, limit: usize) -> Option<Repair> {
    // Invalid text has to go, so that is no part of the search.
    let invalid = progress.source.words[progress.next..].iter().take_while(|word| word.kind == INVALID).count();
    let first = Trial { top: progress.top(), next: progress.next + invalid, kept: 0, oddness: 0, last: None };
    let Progress { graph, source, insertable, .. } = progress;
    let mut search = Search { graph, source, limit, trials: vec![first], seen: BTreeSet::new() };
    let mut runners = search.cheapest(insertable);
    runners.sort_by_key(|runner| search.trials[runner.repair.0].oddness);
    let (best, reach) = race::winner(search.graph, source, runners, limit)?;
    Some(Repair { back: 0, edits: [vec![Edit::Delete; invalid], search.edits(best)].concat(), reach })
}

/// The position of a trial in its search.
#[derive(Clone, Copy)]
struct TrialId(usize);

/// A parse after some edits.
#[derive(Clone, Copy)]
struct Trial {
    top: Top,
    /// The position of the next word of the input. Past the end of input, once that is accepted.
    next: usize,
    /// How many tokens have been kept since the last insertion or deletion.
    kept: u8,
    /// Decides between repairs that cost the same and get as far.
    oddness: u32,
    /// The trial before it, and the edit since.
    last: Option<(TrialId, Edit)>,
}

struct Search<'s, 't> {
    graph: &'s mut Graph<'t>,
    source: &'s Sentence<'s>,
    /// The count of the graph's steps at which to stop.
    limit: usize,
    /// By cost.
    trials: Vec<Trial>,
    /// The stacks, place and `kept` of each trial. Two stacks with one hash only lose a candidate.
    seen: BTreeSet<(u32, usize, u8)>,
}

impl Search<'_, '_> {
    /// Tries each cost in turn, and gives all the repairs of the first that has any.
    fn cheapest(&mut self, insertable: &[TokenKind]) -> Vec<Runner<TrialId>> {
        let mut repairs = Vec::new();
        let mut start = 0;
        while start < self.trials.len() {
            let mut end = start;
            // Keeping a token is free, so it adds to the trials of this cost.
            while let Some(&trial) = self.trials.get(end) {
                match self.goes_on(trial) {
                    true => repairs.push(Runner { repair: TrialId(end), top: trial.top, next: trial.next }),
                    false => self.extend(TrialId(end), Edit::Keep),
                }
                end += 1;
            }
            if !repairs.is_empty() || self.graph.steps > self.limit {
                break;
            }
            for id in (start..end).map(TrialId) {
                if self.graph.steps > self.limit {
                    break;
                }
                self.extend(id, Edit::Delete);
                // Inserting after deleting comes to the same as the other way round.
                if !matches!(self.trials[id.0].last, Some((_, Edit::Delete))) {
                    insertable.iter().for_each(|&token| self.extend(id, Edit::Insert(token)));
                }
            }
            start = end;
        }
        repairs
    }

    /// Whether a trial is a repair. Invalid text further on is an error of its own.
    fn goes_on(&self, trial: Trial) -> bool {
        let meets_invalid = trial.kept > 0 && self.source.kind_of(trial.next) == INVALID;
        trial.kept == GOING_ON || trial.next > self.source.words.len() || meets_invalid
    }

    /// Adds the trial that follows from an edit, if the edit fits and leads somewhere new.
    fn extend(&mut self, id: TrialId, edit: Edit) {
        let Trial { top, next, kept, oddness, .. } = self.trials[id.0];
        let token = self.source.kind_of(next);
        let mark = self.graph.mark();
        self.graph.steps += 1;
        let (top, next, kept) = match edit {
            Edit::Keep => (self.graph.advance(top, token), next + 1, kept + 1),
            Edit::Delete => ((token != END).then_some(top), next + 1, 0),
            Edit::Insert(token) => (self.graph.advance(top, token), next, 0),
        };
        match top.filter(|&top| self.seen.insert((self.graph.fingerprint(top), next, kept))) {
            Some(top) => {
                let oddness = oddness + edit.oddness(&self.graph.tables.info);
                self.trials.push(Trial { top, next, kept, oddness, last: Some((id, edit)) });
            }
            None => self.graph.roll_back(mark),
        }
    }

    /// The edits that lead to a trial.
    fn edits(&self, id: TrialId) -> Vec<Edit> {
        let earlier = |&(id, _): &(TrialId, Edit)| self.trials[id.0].last;
        let backwards = core::iter::successors(self.trials[id.0].last, earlier).map(|(_, edit)| edit);
        let mut edits: Vec<_> = backwards.skip_while(|&edit| edit == Edit::Keep).collect();
        edits.reverse();
        edits
    }
}
