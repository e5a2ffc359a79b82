//! Looks ahead, by running every alternative at once.
//!
//! No FIRST_k is built: only the strings that two alternatives still share are followed.

use crate::routines::predict::{Start, Starts};
use crate::routines::{Op, Program, RoutineId, Site};
use grammar_cfg::{Budget, IndexVec, Map, Set, TokenId, TokenSet, TooLarge, index_type};
use std::collections::VecDeque;
use std::rc::Rc;

index_type!(
    /// A stack of sites, shared with those that grow from it.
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
    pub returns: Rc<[Site]>,
}

/// Two alternatives of a routine that can both go on with the same tokens.
pub(super) struct Overlap {
    pub routine: RoutineId,
    pub lookahead: Vec<TokenId>,
    pub runs: [Run; 2],
    /// Whether knowing the callers cannot tell the two apart.
    pub is_final: bool,
}

struct Stack {
    top: Site,
    below: Option<StackId>,
    /// The routine of its lowest site.
    bottom: RoutineId,
    /// How all that is on it can begin.
    start: Start,
}

pub(super) struct Simulation<'s> {
    program: &'s Program,
    starts: Starts,
    follows: IndexVec<RoutineId, TokenSet>,
    returns: IndexVec<RoutineId, Vec<Site>>,
    stacks: IndexVec<StackId, Stack>,
    numbers: Map<(Option<StackId>, Site), StackId>,
    pub budget: &'s mut Budget,
}

impl Run {
    /// Whether it has left the routine that it began in.
    pub fn has_left(&self) -> bool {
        self.stack.is_none() || !self.returns.is_empty()
    }
}

impl<'s> Simulation<'s> {
    pub fn new(program: &'s Program, budget: &'s mut Budget) -> Self {
        let starts = Starts::new(program);
        let (follows, returns) = (starts.follows(program), program.returns());
        Self { program, starts, follows, returns, stacks: IndexVec::default(), numbers: Map::default(), budget }
    }

    pub fn start(&mut self, site: Site) -> Run {
        Run { choice: site.alternative, stack: Some(self.stack(site, None)), returns: Rc::default() }
    }

    fn stack(&mut self, top: Site, below: Option<StackId>) -> StackId {
        *self.numbers.or_insert_with((below, top), || {
            let mut start = self.starts.of_ops(self.program, self.program.ops_from(top));
            let below_stack = below.map(|below| &self.stacks[below]);
            if let Some(Stack { start: rest, .. }) = below_stack {
                start.first.union_with(&rest.first.intersection(&start.passes));
                start.passes.intersect_with(&rest.passes);
            }
            let bottom = below_stack.map_or(top.routine, |stack| stack.bottom);
            self.stacks.push(Stack { top, below, bottom, start })
        })
    }

    /// The tokens before which `run` can finish its routine.
    pub fn passes(&self, run: &Run) -> Option<&TokenSet> {
        Some(&self.stacks[run.stack?].start.passes)
    }

    /// Adds the tokens that `run` can take next, in its routine or in any caller.
    pub fn add_next_tokens(&self, run: &Run, tokens: &mut TokenSet) {
        if let Some(Stack { start, bottom, .. }) = run.stack.map(|stack| &self.stacks[stack]) {
            tokens.union_with(&start.first);
            tokens.union_with(&start.passes.intersection(&self.follows[*bottom]));
        }
    }

    /// The runs that `runs` become by taking `token`. One that finishes its routine first goes on in every caller if
    /// `enters_callers`, and else ends.
    pub fn advance(&mut self, runs: &[Run], token: TokenId, enters_callers: bool) -> Result<Vec<Run>, TooLarge> {
        let (mut moved, mut seen, mut pending) = (Vec::new(), Set::default(), VecDeque::from(runs.to_vec()));
        while let Some(run) = pending.pop_front() {
            let Some(stack) = run.stack else { continue };
            let Stack { top: mut site, below, bottom, ref start } = self.stacks[stack];
            let leaves = enters_callers && start.passes.contains(token) && self.follows[bottom].contains(token);
            // A run that gets past this test meets no ban on `token` before its next call.
            if !(leaves || start.first.contains(token)) || !seen.insert((run.choice, stack)) {
                continue;
            }
            let ops = self.program.ops_from(site);
            let next = ops.iter().position(|op| matches!(op, Op::Token(_) | Op::Call(_)));
            site.position += next.map_or(0, |next| next + 1);
            let known = pending.len();
            match next.map(|next| ops[next]) {
                Some(Op::Call(routine)) => {
                    let is_done =
                        below.is_some() && self.program.ops_from(site).iter().all(|it| matches!(it, Op::Reduce(_)));
                    let after = if is_done { below } else { Some(self.stack(site, below)) };
                    for alternative in 0..self.program.routines[routine].alternatives.len() {
                        let stack = Some(self.stack(Site { routine, alternative, position: 0 }, after));
                        pending.push_back(Run { stack, ..run.clone() });
                    }
                }
                Some(_) => moved.push(Run { stack: Some(self.stack(site, below)), ..run }),
                None if below.is_some() => pending.push_back(Run { stack: below, ..run }),
                None => {
                    if token == TokenId::END && self.program.entries.contains(&site.routine) {
                        moved.push(Run { stack: None, ..run.clone() });
                    }
                    for caller in self.returns[site.routine].clone() {
                        let returns = [&run.returns[..], &[caller]].concat().into();
                        pending.push_back(Run { choice: run.choice, stack: Some(self.stack(caller, None)), returns });
                    }
                }
            }
            self.budget.spend(1 + pending.len() - known)?;
        }
        Ok(moved)
    }
}
