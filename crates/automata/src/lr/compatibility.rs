//! Which lookaheads, if merged, would bring two reductions into a conflict that LR(1) does not have.
//!
//! IELR's annotations can tell that too, but there can be exponentially many where a grammar is very ambiguous.
//! Pairs of kernel items are enough: this is Pager's weak compatibility (1977), for only those pairs and tokens
//! that lead to a conflict of LALR.

use super::automaton::{Conflict, Item, StateId};
use super::budget::{Budget, TooLarge};
use super::lookahead::{Flow, Source};
use grammar_cfg::index::IndexVec;
use grammar_cfg::token_set::TokenSet;
use std::collections::{BTreeMap, VecDeque};

/// For two positions in a state's kernel, the lower first, the tokens that cause a conflict if both items have them.
///
/// A position paired with itself has the tokens whose way to some conflict leads through that item.
pub(super) type Rivals = BTreeMap<(usize, usize), TokenSet>;

/// Follows the reductions of `conflicts` back through the automaton.
pub(super) fn find(
    flow: &Flow,
    conflicts: &[Conflict],
    budget: &mut Budget,
) -> Result<IndexVec<StateId, Rivals>, TooLarge> {
    let states = &flow.automaton.states;
    let mut search =
        Search { flow, budget, rivals: IndexVec::filled(Rivals::new(), states.len()), pending: VecDeque::new() };
    for &Conflict { state, token, ref reductions, .. } in conflicts {
        let mut tokens = TokenSet::empty(flow.cfg.tokens.len());
        tokens.insert(token);
        for (position, &first) in reductions.iter().enumerate() {
            for &second in &reductions[position..] {
                let sources =
                    [first, second].map(|production| flow.source(state, Item::complete(flow.cfg, production)));
                search.add(state, sources, tokens.clone())?;
            }
        }
    }
    while let Some((state, (first, second))) = search.pending.pop_front() {
        for &before in &flow.predecessors[state] {
            let sources = [first, second].map(|position| flow.source_before(before, states[state].kernel[position]));
            search.add(before, sources, search.rivals[state][&(first, second)].clone())?;
        }
    }
    Ok(search.rivals)
}

/// Whether merging two lists of kernel lookaheads gives rivals a token that they share in neither.
pub(super) fn would_meet(rivals: &Rivals, a: &[TokenSet], b: &[TokenSet]) -> bool {
    rivals.iter().any(|(&(first, second), tokens)| {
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
    rivals: IndexVec<StateId, Rivals>,
    /// The pairs whose tokens have grown.
    pending: VecDeque<(StateId, (usize, usize))>,
}

impl Search<'_> {
    /// Makes rivals of the kernel items of `state` that can give `tokens` to two sources.
    fn add(&mut self, state: StateId, sources: [Source; 2], mut tokens: TokenSet) -> Result<(), TooLarge> {
        let flow = self.flow;
        let [firsts, seconds] = sources.each_ref().map(|source| match source {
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
            let is_rival = |&&second: &&usize| if sources[0] == sources[1] { first == second } else { first != second };
            for &second in seconds.iter().filter(is_rival) {
                let pair = (first.min(second), first.max(second));
                let known = self.rivals[state].entry(pair).or_insert_with(|| TokenSet::empty(flow.cfg.tokens.len()));
                if known.union_with(&tokens) {
                    self.pending.push_back((state, pair));
                }
            }
        }
        Ok(())
    }
}
