//! Which lookaheads, if merged, would bring two reductions into a conflict that LR(1) does not have.
//!
//! IELR's annotations can tell that too, but there can be exponentially many where a grammar is very ambiguous.
//! Pairs of kernel items are enough: this is Pager's weak compatibility (1977), for only those pairs and tokens
//! that lead to a conflict of LALR.

use super::lookahead::{Flow, Source};
use super::{Conflict, Item, StateId};
use grammar_cfg::{Budget, IndexVec, Map, Pair, TokenSet, TooLarge};
use std::collections::VecDeque;

/// For two positions in a state's kernel, the lower first, the tokens that cause a conflict if both items have them.
///
/// A position paired with itself has the tokens whose way to some conflict leads through that item.
pub(super) type CriticalPairs = Map<(usize, usize), TokenSet>;

/// Follows the reductions of `conflicts` back through the automaton.
pub(super) fn find(
    flow: &Flow,
    conflicts: &[Conflict],
    budget: &mut Budget,
) -> Result<IndexVec<StateId, CriticalPairs>, TooLarge> {
    let states = &flow.automaton.states;
    let mut search =
        Search { flow, budget, pairs: IndexVec::filled(Map::default(), states.len()), pending: VecDeque::new() };
    for &Conflict { state, token, ref reductions, .. } in conflicts {
        let tokens = TokenSet::only(token);
        for (position, &first) in reductions.iter().enumerate() {
            for &second in &reductions[position..] {
                let sources =
                    [first, second].map_both(|production| flow.source(state, Item::complete(flow.cfg, production)));
                search.add(state, sources, tokens.clone())?;
            }
        }
    }
    while let Some((state, (first, second))) = search.pending.pop_front() {
        for &before in &flow.predecessors[state] {
            let sources =
                [first, second].map_both(|position| flow.source_before(before, states[state].kernel[position]));
            let tokens = search.pairs[state].get(&(first, second)).expect("a pending pair is known").clone();
            search.add(before, sources, tokens)?;
        }
    }
    Ok(search.pairs)
}

/// Whether merging two lists of kernel lookaheads gives both items of a pair a token that they share in neither.
pub(super) fn would_meet(pairs: &CriticalPairs, a: &[TokenSet], b: &[TokenSet]) -> bool {
    pairs.entries().any(|(&(first, second), tokens)| {
        [(a, b), (b, a)].into_iter().any(|(a, b)| {
            a[first].intersects(&b[second]) && {
                let mut met = tokens.intersection(&a[first]);
                met.intersect_with(&b[second]);
                met.subtract(&a[second]);
                met.subtract(&b[first]);
                !met.is_empty()
            }
        })
    })
}

struct Search<'a> {
    flow: &'a Flow<'a>,
    budget: &'a mut Budget,
    pairs: IndexVec<StateId, CriticalPairs>,
    /// The pairs whose tokens have grown.
    pending: VecDeque<(StateId, (usize, usize))>,
}

impl Search<'_> {
    /// Pairs the kernel items of `state` that can give `tokens` to two sources.
    fn add(&mut self, state: StateId, sources: [Source; 2], mut tokens: TokenSet) -> Result<(), TooLarge> {
        let flow = self.flow;
        let [firsts, seconds] = sources.each_ref().map_both(|source| match source {
            Source::Kernel(position) => std::slice::from_ref(position),
            &Source::Goto(goto) => {
                // A token that one source always has makes a real conflict wherever the other has it too.
                tokens.intersect_with(&flow.follows.follow[goto]);
                tokens.subtract(&flow.always[goto]);
                &flow.inherits[goto]
            }
        });
        self.budget.spend(1)?;
        if tokens.is_empty() {
            return Ok(());
        }
        self.budget.spend(firsts.len() * seconds.len())?;
        for &first in firsts {
            // The items that feed one source are only tracked. One item that feeds two makes a real conflict.
            let is_paired =
                |&&second: &&usize| if sources[0] == sources[1] { first == second } else { first != second };
            for &second in seconds.iter().filter(is_paired) {
                let pair = (first.min(second), first.max(second));
                let known = self.pairs[state].or_insert_with(pair, TokenSet::empty);
                if known.union_with(&tokens) {
                    self.pending.push_back((state, pair));
                }
            }
        }
        Ok(())
    }
}
