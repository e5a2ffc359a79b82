//! Chooses the routines that the tables run instead, where there are too many, and writes what the tables need for that.

use super::jobs::Handovers;
use crate::routines::{Decision, Program, RoutineId, merge};
use grammar_cfg::{Collect, Id, IndexVec, sort_by_key};
use grammar_tables::lr::PartTablesBuilder;

/// How many calls deep the estimate of frequencies looks.
const ROUNDS: usize = 48;

/// The routines of a program, by how well they earn their code.
pub(super) struct Ranking {
    /// By routine: the one that it is merged into.
    classes: IndexVec<RoutineId, RoutineId>,
    /// Those, each with its size: the best first.
    order: Vec<(RoutineId, usize)>,
}

impl Ranking {
    pub fn new(program: &Program) -> Self {
        let mut merged = program.clone();
        let (classes, visits) = (merge::merge(&mut merged), visits(&merged));
        let mut order = merged.routines.entries().map_vec(|(id, routine)| (id, routine.size()));
        let mut members = IndexVec::filled(0u64, order.len());
        classes.iter().for_each(|&class| members[class] += 1);
        // Each member would be a part of its own, and takes all that is nested in it to the tables. So the ops that go
        // for each part count for more than the visits do, which are only a rough guess.
        let worth = |id, size: usize| visits[id].isqrt() * members[id].pow(2) / size.max(1).pow(2) as u64;
        sort_by_key(&mut order, |&(id, size)| std::cmp::Reverse(worth(id, size)));
        Self { classes, order }
    }

    /// `program` with the best routines that fit in `allowance` ops, and with parts for the others.
    pub fn cut(&self, program: &Program, handovers: &Handovers, mut allowance: usize) -> Program {
        let (mut program, mut is_kept) = (program.clone(), IndexVec::filled(false, self.order.len()));
        for &(class, size) in &self.order {
            if size <= allowance {
                (is_kept[class], allowance) = (true, allowance - size);
            }
        }
        for (id, part) in handovers.entries() {
            if let Some(part) = part.as_ref().filter(|_| !is_kept[self.classes[id]]) {
                let routine = &mut program.routines[id];
                (routine.alternatives, routine.decision) = (Vec::new(), Decision::Part(part.clone()));
            }
        }
        program.prune();
        program
    }
}

/// How often a random walk from the entries meets each routine, if it takes each call with the same chance.
fn visits(program: &Program) -> IndexVec<RoutineId, u64> {
    let calls = program.call_graph();
    let (mut visits, mut walkers) = (vec![0; calls.len()], vec![0u64; calls.len()]);
    program.entries.iter().for_each(|entry| walkers[entry.index()] = 1 << 48);
    for _ in 0..ROUNDS {
        let mut moved = vec![0; calls.len()];
        for (routine, callees) in calls.iter().enumerate() {
            visits[routine] += walkers[routine];
            callees.iter().for_each(|&callee| moved[callee] += walkers[routine] / callees.len() as u64);
        }
        walkers = moved;
    }
    visits.into()
}

/// The `PartTables` of `program`, as bytes.
pub fn write(program: &Program) -> Vec<u8> {
    let mut tables = PartTablesBuilder::default();
    for part in program.parts() {
        tables.stacks.push(part.states.iter().map_vec(|state| state.0));
        let (end, grows) = part.end.as_ref().map(|(state, grows)| (state.0, grows)).unzip();
        tables.ends.push(end.unwrap_or(grammar_tables::NONE));
        tables.grows.push(grows.map_or(Vec::new(), |tokens| tokens.iter().map_vec(|token| token.0)));
    }
    tables.to_bytes()
}
