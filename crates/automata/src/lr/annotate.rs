//! Which lookaheads of which states decide whether precedence takes a shift away.
//!
//! This is phase 2 of Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser tables for
//! non-LR(1) grammars with conflict resolution" (2010). There every conflict has one winner. Here nothing is
//! settled by default, so an outcome is a set of actions.

use super::automaton::{Conflict, Item, StateId};
use super::budget::{Budget, TooLarge};
use super::lookahead::{Flow, Source};
use super::resolve::{self, Resolution};
use grammar_cfg::cfg::{Cfg, ProductionId, TokenId};
use grammar_cfg::index::IndexVec;
use grammar_cfg::sort::sort;
use grammar_cfg::token_set::TokenSet;
use std::collections::HashMap;

/// How the lookaheads of a state decide a conflict with a shift in it, or in a state that it leads to.
#[derive(Clone, PartialEq)]
pub(super) struct Annotation {
    pub token: TokenId,
    /// The reductions that can take part, sorted.
    contributions: Vec<(ProductionId, Condition)>,
}

/// When a reduction takes part in a conflict.
#[derive(Clone, PartialEq)]
enum Condition {
    Always,
    /// When a kernel item at one of these positions has the token in its lookahead.
    AnyOf(Vec<usize>),
}

/// Annotates the state of each conflict, and its predecessors for as far back as they can change the outcome.
pub(super) fn annotate(
    flow: &Flow,
    conflicts: &[Conflict],
    budget: &mut Budget,
) -> Result<IndexVec<StateId, Vec<Annotation>>, TooLarge> {
    let states = &flow.automaton.states;
    let mut annotations: IndexVec<StateId, Vec<Annotation>> = IndexVec::filled(Vec::new(), states.len());
    // The positions of the annotations of a state that have one fingerprint.
    let mut seen: HashMap<u64, Vec<usize>> = HashMap::new();
    let mut pending = Vec::new();
    for &Conflict { state, token, ref reductions, .. } in conflicts {
        let contributions = reductions.iter().filter_map(|&production| {
            let complete = Item::complete(flow.cfg, production);
            Some((production, condition(flow, token, [flow.source(state, complete)].into_iter())?))
        });
        pending.push((state, Annotation { token, contributions: contributions.collect() }));
    }
    while let Some((state, annotation)) = pending.pop() {
        let known = seen.entry(u64::from(state.0) << 32 | u64::from(annotation.fingerprint())).or_default();
        if known.iter().any(|&position| annotations[state][position] == annotation) || annotation.is_decided(flow.cfg) {
            continue;
        }
        known.push(annotations[state].len());
        budget.spend(
            flow.predecessors[state].len() * (annotation.contributions.len() + annotation.positions().count()),
        )?;
        for &before in &flow.predecessors[state] {
            pending.push((before, annotation.seen_from(flow, before, &states[state].kernel)));
        }
        annotations[state].push(annotation);
    }
    Ok(annotations)
}

/// When `token` comes from one of `sources`, unless it never does.
fn condition(flow: &Flow, token: TokenId, sources: impl Iterator<Item = Source>) -> Option<Condition> {
    let mut positions = Vec::new();
    for source in sources {
        match source {
            Source::Kernel(position) => positions.push(position),
            Source::Goto(goto) if flow.always[goto].contains(token) => return Some(Condition::Always),
            Source::Goto(goto) if flow.follows.follow[goto].contains(token) => positions.extend(&flow.inherits[goto]),
            Source::Goto(_) => {}
        }
    }
    if positions.len() > 1 {
        sort(&mut positions);
        positions.dedup();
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
        let [a, b] = [a, b].map(|lookaheads| {
            self.resolution(cfg, |_, positions| {
                positions.iter().any(|&position| lookaheads[position].contains(self.token))
            })
        });
        // A reduction before a token that cannot follow it leads only to an error. So one context may gain the
        // other's reductions, as long as none of them takes a shift away.
        let within =
            |a: &Resolution, b: &Resolution| a.reductions.iter().all(|production| b.reductions.contains(production));
        a == b || (a.shifts && b.shifts && (within(&a, &b) || within(&b, &a)))
    }

    /// A hash that is far cheaper than a derived one, where Cargo does not optimise.
    fn fingerprint(&self) -> u32 {
        let mix = |hash: u32, number: u32| (hash.rotate_left(5) ^ number).wrapping_mul(0x9e37_79b9);
        let mut hash = mix(0, self.token.0);
        for (production, condition) in &self.contributions {
            hash = mix(hash, production.0);
            if let Condition::AnyOf(positions) = condition {
                for &position in positions {
                    hash = mix(hash, position as u32);
                }
            }
        }
        hash
    }

    /// The same for the predecessor `before` of the state with this kernel.
    fn seen_from(&self, flow: &Flow, before: StateId, kernel: &[Item]) -> Annotation {
        let contributions = self.contributions.iter().filter_map(|(production, now)| match now {
            Condition::Always => Some((*production, Condition::Always)),
            Condition::AnyOf(positions) => {
                let sources = positions.iter().map(|&position| flow.source_before(before, kernel[position]));
                Some((*production, condition(flow, self.token, sources)?))
            }
        });
        Annotation { contributions: contributions.collect(), ..*self }
    }

    /// Whether the outcome is the same whatever the lookaheads are.
    fn is_decided(&self, cfg: &Cfg) -> bool {
        let mut open = self.contributions.iter().filter(|(_, condition)| matches!(condition, Condition::AnyOf(_)));
        open.all(|&(one, _)| {
            self.resolution(cfg, |production, _| production == one) == self.resolution(cfg, |_, _| false)
        })
    }

    fn resolution(&self, cfg: &Cfg, holds: impl Fn(ProductionId, &[usize]) -> bool) -> Resolution {
        let taking_part = self.contributions.iter().filter(|(production, condition)| match condition {
            Condition::Always => true,
            Condition::AnyOf(positions) => holds(*production, positions),
        });
        let reductions: Vec<_> = taking_part.map(|&(production, _)| production).collect();
        resolve::resolution(cfg, self.token, true, &reductions)
    }
}
