//! Splits LR(0) states into *isocores*: copies that differ in their kernels' lookaheads.
//!
//! Canonical LR(1) keeps any two lists of lookaheads apart. Minimal LR(1) tracks only the lookaheads that bear on
//! a conflict, and merges all that the annotations and critical pairs allow: phase 3 of Denny and Malloy's IELR(1).

use super::annotate::{self, Annotation, Annotations};
use super::budget::{CANONICAL_BUDGET, STATE_BUDGET, STEP_BUDGET};
use super::compatibility::{self, CriticalPairs};
use super::lookahead::{Flow, Lalr, Source};
use super::resolve::{self, Resolution};
use super::{Automaton, Conflict, StateId};
use grammar_cfg::{Budget, Collect, IndexVec, Map, ProductionId, TokenSet, TooLarge, index_type};
use std::collections::VecDeque;

index_type!(IsocoreId);

/// The states of minimal LR(1), with no lookaheads yet, or `None` if they are those of `lalr`.
pub(super) fn minimal(lalr: &Lalr) -> Result<Option<Automaton>, TooLarge> {
    let (cfg, states) = (lalr.cfg, &lalr.automaton.states);
    let (mut settled, mut between_reductions) = (Vec::new(), Vec::new());
    for conflict in states.entries().flat_map(|(id, state)| resolve::unresolved_conflicts(cfg, lalr.sets, id, state)) {
        let Resolution { shifts, reductions } =
            resolve::resolution(cfg, conflict.token, conflict.shifts, &conflict.reductions)
                .after_yields(cfg, conflict.token);
        let yields = |&id: &ProductionId| cfg.productions[id].yields_before.contains(&conflict.token);
        // Where a shift stands in every context, each reduction that meets it in LALR does so in LR(1) too.
        if shifts != conflict.shifts || !shifts && conflict.reductions.iter().any(yields) {
            settled.push(conflict);
        } else if reductions.len() > 1 {
            between_reductions.push(Conflict { reductions, ..conflict });
        }
    }
    // An annotation is about one token, so contexts that differ in these two are simply never merged.
    let ends = resolve::rival_ends(cfg).unwrap_or_default();
    if settled.is_empty() && between_reductions.is_empty() && ends.is_empty() {
        return Ok(None);
    }
    let (flow, mut budget) = (Flow::new(lalr), Budget(STEP_BUDGET));
    let annotations = annotate::annotate(&flow, &settled, &mut budget)?;
    let pairs = compatibility::find(&flow, &between_reductions, &mut budget)?;
    let tracked_in = |state: StateId| {
        let matters = !annotations[state].is_empty() || pairs[state].count() > 0 || !ends.is_empty();
        let mut tracked = vec![ends.clone(); if matters { states[state].kernel.len() } else { 0 }];
        for annotation in &annotations[state] {
            annotation.positions().for_each(|position| _ = tracked[position].insert(annotation.token));
        }
        for (&(position, _), tokens) in pairs[state].entries() {
            tracked[position].union_with(tokens);
        }
        tracked
    };
    let tracked = states.ids().map(tracked_in).collect();
    Splitter::new(&flow, tracked, Merging::Allowed(annotations, pairs, ends), budget).run()
}

/// The states of canonical LR(1), with no lookaheads yet, or `None` if they are those of `lalr`.
pub(super) fn canonical(lalr: &Lalr) -> Result<Option<Automaton>, TooLarge> {
    let (cfg, states) = (lalr.cfg, &lalr.automaton.states);
    // Every LR(0) state is there at least once, which in a large grammar is already too much.
    let mut least = Budget(CANONICAL_BUDGET);
    for &(_, target) in states.iter().flat_map(|state| &state.transitions) {
        least.spend(1 + states[target].kernel.len())?;
    }
    let flow = Flow::new(lalr);
    let tracked = states.iter().map(|state| vec![TokenSet::full(cfg.tokens.len()); state.kernel.len()]).collect();
    Splitter::new(&flow, tracked, Merging::Equal(Map::default()), Budget(CANONICAL_BUDGET)).run()
}

/// Which lookaheads share an isocore.
enum Merging {
    Equal(Map<(StateId, Vec<TokenSet>), IsocoreId>),
    /// Those that the annotations and pairs allow, and that agree on the tokens of the set.
    Allowed(Annotations, IndexVec<StateId, CriticalPairs>, TokenSet),
}

struct Isocore {
    core: StateId,
    /// The tracked part of each kernel item's lookahead.
    lookaheads: Vec<TokenSet>,
    /// Where each of the core's transitions leads.
    targets: Vec<IsocoreId>,
    is_pending: bool,
}

struct Splitter<'a> {
    flow: &'a Flow<'a>,
    /// The tokens that matter, for each kernel item. The list is empty for a state where none does.
    tracked: IndexVec<StateId, Vec<TokenSet>>,
    merging: Merging,
    budget: Budget,
    isocores: IndexVec<IsocoreId, Isocore>,
    by_core: IndexVec<StateId, Vec<IsocoreId>>,
    /// The isocores whose lookaheads have not been passed on since they last grew.
    pending: VecDeque<IsocoreId>,
}

impl<'a> Splitter<'a> {
    fn new(flow: &'a Flow<'a>, tracked: IndexVec<StateId, Vec<TokenSet>>, merging: Merging, budget: Budget) -> Self {
        let by_core = IndexVec::filled(Vec::new(), tracked.len());
        Splitter { flow, tracked, merging, budget, isocores: IndexVec::default(), by_core, pending: VecDeque::new() }
    }

