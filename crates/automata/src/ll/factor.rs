//! Factors common prefixes, and substitutes leading rules where that brings one to light.

use super::refusal::{Budget, Refusal};
use crate::routines::left_calls::{edges, left_calls};
use crate::routines::predict::Starts;
use crate::routines::{Alternative, Op, Program, Routine, RoutineId};
use grammar_cfg::cfg::{Cfg, Symbol};
use grammar_cfg::graph;
use grammar_cfg::index::{Id, IndexVec};
use grammar_cfg::sort::sort;
use grammar_cfg::token_set::TokenSet;
use std::collections::{BTreeMap, HashMap};

/// The most symbols that substitution may write for one rule. Past it, the rule is left to lookahead.
const SUBSTITUTION_BUDGET: usize = 20_000;

/// The same choice coming up this often, each time inside the last, is taken to come up for ever.
const ENDLESS: usize = 3;

pub(super) fn factor(cfg: &Cfg, program: &mut Program, budget: &mut Budget) -> Result<(), Refusal> {
    let starts = Starts::new(program);
    let heights = graph::components(&edges(&left_calls(program, &starts))).into();
    let mut factoring =
        Factoring { cfg, originals: program.clone(), program, starts, heights, made: HashMap::new(), budget };
    for id in factoring.originals.routines.ids() {
        let mark = factoring.program.routines.len();
        if !factoring.factor_all(id, true)? {
            factoring.program.routines.truncate(mark);
            factoring.starts.of.truncate(mark);
            factoring.made.retain(|_, made| made.index() < mark);
            factoring.program.routines[id] = factoring.originals.routines[id].clone();
            factoring.factor_all(id, false)?;
        }
    }
    Ok(())
}

struct Factoring<'f> {
    cfg: &'f Cfg,
    program: &'f mut Program,
    /// Only these routines are substituted, so the result does not depend on which were factored first.
    originals: Program,
    starts: Starts,
    /// Greater for a routine than for any that it can start with.
    heights: IndexVec<RoutineId, usize>,
    /// Finding a routine again is what turns two loops that run side by side into one.
    made: HashMap<(Vec<Symbol>, Vec<Alternative>), RoutineId>,
    budget: &'f mut Budget,
}

/// The first ops of the alternatives, at each choice on the way here that needed substitution.
type History = Vec<Vec<Option<Op>>>;

