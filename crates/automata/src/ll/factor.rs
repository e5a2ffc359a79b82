//! Factors common prefixes, and substitutes leading rules where that brings one to light.

use crate::routines::predict::Starts;
use crate::routines::{Alternative, Op, Program, Routine, RoutineId, left_calls};
use grammar_cfg::{Budget, Cfg, Collect, Id, IndexVec, Map, Set, Symbol, TokenSet, TooLarge, graph, sort};

/// The most symbols that substitution may write for one rule. Past it, the rule is left to lookahead.
const SUBSTITUTION_BUDGET: usize = 20_000;

/// The same choice coming up this often, each time inside the last, is taken to come up for ever.
const ENDLESS: usize = 3;

pub(super) fn factor(cfg: &Cfg, program: &mut Program, budget: &mut Budget) -> Result<(), TooLarge> {
    let starts = Starts::new(program);
    let heights = graph::components(&left_calls::edges(program, &starts)).into();
    let mut factoring =
        Factoring { cfg, originals: program.clone(), program, starts, heights, made: Set::default(), budget };
    for id in factoring.originals.routines.ids() {
        let mark = factoring.program.routines.len();
        if !factoring.factor_all(id, true)? {
            factoring.program.routines.truncate(mark);
            factoring.starts.of.truncate(mark);
            factoring.made.truncate(mark - factoring.originals.routines.len());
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
    /// The routines after the originals. Finding one again is what turns two loops that run side by side into one.
    made: Set<(Vec<Symbol>, Vec<Alternative>)>,
    budget: &'f mut Budget,
}

/// The first ops of the alternatives, at each choice on the way here that needed substitution.
type History = Vec<Vec<Option<Op>>>;

impl Factoring<'_> {
    /// Factors `root` and the routines made on the way. Says false if substitution would not end.
    fn factor_all(&mut self, root: RoutineId, substitutes: bool) -> Result<bool, TooLarge> {
        let floor = self.budget.0.saturating_sub(SUBSTITUTION_BUDGET);
        let mut pending = vec![(root, History::new())];
        while let Some((id, mut history)) = pending.pop() {
            let known = self.program.routines.len();
            let mut alternatives = std::mem::take(&mut self.program.routines[id].alternatives);
            let mut choice = groups(&alternatives).into_iter().map_vec(|group| leader(group[0]));
            sort(&mut choice);
            let mut has_substituted = false;
            while substitutes && let Some((callee, shared)) = self.hidden_prefix(&alternatives) {
                if self.budget.0 < floor || history.iter().filter(|&earlier| *earlier == choice).count() >= ENDLESS {
                    return Ok(false);
                }
                alternatives = self.substitute(alternatives, callee, &shared)?;
                has_substituted = true;
            }
            history.extend(has_substituted.then_some(choice));
            let factored = groups(&alternatives).iter().map_vec(|group| self.join(id, group));
            self.program.routines[id].alternatives = factored;
            for made in known..self.program.routines.len() {
                pending.push((RoutineId::new(made), history.clone()));
            }
        }
        Ok(true)
    }

    /// The outermost routine that leads some alternatives and can start as others do, and how those others can.
    fn hidden_prefix(&self, alternatives: &[Alternative]) -> Option<(RoutineId, TokenSet)> {
        let empty = TokenSet::empty();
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
        shared: &TokenSet,
    ) -> Result<Vec<Alternative>, TooLarge> {
        let routine = self.originals.routines[callee].clone();
        let (mut bodies, apart) = self.taking_part(&routine.alternatives, shared.clone());
        // The alternatives that take no part stay together, so that what follows them is not copied for each.
        if let [first, _, ..] = &*apart {
            let origin = first.origin;
            let call = Op::Call(self.make(Routine { alternatives: apart, ..routine }));
            bodies.push(Alternative { ops: vec![call], origin });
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

    /// The alternatives that can be empty, or can start with one of `shared` or as another of them does; and the others.
    fn taking_part(&self, alternatives: &[Alternative], mut shared: TokenSet) -> (Vec<Alternative>, Vec<Alternative>) {
        loop {
            let mut grew = false;
            let parts = alternatives.iter().cloned().partition(|alternative| {
                let start = self.starts.of_ops(self.program, &alternative.ops);
                let takes_part = start.first.intersects(&shared) || !start.passes.is_empty();
                grew |= takes_part && shared.union_with(&start.first);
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
        let rest = self.make(Routine::new(inputs, output, rests.collect_vec()));
        Alternative { ops: [prefix, &[Op::Call(rest)]].concat(), origin: first.origin }
    }

    fn make(&mut self, routine: Routine) -> RoutineId {
        let position = self.made.intern((routine.inputs.clone(), routine.alternatives.clone()));
        let id = RoutineId::new(self.originals.routines.len() + position);
        if id != self.program.routines.next_id() {
            return id;
        }
        let mut start = self.starts.of_ops(self.program, &routine.alternatives[0].ops);
        for alternative in &routine.alternatives[1..] {
            let other = self.starts.of_ops(self.program, &alternative.ops);
            start.first.union_with(&other.first);
            start.passes.union_with(&other.passes);
        }
        self.starts.of.push(start);
        self.program.routines.push(routine)
    }
}

fn leader(alternative: &Alternative) -> Option<Op> {
    alternative.ops.first().copied()
}

/// The alternatives by their first op, in the order written. Each empty one stands alone.
fn groups(alternatives: &[Alternative]) -> Vec<Vec<&Alternative>> {
    let mut groups = Map::default();
    for (position, alternative) in alternatives.iter().enumerate() {
        groups.or_insert(leader(alternative).ok_or(position), Vec::new()).push(alternative);
    }
    groups.into_values()
}
