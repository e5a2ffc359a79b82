//! Runs a top-down plan: as recursive descent does, or as a predictive table with a stack does.

use super::run::stack_text;
use super::{Forest, Parser, Run, Stop, prediction};
use crate::names::{Names, spaced};
use crate::table::{Table, row};
use grammar_core::cfg::{Cfg, IndexVec, Sets, TokenId};
use grammar_core::routines::{Alternative, Decision, Op, Program, RoutineId};
use grammar_interpreter::Order;
use std::collections::HashMap;

pub struct Predictive {
    names: Names,
    plan: Program,
    /// Each is named after the rule that it finishes, with primes to tell it from the others.
    routine_names: IndexVec<RoutineId, String>,
    entry: usize,
    manner: Manner,
}

/// How the traces and the table look.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Manner {
    /// A trace shows the routines that are running.
    Descent,
    /// A trace shows the symbols that are awaited.
    Table,
    /// The same, for an LL(1) grammar as written, whose table is the textbook's matrix.
    Matrix,
}

/// A routine that is running, and what it has left to do.
type Frame<'p> = (RoutineId, &'p [Op]);

impl Predictive {
    pub fn new(cfg: Cfg, plan: Program, entry: usize, manner: Manner) -> Predictive {
        let (names, mut copies) = (Names::new(cfg), HashMap::new());
        let mut routine_names = IndexVec::filled(String::new(), plan.routines.len());
        let mut order: Vec<_> = plan.routines.entries().collect();
        order.sort_by_key(|(id, routine)| (!plan.entries.contains(id), !routine.inputs.is_empty()));
        for (id, routine) in order {
            let name = names.rule(routine.output);
            routine_names[id] = match *copies.entry(routine.output).and_modify(|count| *count += 1).or_insert(0) {
                count @ 0..=3 => format!("{name}{}", ["", "′", "″", "‴"][count]),
                count => format!("{name}′{count}"),
            };
        }
        Predictive { names, plan, routine_names, entry, manner }
    }

    fn symbol_name(&self, item: Op) -> Option<&str> {
        match item {
            Op::Token(token) => Some(self.names.token(token)),
            Op::Call(routine) => Some(&self.routine_names[routine]),
            Op::Reduce(_) | Op::Forbid(_) => None,
        }
    }

    fn choose(&self, routine: RoutineId, position: usize, run: &Run) -> Option<usize> {
        let (mut decision, mut ahead) = (&self.plan.routines[routine].decision, position);
        loop {
            let (cases, default) = match decision {
                Decision::Take(alternative) => return Some(*alternative),
                Decision::Switch { cases, default } => (cases, *default),
            };
            let Some((_, next)) = cases.iter().find(|(tokens, _)| tokens.contains(run.token(ahead))) else {
                // As in a textbook, an empty cell is an error. Taking the default would only find it later.
                return default.filter(|_| self.manner == Manner::Descent);
            };
            (decision, ahead) = (next, ahead + 1);
        }
    }

    fn stack_text(&self, frames: &[Frame]) -> String {
        if self.manner == Manner::Descent {
            return stack_text(frames.iter().skip(1).rev().map(|&(routine, _)| self.routine_names[routine].as_str()));
        }
        let items = frames.iter().rev().flat_map(|(_, items)| *items);
        stack_text(items.filter_map(|&item| self.symbol_name(item)).chain(["$"]))
    }

    /// `A → a B`.
    fn alternative_text(&self, routine: RoutineId, alternative: usize) -> String {
        let Alternative { ops: items, origin } = &self.plan.routines[routine].alternatives[alternative];
        if self.manner == Manner::Matrix {
            return self.names.numbered(*origin);
        }
        let symbols = spaced(items.iter().filter_map(|&item| self.symbol_name(item)));
        format!("{} → {}", self.routine_names[routine].as_str(), if symbols.is_empty() { "ε" } else { &symbols })
    }

    /// Adds a row for each leaf of `decision`, which is no deeper than the lookahead.
    fn add_rows(&self, routine: RoutineId, decision: &Decision, seen: &mut Vec<String>, rows: &mut Vec<Vec<String>>) {
        match decision {
            Decision::Take(alternative) => {
                let ahead = if seen.is_empty() { "anything".to_owned() } else { seen.join(", then ") };
                rows.push(vec![self.alternative_text(routine, *alternative), ahead]);
            }
            Decision::Switch { cases, .. } => {
                for (tokens, decision) in cases {
                    seen.push(self.names.set(tokens));
                    self.add_rows(routine, decision, seen, rows);
                    seen.pop();
                }
            }
        }
    }
}

impl Parser for Predictive {
    fn names(&self) -> &Names {
        &self.names
    }

    fn parse(&self, run: &mut Run) -> Result<Forest, Stop> {
        let shows_calls = self.manner == Manner::Descent;
        run.head([if shows_calls { "Calls" } else { "Stack" }, "Input", "Action"]);
        let Predictive { names, plan, .. } = self;
        let start = [Op::Call(plan.entries[self.entry])];
        let (mut frames, mut reductions, mut position) = (vec![(plan.entries[self.entry], &start[..])], Vec::new(), 0);
        while let Some(&(_, items)) = frames.last() {
            let Some((&item, rest)) = items.split_first() else {
                frames.pop();
                continue;
            };
            let next = run.token(position);
            let fails = match item {
                Op::Token(token) => token != next,
                Op::Forbid(ban) => plan.bans[ban].contains(next),
                Op::Call(_) | Op::Reduce(_) => false,
            };
            if fails || self.symbol_name(item).is_some() || shows_calls && matches!(item, Op::Reduce(_)) {
                run.note(|run| [self.stack_text(&frames), run.rest(names, position)]);
            }
            let top = frames.len() - 1;
            frames[top].1 = rest;
            match item {
                _ if fails => return Err(run.reject()),
                Op::Token(token) => {
                    run.act(|| format!("match {}", names.token(token)));
                    position += 1;
                }
                Op::Call(callee) => {
                    let alternative = self.choose(callee, position, run).ok_or_else(|| run.reject())?;
                    let verb = if shows_calls { "call" } else { "predict" };
                    run.act(|| format!("{verb} {}", self.alternative_text(callee, alternative)));
                    // A call that ends its caller is a loop in generated code, and takes the caller's place.
                    frames.truncate(frames.len() - usize::from(rest.is_empty() && top > 0));
                    frames.push((callee, &plan.routines[callee].alternatives[alternative].ops));
                }
                Op::Reduce(production) => {
                    if shows_calls {
                        run.act(|| format!("finish {}", names.numbered(production)));
                    }
                    reductions.push(production);
                }
                Op::Forbid(_) => {}
            }
        }
        run.note(|run| [self.stack_text(&[]), run.rest(names, position)]);
        run.finish((run.token(position) == TokenId::END).then(|| Forest::single(reductions, Order::Right)))
    }

    fn table(&self) -> Table {
        if self.manner == Manner::Matrix {
            return prediction::table(&self.names, &Sets::new(&self.names.cfg));
        }
        let mut rows = vec![row("Alternative", ["Next tokens"])];
        for (id, routine) in self.plan.routines.entries() {
            self.add_rows(id, &routine.decision, &mut Vec::new(), &mut rows);
        }
        Table::default().section("Decisions", rows)
    }
}