impl Factoring<'_> {
    /// Factors `root` and the routines made on the way. Says false if substitution would not end.
    fn factor_all(&mut self, root: RoutineId, substitutes: bool) -> Result<bool, Refusal> {
        let floor = self.budget.left.saturating_sub(SUBSTITUTION_BUDGET);
        let mut pending = vec![(root, History::new())];
        while let Some((id, mut history)) = pending.pop() {
            let known = self.program.routines.len();
            let mut alternatives = std::mem::take(&mut self.program.routines[id].alternatives);
            let mut choice: Vec<_> = groups(&alternatives).into_iter().map(|group| leader(group[0])).collect();
            sort(&mut choice);
            let mut has_substituted = false;
            while substitutes && let Some((callee, rivals)) = self.hidden_prefix(&alternatives) {
                if self.budget.left < floor || history.iter().filter(|&earlier| *earlier == choice).count() >= ENDLESS {
                    return Ok(false);
                }
                alternatives = self.substitute(alternatives, callee, &rivals)?;
                has_substituted = true;
            }
            history.extend(has_substituted.then_some(choice));
            let factored = groups(&alternatives).iter().map(|group| self.join(id, group)).collect();
            self.program.routines[id].alternatives = factored;
            pending.extend((known..self.program.routines.len()).map(|made| (RoutineId::new(made), history.clone())));
        }
        Ok(true)
    }

    /// The outermost routine that leads some alternatives and can start as others do, and how those others can.
    fn hidden_prefix(&self, alternatives: &[Alternative]) -> Option<(RoutineId, TokenSet)> {
        let empty = TokenSet::empty(self.program.token_count);
        let (mut seen, mut shared, mut candidates) = (empty.clone(), empty.clone(), Vec::new());
        for group in groups(alternatives) {
            let mut first = empty.clone();
            group.iter().for_each(|it| _ = first.union_with(&self.starts.of_ops(self.program, &it.ops).first));
            shared.union_with(&first.intersection(&seen));
            seen.union_with(&first);
            if let Some(Op::Call(callee)) = leader(group[0])
                && callee.index() < self.heights.len()
            {
                candidates.push((callee, first));
            }
        }
        let overlapping = candidates.into_iter().filter(|(_, first)| first.intersects(&shared));
        overlapping.max_by_key(|&(callee, _)| self.heights[callee]).map(|(callee, _)| (callee, shared))
    }

    fn substitute(
        &mut self,
        alternatives: Vec<Alternative>,
        callee: RoutineId,
        rivals: &TokenSet,
    ) -> Result<Vec<Alternative>, Refusal> {
        let routine = self.originals.routines[callee].clone();
        let (mut bodies, apart) = self.taking_part(&routine.alternatives, rivals.clone());
        // The alternatives that take no part stay together, so that what follows them is not copied for each.
        if let [first, _, ..] = &*apart {
            let origin = first.origin;
            bodies.push(Alternative {
                ops: vec![Op::Call(self.make(Routine { alternatives: apart, ..routine }))],
                origin,
            });
        } else {
            bodies.extend(apart);
        }
        let mut result = Vec::new();
        for alternative in alternatives {
            if leader(&alternative) != Some(Op::Call(callee)) {
                result.push(alternative);
                continue;
            }
            for body in &bodies {
                let ops = [&body.ops, &alternative.ops[1..]].concat();
                self.budget.spend(ops.len())?;
                result.push(Alternative { ops, origin: alternative.origin });
            }
        }
        Ok(result)
    }

    /// The alternatives that can be empty, or can start as a rival or another of them does; and the others.
    fn taking_part(&self, alternatives: &[Alternative], mut rivals: TokenSet) -> (Vec<Alternative>, Vec<Alternative>) {
        loop {
            let mut grew = false;
            let parts = alternatives.iter().cloned().partition(|alternative| {
                let start = self.starts.of_ops(self.program, &alternative.ops);
                let takes_part = start.first.intersects(&rivals) || !start.passes.is_empty();
                grew |= takes_part && rivals.union_with(&start.first);
                takes_part
            });
            if !grew {
                return parts;
            }
        }
    }

    /// One alternative for a group that starts alike: what they share, and then a routine for the rests.
    fn join(&mut self, id: RoutineId, group: &[&Alternative]) -> Alternative {
        let first = group[0];
        if group.len() == 1 {
            return first.clone();
        }
        let is_shared = |&position: &usize| group.iter().all(|it| it.ops.get(position) == Some(&first.ops[position]));
        let prefix = &first.ops[..(0..first.ops.len()).take_while(is_shared).count()];
        let (mut inputs, output) = (self.program.routines[id].inputs.clone(), self.program.routines[id].output);
        prefix.iter().for_each(|&op| self.program.apply(self.cfg, op, &mut inputs));
        let rests = group.iter().map(|it| Alternative { ops: it.ops[prefix.len()..].to_vec(), origin: it.origin });
        let rest = self.make(Routine::new(inputs, output, rests.collect()));
        Alternative { ops: [prefix, &[Op::Call(rest)]].concat(), origin: first.origin }
    }

    fn make(&mut self, routine: Routine) -> RoutineId {
        let key = (routine.inputs.clone(), routine.alternatives.clone());
        if let Some(&id) = self.made.get(&key) {
            return id;
        }
        let mut start = self.starts.of_ops(self.program, &routine.alternatives[0].ops);
        for alternative in &routine.alternatives[1..] {
            let other = self.starts.of_ops(self.program, &alternative.ops);
            start.first.union_with(&other.first);
            start.passes.union_with(&other.passes);
        }
        self.starts.of.push(start);
        let id = self.program.routines.push(routine);
        self.made.insert(key, id);
        id
    }
}

fn leader(alternative: &Alternative) -> Option<Op> {
    alternative.ops.first().copied()
}

/// The alternatives by their first op, in the order written. Each empty one stands alone.
fn groups(alternatives: &[Alternative]) -> Vec<Vec<&Alternative>> {
    let (mut groups, mut positions) = (Vec::<Vec<_>>::new(), BTreeMap::new());
    for alternative in alternatives {
        let position = leader(alternative).map_or(groups.len(), |op| *positions.entry(op).or_insert(groups.len()));
        if position == groups.len() {
            groups.push(Vec::new());
        }
        groups[position].push(alternative);
    }
    groups
}
