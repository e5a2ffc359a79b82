//! Builds a whole sentence through each side of a choice that cannot be made.

use super::decide::Clash;
use super::lookahead::Run;
use super::refusal::{Conflict, ConflictKind, Example};
use crate::routines::predict::{Starts, until_stable};
use crate::routines::{Op, Program, RoutineId, Site};
use grammar_cfg::cfg::{Step, Symbol, TokenId};
use grammar_cfg::index::IndexVec;
use grammar_cfg::sort::sort_by_key;

/// The most steps that matching one example to its lookahead may take, and that one example may have.
const EXAMPLE_BUDGET: usize = 20_000;

pub(super) fn conflicts(program: &Program, clashes: &[Clash]) -> Vec<Conflict> {
    let (starts, shortest) = (Starts::new(program), Shortest::new(program));
    let mut conflicts: Vec<Conflict> = Vec::new();
    for clash in clashes {
        let alternative = |run: &Run| &program.routines[clash.routine].alternatives[run.choice];
        let start = |run: &Run| starts.of_ops(program, &alternative(run).ops);
        let begins = |run: &Run| start(run).first.contains(clash.lookahead[0]);
        let mut runs = [&clash.runs[0], &clash.runs[1]];
        sort_by_key(&mut runs, |run| (!begins(run), run.choice));
        let kind = match runs.map(begins) {
            [true, true] => ConflictKind::StartAlike,
            _ if runs.iter().all(|run| !start(run).passes.is_empty()) => ConflictKind::BothEmpty,
            _ => ConflictKind::StartsLikeWhatFollows,
        };
        let example = |run: &Run, callers: &Run| shortest.example(clash, run.choice, &callers.returns);
        let shared = [&clash.runs[1], &clash.runs[0]]
            .into_iter()
            .find_map(|it| Some([example(runs[0], it)?, example(runs[1], it)?]));
        let examples = shared
            .unwrap_or_else(|| runs.map(|run| example(run, run).unwrap_or(Example { steps: Vec::new(), point: 0 })));
        let productions = runs.map(|run| alternative(run).origin);
        if conflicts.iter().all(|earlier| earlier.productions != productions) {
            conflicts.push(Conflict { kind, lookahead: clash.lookahead.clone(), productions, examples });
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
        until_stable(&order, |id| {
            let lengths = program.routines[id].alternatives.iter().map(|alternative| it.length(&alternative.ops));
            let better = lengths.zip(0..).min().filter(|best| best.0 < it.through[id].0);
            better.inspect(|&best| it.through[id] = best).is_some()
        });
        program.entries.iter().for_each(|&entry| it.around[entry].0 = 0);
        until_stable(&order.into_iter().rev().collect::<Vec<_>>(), |id| {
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

    /// A sentence that takes `choice` under `callers`, and goes on with the clash's lookahead.
    fn example(&self, clash: &Clash, choice: usize, callers: &[Site]) -> Option<Example> {
        let mut callers = callers.to_vec();
        while let Some(site) = self.around[callers.last().map_or(clash.routine, |site| site.routine)].1 {
            callers.push(site);
        }
        let stack = |ops: Vec<&[Op]>| ops.into_iter().flatten().rev().copied().collect::<Vec<_>>();
        let mut steps = self.derive(stack(callers.iter().rev().map(|&site| self.before(site)).collect()), &[])?;
        let point = steps.iter().filter(|step| matches!(step, Step::Symbol(_))).count();
        callers.insert(0, Site { routine: clash.routine, alternative: choice, position: 0 });
        steps.extend(
            self.derive(stack(callers.iter().map(|&site| self.program.ops_from(site)).collect()), &clash.lookahead)?,
        );
        Some(Example { steps, point })
    }

    /// A short derivation from `stack`, whose top is last, that starts with `tokens`.
    fn derive(&self, stack: Vec<Op>, tokens: &[TokenId]) -> Option<Vec<Step>> {
        let (mut pending, mut budget) = (vec![(stack, Vec::new(), tokens)], EXAMPLE_BUDGET);
        'tries: while let Some((mut stack, mut steps, mut tokens)) = pending.pop() {
            while let Some(op) = stack.pop() {
                budget = budget.checked_sub(1)?;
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
                        stack.extend(
                            self.program.routines[callee].alternatives.get(self.through[callee].1)?.ops.iter().rev(),
                        );
                    }
                    Op::Call(callee) => {
                        let mut choices: Vec<_> = self.program.routines[callee].alternatives.iter().rev().collect();
                        sort_by_key(&mut choices, |choice| std::cmp::Reverse(self.length(&choice.ops)));
                        for choice in choices {
                            pending.push((
                                stack.iter().chain(choice.ops.iter().rev()).copied().collect(),
                                steps.clone(),
                                tokens,
                            ));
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
