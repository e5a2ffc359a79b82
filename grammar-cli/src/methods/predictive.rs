//! Runs a top-down program: as recursive descent does, or as a predictive table with a stack does.

use super::run::stack_text;
use super::{Algorithm, Forest, Parser, Run, Stop, prediction};
use crate::names::Names;
use crate::table::{Table, row};
use grammar_core::cfg::{Cfg, IndexVec, TokenId, TokenSet};
use grammar_core::routines::{Alternative, Decision, Op, Program, RoutineId};
use grammar_interpreter::Order;
use itertools::{Itertools, chain};
use std::collections::HashMap;

pub struct Predictive {
    program: Program,
    /// Each is named after the rule that it finishes, with primes to tell it from the others.
    routine_names: IndexVec<RoutineId, String>,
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
    pub fn parser(cfg: Cfg, program: Program, manner: Manner) -> Parser {
        let (names, mut copies) = (Names::new(cfg), HashMap::new());
        let mut routine_names = IndexVec::filled(String::new(), program.routines.len());
        let routines = program.routines.entries();
        for (id, routine) in routines.sorted_by_key(|(id, it)| (!program.entries.contains(id), !it.inputs.is_empty())) {
            let name = names.rule(routine.output);
            routine_names[id] = match *copies.entry(routine.output).and_modify(|count| *count += 1).or_insert(0) {
                count @ 0..=3 => format!("{name}{}", ["", "′", "″", "‴"][count]),
                count => format!("{name}′{count}"),
            };
        }
        Parser { names, algorithm: Box::new(Predictive { program, routine_names, manner }) }
    }

    fn symbol_name<'n>(&'n self, names: &'n Names, item: Op) -> Option<&'n str> {
        match item {
            Op::Token(token) => Some(names.token(token)),
            Op::Call(routine) => Some(&self.routine_names[routine]),
            Op::Reduce(_) | Op::Forbid(_) => None,
        }
    }

    fn choose(&self, routine: RoutineId, run: &Run) -> Option<usize> {
        let (mut decision, mut ahead) = (&self.program.routines[routine].decision, 0);
        loop {
            let (cases, default) = match decision {
                Decision::Take(alternative) => return Some(*alternative),
                Decision::Switch { cases, default } => (cases, *default),
                Decision::Fork(_) | Decision::Part(_) => return None,
            };
            let Some((_, next)) = cases.iter().find(|(tokens, _)| tokens.contains(run.peek(ahead))) else {
                // As in a textbook, an empty cell is an error. Taking the default would only find it later.
                return default.filter(|_| self.manner == Manner::Descent);
            };
            (decision, ahead) = (next, ahead + 1);
        }
    }

    fn stack_text(&self, names: &Names, frames: &[Frame]) -> String {
        if self.manner == Manner::Descent {
            return stack_text(frames.iter().skip(1).rev().map(|&(routine, _)| self.routine_names[routine].as_str()));
        }
        let items = frames.iter().rev().flat_map(|(_, items)| *items);
        stack_text(items.filter_map(|&item| self.symbol_name(names, item)).chain(["$"]))
    }

    /// `A → a B`.
    fn alternative_text(&self, names: &Names, routine: RoutineId, alternative: usize) -> String {
        let Alternative { ops: items, origin } = &self.program.routines[routine].alternatives[alternative];
        if self.manner == Manner::Matrix {
            return names.numbered(*origin);
        }
        let symbols = items.iter().filter_map(|&item| self.symbol_name(names, item)).join(" ");
        format!("{} → {}", self.routine_names[routine].as_str(), if symbols.is_empty() { "ε" } else { &symbols })
    }
}

/// The leaves of `decision`, which is no deeper than the lookahead: the tokens on the way, and the alternative.
pub fn leaves(decision: &Decision) -> Vec<(Vec<&TokenSet>, usize)> {
    match decision {
        Decision::Take(alternative) => vec![(Vec::new(), *alternative)],
        Decision::Fork(_) | Decision::Part(_) => Vec::new(),
        Decision::Switch { cases, .. } => (cases.iter())
            .flat_map(|(set, next)| leaves(next).into_iter().map(move |(way, it)| (chain([set], way).collect(), it)))
            .collect(),
    }
}

impl Algorithm for Predictive {
    fn parse(&self, run: &mut Run) -> Result<Forest, Stop> {
        let shows_calls = self.manner == Manner::Descent;
        run.head([if shows_calls { "Calls" } else { "Stack" }, "Input", "Action"]);
        let (names, program) = (run.names, &self.program);
        let start = [Op::Call(program.entries[run.entry])];
        let (mut frames, mut reductions) = (vec![(program.entries[run.entry], &start[..])], Vec::new());
        while let Some(&(_, items)) = frames.last() {
            let Some((&item, rest)) = items.split_first() else {
                frames.pop();
                continue;
            };
            let next = run.peek(0);
            let fails = match item {
                Op::Token(token) => token != next,
                Op::Forbid(ban) => program.bans[ban].contains(next),
                Op::Call(_) | Op::Reduce(_) => false,
            };
            if fails || self.symbol_name(names, item).is_some() || shows_calls && matches!(item, Op::Reduce(_)) {
                run.note(|| [self.stack_text(names, &frames)]);
            }
            let top = frames.len() - 1;
            frames[top].1 = rest;
            match item {
                _ if fails => return Err(run.reject()),
                Op::Token(token) => {
                    run.act(|| format!("match {}", names.token(token)));
                    run.advance();
                }
                Op::Call(callee) => {
                    let alternative = self.choose(callee, run).ok_or_else(|| run.reject())?;
                    let verb = if shows_calls { "call" } else { "predict" };
                    run.act(|| format!("{verb} {}", self.alternative_text(names, callee, alternative)));
                    // A call that ends its caller is a loop in generated code, and takes the caller's place.
                    frames.truncate(frames.len() - usize::from(rest.is_empty() && top > 0));
                    frames.push((callee, &program.routines[callee].alternatives[alternative].ops));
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
        run.note(|| [self.stack_text(names, &[])]);
        run.finish((run.peek(0) == TokenId::END).then(|| Forest::single(reductions, Order::Right)))
    }

    fn table(&self, names: &Names) -> Table {
        if self.manner == Manner::Matrix {
            return prediction::table(names);
        }
        let mut rows = vec![row("Alternative", ["Next tokens"])];
        for (id, routine) in self.program.routines.entries() {
            for (way, alternative) in leaves(&routine.decision) {
                let ahead = way.iter().map(|tokens| names.set(tokens)).join(", then ");
                rows.push(row(
                    self.alternative_text(names, id, alternative),
                    [if way.is_empty() { "anything" } else { &ahead }],
                ));
            }
        }
        Table::default().section("Decisions", rows)
    }
}
