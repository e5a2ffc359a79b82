//! Looks past one token, by running every alternative at once on every token that can come.
//!
//! No FIRST_k is built: only the strings that two alternatives still share are followed.

use super::plan::Site;
use super::{BanId, Budget, Item, Plan, Refusal, RoutineId};
use crate::cfg::TokenId;
use crate::index::IndexVec;
use crate::index_type;
use std::collections::{BTreeMap, BTreeSet};

index_type!(
    /// A stack of places, shared with those that grow from it.
    pub(super) StackId
);

/// One way that the parser could go on.
#[derive(Clone, Debug)]
pub(super) struct Run {
    /// The alternative that it stands for.
    pub choice: usize,
    /// Where it is. Nothing after the end of the input.
    stack: Option<StackId>,
    /// The callers that it has assumed, the innermost first, on leaving the routine that it began in.
    pub returns: Vec<Site>,
    /// Whether it has left that routine.
    pub has_left: bool,
}

/// The runs that can take each token, after taking it.
pub(super) type Moves = BTreeMap<TokenId, Vec<Run>>;

pub(super) struct Simulation<'s> {
    plan: &'s Plan,
    returns: IndexVec<RoutineId, Vec<Site>>,
    stacks: IndexVec<StackId, (Site, Option<StackId>)>,
    numbers: BTreeMap<(Site, Option<StackId>), StackId>,
    pub budget: &'s mut Budget,
}

impl<'s> Simulation<'s> {
    pub fn new(plan: &'s Plan, budget: &'s mut Budget) -> Self {
        Self { plan, returns: plan.returns(), stacks: IndexVec::default(), numbers: BTreeMap::new(), budget }
    }

    pub fn start(&mut self, site: Site) -> Run {
        Run { choice: site.alternative, stack: Some(self.stack(site, None)), returns: Vec::new(), has_left: false }
    }

    fn stack(&mut self, top: Site, below: Option<StackId>) -> StackId {
        *self.numbers.entry((top, below)).or_insert_with(|| self.stacks.push((top, below)))
    }

    /// Takes `runs` through their next token. One that finishes its routine goes on in every caller.
    pub fn advance(&mut self, runs: Vec<Run>) -> Result<Moves, Refusal> {
        Ok(self.explore(runs, true)?.0)
    }

    /// Takes `runs` through `token` without leaving their routine, and says whether one can finish before it.
    pub fn advance_inside(&mut self, runs: Vec<Run>, token: TokenId) -> Result<(Vec<Run>, bool), Refusal> {
        let (mut moves, exits) = self.explore(runs, false)?;
        let finishes = exits.iter().any(|bans| self.allows(bans, token));
        Ok((moves.remove(&token).unwrap_or_default(), finishes))
    }

    fn allows(&self, bans: &[BanId], token: TokenId) -> bool {
        bans.iter().all(|&ban| !self.plan.bans[ban].contains(token))
    }

    /// Also gives the bans in force on each way out of the routine.
    fn explore(&mut self, runs: Vec<Run>, enters_callers: bool) -> Result<(Moves, Vec<Vec<BanId>>), Refusal> {
        let (mut moves, mut exits, mut seen) = (Moves::new(), Vec::new(), BTreeSet::new());
        let mut pending: std::collections::VecDeque<_> = runs.into_iter().map(|run| (run, Vec::new())).collect();
        while let Some((run, mut bans)) = pending.pop_front() {
            let Some(stack) = run.stack.filter(|&stack| seen.insert((run.choice, stack, bans.clone()))) else {
                continue;
            };
            self.budget.spend(1)?;
            let (mut site, below) = self.stacks[stack];
            let mut next = None;
            for &item in self.plan.items_from(site) {
                site.position += 1;
                match item {
                    Item::Forbid(ban) => {
                        if let Err(position) = bans.binary_search(&ban) {
                            bans.insert(position, ban);
                        }
                    }
                    Item::Reduce(_) => {}
                    Item::Token(_) | Item::Call(_) => {
                        next = Some(item);
                        break;
                    }
                }
            }
            match next {
                Some(Item::Token(token)) if self.allows(&bans, token) => {
                    moves.entry(token).or_default().push(Run { stack: Some(self.stack(site, below)), ..run });
                }
                Some(Item::Call(routine)) => {
                    let after = Some(self.stack(site, below));
                    for alternative in 0..self.plan.routines[routine].alternatives.len() {
                        let stack = Some(self.stack(Site { routine, alternative, position: 0 }, after));
                        pending.push_back((Run { stack, ..run.clone() }, bans.clone()));
                    }
                }
                Some(_) => {}
                None if below.is_some() => pending.push_back((Run { stack: below, ..run }, bans)),
                None if !enters_callers => exits.push(bans),
                None => {
                    if self.plan.entries.contains(&site.routine) && self.allows(&bans, TokenId::END) {
                        moves.entry(TokenId::END).or_default().push(Run { stack: None, has_left: true, ..run.clone() });
                    }
                    for caller in self.returns[site.routine].clone() {
                        let (stack, returns) = (Some(self.stack(caller, None)), [&run.returns, &[caller][..]].concat());
                        pending.push_back((Run { choice: run.choice, stack, returns, has_left: true }, bans.clone()));
                    }
                }
            }
        }
        Ok((moves, exits))
    }
}
