//! The search for the cheapest repair: CPCT+, of Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for
//! LR Parsers" (2020).
//!
//! It differs from the paper in three ways. Its budget counts steps rather than time. It gives one repair rather
//! than all, so trials that meet are dropped rather than merged. And it ranks repairs by running them side by side
//! until one is left, rather than for a fixed number of tokens.

use super::edit::Edit;
use super::progress::Progress;
use crate::cold::graph::{Graph, Top};
use crate::cold::sentence::Sentence;
use crate::machine::{END, INVALID, TokenKind};
use alloc::{collections::BTreeSet, vec, vec::Vec};

/// How many tokens of the input must follow a repair for the parse to count as going on.
pub(super) const GOING_ON: u8 = 3;

/// The most steps that can be saved up. A step is about one table look-up.
const MOST_STEPS: usize = 2_000_000;

/// The most of the saved steps that one error may use, so that a hopeless one leaves some for the next.
const STEPS_FOR_ONE_ERROR: usize = 500_000;

/// The savings that a parse starts with, for each token of its input.
const FIRST_STEPS_BY_TOKEN: usize = 2_000;

/// The steps that each token adds to the savings as the parse passes it.
const STEPS_EARNED_BY_TOKEN: usize = 32;

/// The steps that any error may use, savings or not, for each token of the grammar: enough for one edit or two.
const FREE_STEPS_BY_GRAMMAR_TOKEN: usize = 24;

/// The steps saved up for searching. They grow only with the input, so all searches together take linear time.
pub(super) struct Budget {
    saved: usize,
    /// How many tokens have earned their steps.
    earned: usize,
}

impl Budget {
    pub fn new(source: &Sentence) -> Self {
        Self { saved: source.words.len().saturating_mul(FIRST_STEPS_BY_TOKEN).min(MOST_STEPS), earned: 0 }
    }
}

/// The cheapest edits that let the parse go on, if the budget finds any. Of equals, those that get furthest.
pub(super) fn cheapest_repair(progress: &mut Progress, budget: &mut Budget) -> Option<Vec<Edit>> {
    let info = &progress.graph.tables.info;
    let insertable: Vec<_> = info.tokens().filter(|&token| info.is_insertable(token)).collect();
    let earnings = (progress.next - budget.earned).saturating_mul(STEPS_EARNED_BY_TOKEN);
    *budget = Budget { saved: budget.saved.saturating_add(earnings).min(MOST_STEPS), earned: progress.next };
    let free = (insertable.len() + 1) * FREE_STEPS_BY_GRAMMAR_TOKEN;

    // Invalid text has to go, so that is no part of the search.
    let invalid = progress.source.words[progress.next..].iter().take_while(|word| word.kind == INVALID).count();
    let first = Trial { top: progress.top(), next: progress.next + invalid, kept: 0, oddness: 0, last: None };

    let graph = &mut progress.graph;
    let mark = graph.mark();
    graph.steps = 0;
    let limit = free + budget.saved.min(STEPS_FOR_ONE_ERROR);
    let mut search = Search { graph, source: progress.source, limit, trials: vec![first], seen: BTreeSet::new() };
    let edits = search.run(&insertable).map(|best| [vec![Edit::Delete; invalid], search.edits(best)].concat());
    budget.saved = budget.saved.saturating_sub(graph.steps.saturating_sub(free));
    graph.roll_back(mark);
    edits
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
    /// Tries each cost in turn.
    fn run(&mut self, insertable: &[TokenKind]) -> Option<TrialId> {
        let mut start = 0;
        while start < self.trials.len() {
            let mut repairs = Vec::new();
            let mut end = start;
            // Keeping a token is free, so it adds to the trials of this cost.
            while end < self.trials.len() {
                match self.goes_on(self.trials[end]) {
                    true => repairs.push(TrialId(end)),
                    false => self.extend(TrialId(end), Edit::Keep),
                }
                end += 1;
            }
            if !repairs.is_empty() {
                return self.furthest(repairs);
            }
            if self.graph.steps > self.limit {
                return None;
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
        None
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
                let oddness = oddness + self.oddness(edit);
                self.trials.push(Trial { top, next, kept, oddness, last: Some((id, edit)) });
            }
            None => self.graph.roll_back(mark),
        }
    }

    /// Missing punctuation is likelier than a stray token, and either is better than making up a word or a value.
    fn oddness(&self, edit: Edit) -> u32 {
        let is_punctuation =
            |name: &str| name.starts_with('`') && !name.bytes().any(|byte| byte.is_ascii_alphanumeric());
        match edit {
            Edit::Keep => 0,
            Edit::Insert(token) if is_punctuation(self.graph.tables.info.token_name(token)) => 1,
            Edit::Delete => 2,
            Edit::Insert(_) => 3,
        }
    }

    /// The repair after which the parse gets furthest.
    fn furthest(&mut self, mut repairs: Vec<TrialId>) -> Option<TrialId> {
        repairs.sort_unstable_by_key(|id| (self.trials[id.0].oddness, id.0));
        let mut runners: Vec<_> =
            repairs.iter().map(|&id| (id, self.trials[id.0].top, self.trials[id.0].next)).collect();
        let mut place = runners.iter().map(|&(.., next)| next).min()?;
        let mut best = repairs[0];
        while runners.len() > 1 && place <= self.source.words.len() && self.graph.steps <= self.limit {
            let token = self.source.kind_of(place);
            self.seen.clear();
            runners.retain_mut(|(_, top, next)| {
                if *next == place {
                    let Some(advanced) = self.graph.advance(*top, token) else { return false };
                    (*top, *next) = (advanced, place + 1);
                }
                self.seen.insert((self.graph.fingerprint(*top), *next, 0))
            });
            best = runners.first().map_or(best, |&(id, ..)| id);
            place += 1;
        }
        Some(best)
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
