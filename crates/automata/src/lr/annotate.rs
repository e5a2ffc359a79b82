//! Which lookaheads of which states decide whether precedence takes a shift away, or `#[yields]` a reduction.
//!
//! This is phase 2 of Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser tables for
//! non-LR(1) grammars with conflict resolution" (2010). There every conflict has one winner. Here nothing is
//! resolved by default, so a resolution is a set of actions.

use super::lookahead::{Flow, Source};
use super::resolve::{self, Resolution};
use super::{Conflict, Item, StateId};
use grammar_cfg::{Budget, Cfg, Collect, IndexVec, Pair, ProductionId, Set, TokenId, TokenSet, TooLarge, sorted_set};

/// How the lookaheads of a state decide a conflict in it, or in a state that it leads to.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Annotation {
    pub token: TokenId,
    /// Whether a shift takes part.
    shifts: bool,
    /// The reductions that can take part, sorted.
    contributions: Vec<(ProductionId, Condition)>,
}

/// The annotations of each state.
pub(super) type Annotations = IndexVec<StateId, Vec<Annotation>>;

/// When a reduction takes part in a conflict.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Condition {
    Always,
    /// When a kernel item at one of these positions has the token in its lookahead.
    AnyOf(Vec<usize>),
}

/// Annotates the state of each conflict, and its predecessors for as far back as they can change the resolution.
pub(super) fn annotate(flow: &Flow, conflicts: &[Conflict], budget: &mut Budget) -> Result<Annotations, TooLarge> {
    let states = &flow.automaton.states;
    let (mut found, mut pending) = (Set::default(), Vec::new());
    let certain = certain_lookaheads(flow, conflicts);
    for &Conflict { state, token, shifts, ref reductions } in conflicts {
        let contributions = reductions.iter().filter_map(|&production| {
            if certain[state].iter().any(|(reduced, tokens)| *reduced == production && tokens.contains(token)) {
                return Some((production, Condition::Always));
            }
            let complete = Item::complete(flow.cfg, production);
            Some((production, condition(flow, token, &[flow.source(state, complete)])?))
        });
        pending.push((state, Annotation { token, shifts, contributions: contributions.collect_vec() }));
    }
    while let Some(next) = pending.pop() {
        let (state, annotation) = (next.0, &next.1);
        if found.contains(&next) || annotation.is_decided(flow.cfg) {
            continue;
        }
        let size = annotation.contributions.len() + annotation.positions().count();
        budget.spend(flow.predecessors[state].len() * size)?;
        for &before in &flow.predecessors[state] {
            pending.push((before, annotation.seen_from(flow, before, &states[state].kernel)));
        }
        found.insert(next);
    }
    let mut annotations = IndexVec::filled(Vec::new(), states.len());
    for (state, annotation) in found.iter() {
        annotations[*state].push(annotation.clone());
    }
    Ok(annotations)
}

/// For each reduction in a state of `conflicts`, the tokens that follow it wherever its production began.
///
/// An operator always can follow an operand. Finding that out one conflict and one predecessor at a time would take the
/// cube of the number of operators.
fn certain_lookaheads(flow: &Flow, conflicts: &[Conflict]) -> IndexVec<StateId, Vec<(ProductionId, TokenSet)>> {
    let states = &flow.automaton.states;
    let mut certain = IndexVec::<StateId, _>::filled(Vec::new(), states.len());
    for &Conflict { state, .. } in conflicts {
        if certain[state].is_empty() {
            certain[state] = states[state].reductions.iter().map_vec(|it| (it.production, it.lookahead.clone()));
        }
    }
    for &(state, production, goto) in &flow.follows.lookbacks {
        if let Some((_, tokens)) = certain[state].iter_mut().find(|(reduced, _)| *reduced == production) {
            tokens.intersect_with(&flow.always[goto]);
        }
    }
    certain
}

/// When `token` comes from one of `sources`, unless it never does.
fn condition(flow: &Flow, token: TokenId, sources: &[Source]) -> Option<Condition> {
    let mut positions = Vec::new();
    for source in sources {
        match *source {
            Source::Kernel(position) => positions.push(position),
            Source::Goto(goto) if flow.always[goto].contains(token) => return Some(Condition::Always),
            Source::Goto(goto) if flow.follows.follow[goto].contains(token) => positions.extend(&flow.inherits[goto]),
            Source::Goto(_) => {}
        }
    }
    if positions.len() > 1 {
        positions = sorted_set(positions);
    }
    (!positions.is_empty()).then_some(Condition::AnyOf(positions))
}

impl Annotation {
    /// The positions of the kernel items that matter.
    pub fn positions(&self) -> impl Iterator<Item = usize> + '_ {
        self.contributions.iter().flat_map(|(_, condition)| match condition {
            Condition::Always => [].iter().copied(),
            Condition::AnyOf(positions) => positions.iter().copied(),
        })
    }

    /// Whether one state can serve for two lists of kernel lookaheads, with no new conflict and no change of meaning.
    pub fn allows_merging(&self, cfg: &Cfg, a: &[TokenSet], b: &[TokenSet]) -> bool {
        if self.positions().all(|position| a[position].contains(self.token) == b[position].contains(self.token)) {
            return true;
        }
        let [a, b] = [a, b].map_both(|lookaheads| {
            self.resolution(cfg, &|_, positions| {
                positions.iter().any(|&position| lookaheads[position].contains(self.token))
            })
        });
        // A reduction before a token that cannot follow it leads only to an error. So one context may gain the
        // other's reductions, as long as none of them takes an action away.
        if !self.shifts {
            return a == b || a.reductions.is_empty() || b.reductions.is_empty();
        }
        let within =
            |a: &Resolution, b: &Resolution| a.reductions.iter().all(|production| b.reductions.contains(production));
        a == b || (a.shifts && b.shifts && (within(&a, &b) || within(&b, &a)))
    }

    /// The same for the predecessor `before` of the state with this kernel.
    fn seen_from(&self, flow: &Flow, before: StateId, kernel: &[Item]) -> Annotation {
        let contributions = self.contributions.iter().filter_map(|(production, now)| match now {
            Condition::Always => Some((*production, Condition::Always)),
            Condition::AnyOf(positions) => {
                let sources = positions.iter().map_vec(|&position| flow.source_before(before, kernel[position]));
                Some((*production, condition(flow, self.token, &sources)?))
            }
        });
        Annotation { contributions: contributions.collect_vec(), ..*self }
    }

    /// Whether the resolution is the same whatever the lookaheads are.
    fn is_decided(&self, cfg: &Cfg) -> bool {
        let mut open = self.contributions.iter().filter(|(_, condition)| matches!(condition, Condition::AnyOf(_)));
        open.all(|&(one, _)| {
            self.resolution(cfg, &|production, _| production == one) == self.resolution(cfg, &|_, _| false)
        })
    }

    fn resolution(&self, cfg: &Cfg, holds: &dyn Fn(ProductionId, &[usize]) -> bool) -> Resolution {
        let taking_part = self.contributions.iter().filter(|(production, condition)| match condition {
            Condition::Always => true,
            Condition::AnyOf(positions) => holds(*production, positions),
        });
        let reductions = taking_part.map_vec(|&(production, _)| production);
        let left = resolve::resolution(cfg, self.token, self.shifts, &reductions);
        // Contexts that precedence leaves alike are alike after `#[yields]` too.
        if self.shifts { left } else { left.after_yields(cfg, self.token) }
    }
}