    fn run(mut self) -> Result<Option<Automaton>, TooLarge> {
        let lalr = self.flow.automaton;
        let mut starts = Vec::new();
        for &start in &lalr.starts {
            starts.push(self.add(start, Vec::new())?);
        }
        while let Some(from) = self.pending.pop_front() {
            self.isocores[from].is_pending = false;
            let transitions = &lalr.states[self.isocores[from].core].transitions;
            let mut targets = Vec::with_capacity(transitions.len());
            for &(_, core) in transitions {
                targets.push(match *self.by_core[core].as_slice() {
                    [only] if self.tracked[core].is_empty() => only,
                    _ => self.isocore_for(core, self.passed_on(from, core))?,
                });
            }
            self.isocores[from].targets = targets;
            if self.isocores.len() > STATE_BUDGET {
                return Err(TooLarge);
            }
        }
        Ok((self.isocores.len() > lalr.states.len()).then(|| self.automaton(starts)))
    }

    /// The tracked lookaheads that `from` gives the kernel of its successor `core`.
    fn passed_on(&self, from: IsocoreId, core: StateId) -> Vec<TokenSet> {
        let (flow, from) = (self.flow, &self.isocores[from]);
        let lookahead = |(&item, tracked): (_, &TokenSet)| {
            let (mut tokens, inherited) = match flow.source_before(from.core, item) {
                Source::Kernel(position) => (TokenSet::empty(), &[position][..]),
                Source::Goto(goto) => (flow.always[goto].clone(), flow.inherits[goto].as_slice()),
            };
            for lookahead in inherited.iter().filter_map(|&position| from.lookaheads.get(position)) {
                tokens.union_with(lookahead);
            }
            tokens.intersect_with(tracked);
            tokens
        };
        flow.automaton.states[core].kernel.iter().zip(&self.tracked[core]).map_vec(lookahead)
    }

    /// Finds or makes the isocore that takes `lookaheads`.
    fn isocore_for(&mut self, core: StateId, lookaheads: Vec<TokenSet>) -> Result<IsocoreId, TooLarge> {
        self.budget.spend(lookaheads.len())?;
        match &mut self.merging {
            Merging::Equal(known) => {
                let new = self.isocores.next_id();
                match *known.or_insert((core, lookaheads.clone()), new) {
                    id if id == new => self.add(core, lookaheads),
                    id => Ok(id),
                }
            }
            Merging::Allowed(annotations, pairs, exact) => {
                for &id in &self.by_core[core] {
                    let isocore = &mut self.isocores[id];
                    if isocore.lookaheads == lookaheads {
                        return Ok(id);
                    }
                    let differ = |(a, b): (&TokenSet, &TokenSet)| a.intersection(exact) != b.intersection(exact);
                    if !exact.is_empty() && isocore.lookaheads.iter().zip(&lookaheads).any(differ) {
                        self.budget.spend(1)?;
                        continue;
                    }
                    let objects = |it: &Annotation| !it.allows_merging(self.flow.cfg, &isocore.lookaheads, &lookaheads);
                    let objection = annotations[core].iter().position(objects);
                    let compared = objection.map_or(annotations[core].len(), |position| position + 1);
                    self.budget.spend(pairs[core].count() + compared)?;
                    if objection.is_none() && !compatibility::would_meet(&pairs[core], &isocore.lookaheads, &lookaheads)
                    {
                        let both = isocore.lookaheads.iter_mut().zip(&lookaheads);
                        let grew = both.fold(false, |grew, (old, new)| old.union_with(new) | grew);
                        if grew && !std::mem::replace(&mut isocore.is_pending, true) {
                            self.schedule(id)?;
                        }
                        return Ok(id);
                    }
                }
                self.add(core, lookaheads)
            }
        }
    }

    fn add(&mut self, core: StateId, lookaheads: Vec<TokenSet>) -> Result<IsocoreId, TooLarge> {
        let id = self.isocores.push(Isocore { core, lookaheads, targets: Vec::new(), is_pending: true });
        self.by_core[core].push(id);
        self.schedule(id)?;
        Ok(id)
    }

    /// Its transitions are paid for now, so that an automaton that will be too large is given up early.
    fn schedule(&mut self, id: IsocoreId) -> Result<(), TooLarge> {
        self.pending.push_back(id);
        self.budget.spend(self.flow.automaton.states[self.isocores[id].core].transitions.len())
    }

    /// Makes a state of each isocore that is still in use: a transition moves when its lookaheads grow.
    fn automaton(&self, starts: Vec<IsocoreId>) -> Automaton {
        let mut numbers: IndexVec<IsocoreId, Option<StateId>> = IndexVec::filled(None, self.isocores.len());
        let mut order: IndexVec<StateId, IsocoreId> = IndexVec::default();
        let starts = starts.into_iter().map_vec(|start| order.push(start));
        let mut states: IndexVec<StateId, _> = IndexVec::default();
        while let Some(&id) = order.get(states.len()) {
            let isocore = &self.isocores[id];
            let mut state = self.flow.automaton.states[isocore.core].clone();
            for (transition, &target) in state.transitions.iter_mut().zip(&isocore.targets) {
                transition.1 = *numbers[target].get_or_insert_with(|| order.push(target));
            }
            for reduction in &mut state.reductions {
                reduction.lookahead = TokenSet::empty();
            }
            states.push(state);
        }
        Automaton::new(states, starts)
    }
}
