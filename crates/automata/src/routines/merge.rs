//! Copies routines for each context that they run in, and merges those that behave alike.

use super::program::{Op, Program, RoutineId};
use grammar_cfg::index::{Id, IndexVec};
use std::collections::{BTreeMap, HashMap};
use std::hash::Hash;

/// Numbers the routines of a new program as they are asked for. `C` says what each is to be, such as a copy of an old
/// one for some context.
pub(crate) struct Copies<C> {
    list: IndexVec<RoutineId, C>,
    numbers: BTreeMap<C, RoutineId>,
}

impl<C> Default for Copies<C> {
    fn default() -> Self {
        Self { list: IndexVec::default(), numbers: BTreeMap::new() }
    }
}

impl<C: Clone + Ord> Copies<C> {
    pub fn of(&mut self, wanted: C) -> RoutineId {
        *self.numbers.entry(wanted).or_insert_with_key(|key| self.list.push(key.clone()))
    }

    pub fn get(&self, copy: RoutineId) -> Option<C> {
        self.list.get(copy.index()).cloned()
    }
}

/// Merges the routines that differ only in which of such routines they call, as Moore minimises an automaton.
pub(crate) fn merge(program: &mut Program) {
    let (mut classes, mut count) = classify(program.routines.iter().map(|routine| {
        let mut shape = Vec::new();
        for alternative in &routine.alternatives {
            shape.push(alternative.ops.len() as u32);
            shape.extend(alternative.ops.iter().map(|op| match *op {
                Op::Token(token) => token.0 << 2,
                Op::Reduce(production) => production.0 << 2 | 1,
                Op::Forbid(ban) => ban.0 << 2 | 2,
                Op::Call(_) => 3,
            }));
        }
        (shape, &routine.inputs, routine.output, &routine.decision)
    }));
    let calls = program.call_graph();
    loop {
        let signature = |(callees, &own): (&Vec<usize>, &u32)| -> Vec<u32> {
            callees.iter().map(|&callee| classes[callee]).chain([own]).collect()
        };
        let (finer, finer_count) = classify(calls.iter().zip(&classes).map(signature));
        if finer_count == count {
            break;
        }
        (classes, count) = (finer, finer_count);
    }
    program.renumber(&classes.into_iter().map(|class| Some(RoutineId(class))).collect());
}

/// A number for each key, counting up as they first appear, and how many differ.
fn classify<Key: Hash + Eq>(keys: impl Iterator<Item = Key>) -> (Vec<u32>, usize) {
    let mut numbers = HashMap::new();
    let number = |key| {
        let next = numbers.len() as u32;
        *numbers.entry(key).or_insert(next)
    };
    (keys.map(number).collect(), numbers.len())
}
