//! Builds a whole sentence through each side of a choice that cannot be made.

use super::lookahead::{Overlap, Run};
use super::{Conflict, ConflictKind, Example};
use crate::routines::predict::{Starts, until_stable};
use crate::routines::{Op, Program, RoutineId, Site};
use grammar_cfg::{Budget, Collect, IndexVec, Pair, Step, Symbol, TokenId, sort_by_key};
use std::cmp::Reverse;

/// The most steps that matching one example to its lookahead may take, and that one example may have.
const EXAMPLE_BUDGET: usize = 20_000;

pub(super) fn conflicts(program: &Program, overlaps: &[Overlap]) -> Vec<Conflict> {
    let (starts, shortest) = (Starts::new(program), Shortest::new(program));
    let mut conflicts: Vec<Conflict> = Vec::new();
    for overlap in overlaps {
        let alternative = |run: &Run| &program.routines[overlap.routine].alternatives[run.choice];
        let start = |run: &Run| starts.of_ops(program, &alternative(run).ops);
        let begins = |run: &Run| start(run).first.contains(overlap.lookahead[0]);
        let mut runs = [&overlap.runs[0], &overlap.runs[1]];
        sort_by_key(&mut runs, |run| (!begins(run), run.choice));
        let kind = match runs.map_both(begins) {
            [true, true] => ConflictKind::StartAlike,
            _ if runs.iter().all(|run| !start(run).passes.is_empty()) => ConflictKind::BothEmpty,
            _ => ConflictKind::StartsLikeWhatFollows,
        };
        let example = |run: &Run, callers: &Run| shortest.example(overlap, run.choice, &callers.returns);
        let shared = [&overlap.runs[1], &overlap.runs[0]]
            .into_iter()
            .find_map(|it| Some([example(runs[0], it)?, example(runs[1], it)?]));
        let examples = shared.unwrap_or_else(|| {
            runs.map_both(|run| example(run, run).unwrap_or(Example { steps: Vec::new(), point: 0 }))
        });
        let productions = runs.map_both(|run| alternative(run).origin);
        if conflicts.iter().all(|earlier| earlier.productions != productions) {
            conflicts.push(Conflict { kind, lookahead: overlap.lookahead.clone(), productions, examples });
        }
    }
    conflicts
}

struct Shortest<'p> {
    program: &'p Program,
    /// The number of tokens of each routine's shortest text, and the alternative that gives it.
    through: IndexVec<RoutineId, (usize, usize)>,
    /// The fewest tokens around each routine in a sentence, and the call that gives them, unless it is an entry.
    around: IndexVec<RoutineId, (usize, Option<Site>)>,
}

impl<'p> Shortest<'p> {
    fn new(program: &'p Program) -> Self {
        let (count, order, returns) = (program.routines.len(), program.callees_first(), program.returns());
        let mut it = Self {
            program,
            through: IndexVec::filled((usize::MAX, 0), count),
            around: IndexVec::filled((usize::MAX, None), count),
        };
        until_stable(&order, &mut |id| {
            let lengths = program.routines[id].alternatives.iter().map(|alternative| it.length(&alternative.ops));
            let better = lengths.zip(0..).min().filter(|best| best.0 < it.through[id].0);
            better.inspect(|&best| it.through[id] = best).is_some()
        });
        program.entries.iter().for_each(|&entry| it.around[entry].0 = 0);
        until_stable(&order.into_iter().rev().collect_vec(), &mut |id| {
            let around = |&site: &Site| {
                let beside = it.length(it.before(site)).saturating_add(it.length(program.ops_from(site)));
                (it.around[site.routine].0.saturating_add(beside), Some(site))
            };
            let better = returns[id].iter().map(around).min().filter(|best| best.0 < it.around[id].0);
            better.inspect(|&best| it.around[id] = best).is_some()
        });
        it
    }

    fn length(&self, ops: &[Op]) -> usize {
        let length = |op: &Op| match *op {
            Op::Token(_) => 1,
            Op::Call(callee) => self.through[callee].0,
            Op::Reduce(_) | Op::Forbid(_) => 0,
        };
        ops.iter().map(length).fold(0, usize::saturating_add)
    }

    /// The ops before the call that returns to `site`.
    fn before(&self, site: Site) -> &'p [Op] {
        &self.program.ops_from(Site { position: 0, ..site })[..site.position - 1]
    }

    /// A sentence that takes `choice` under `callers`, and goes on with the overlap's lookahead.
    fn example(&self, overlap: &Overlap, choice: usize, callers: &[Site]) -> Option<Example> {
        let mut callers = callers.to_vec();
        while let Some(site) = self.around[callers.last().map_or(overlap.routine, |site| site.routine)].1 {
            callers.push(site);
        }
        let mut steps = self.derive(&callers.iter().rev().map_vec(|&site| self.before(site)), &[])?;
        let point = steps.iter().filter(|step| matches!(step, Step::Symbol(_))).count();
        callers.insert(0, Site { routine: overlap.routine, alternative: choice, position: 0 });
        let after = callers.iter().map_vec(|&site| self.program.ops_from(site));
        steps.append(&mut self.derive(&after, &overlap.lookahead)?);
        Some(Example { steps, point })
    }

    /// A short derivation from `sequences`, one after another, that starts with `tokens`.
    fn derive(&self, sequences: &[&[Op]], tokens: &[TokenId]) -> Option<Vec<Step>> {
        let mut stack = sequences.concat();
        stack.reverse();
        let (mut pending, mut budget) = (vec![(stack, Vec::new(), tokens)], Budget(EXAMPLE_BUDGET));
        'tries: while let Some((mut stack, mut steps, mut tokens)) = pending.pop() {
            while let Some(op) = stack.pop() {
                budget.spend(1).ok()?;
                match op {
                    Op::Token(token) if tokens.first().is_some_and(|&wanted| wanted != token) => continue 'tries,
                    Op::Token(token) => {
                        steps.push(Step::Symbol(Symbol::Token(token)));
                        tokens = tokens.get(1..).unwrap_or_default();
                    }
                    Op::Reduce(production) => steps.push(Step::Reduce(production)),
                    Op::Forbid(ban) if tokens.first().is_some_and(|&next| self.program.bans[ban].contains(next)) => {
                        continue 'tries;
                    }
                    Op::Forbid(_) => {}
                    Op::Call(callee) if tokens.is_empty() => {
                        let shortest = self.program.routines[callee].alternatives.get(self.through[callee].1)?;
                        stack.extend(shortest.ops.iter().rev());
                    }
                    Op::Call(callee) => {
                        let mut choices = self.program.routines[callee].alternatives.iter().rev().collect_vec();
                        sort_by_key(&mut choices, |choice| Reverse(self.length(&choice.ops)));
                        for choice in choices {
                            let mut stack = stack.clone();
                            stack.extend(choice.ops.iter().rev());
                            pending.push((stack, steps.clone(), tokens));
                        }
                        continue 'tries;
                    }
                }
            }
            if matches!(tokens, [] | [TokenId::END]) {
                return Some(steps);
            }
        }
        None
    }
}
