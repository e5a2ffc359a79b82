//! Chains of forced reductions, remembered so that no long one is walked twice.
//!
//! A right-recursive list leaves a stack as deep as it is long, and a token that ends the list reduces all of it.
//! Trying such a token again and again, for each error or on a branch that dies, would take quadratic time. Leo
//! (1991) cures Earley's parser in the same way, and calls them deterministic reduction paths.

use super::gss::{Gss, NodeId};
use alloc::vec::Vec;
use grammar_tables::lr::{Action, LrTables, SHORT_CASCADE};
use grammar_tables::{ProductionId, RuleId, TokenKind};

/// Nodes go in blocks of this many, and a chain is remembered only where it enters a block.
const BLOCK: u32 = 64;

/// A rule that is complete over a node, whose state then has a goto on it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Goto {
    /// The node under the rule.
    pub node: NodeId,
    /// The rule.
    pub rule: RuleId,
}

/// Where chains end, by the block that they were entering.
#[derive(Default)]
pub struct Chains(Vec<Vec<Chain>>);

struct Chain {
    from: Goto,
    token: TokenKind,
    to: Goto,
}

/// The production that must be reduced after `goto`, and where that leads, if there is no choice of action or of
/// path. `popped` is given the labels of the edges to the left of the rule, from the right.
#[inline]
pub(super) fn forced<N, E>(
    lr: &LrTables,
    gss: &Gss<N, E>,
    Goto { mut node, rule }: Goto,
    token: TokenKind,
    mut popped: impl FnMut(&E),
) -> Option<(ProductionId, Goto)> {
    let Action::Reduce(production) = lr.action(lr.goto(gss[node].state, rule), token) else { return None };
    let (rule, length) = lr.production(production);
    for _ in 0..length.checked_sub(1)? {
        let edge = gss.only_edge(node)?;
        popped(&edge.label);
        node = edge.below;
    }
    Some((production, Goto { node, rule }))
}

/// The same as [`Chains::follow`], for tables whose chains are all short.
#[inline(always)]
pub(super) fn follow_short<N, E>(lr: &LrTables, gss: &Gss<N, E>, mut goto: Goto, token: TokenKind) -> (Goto, usize) {
    let mut count = 0;
    while let Some((_, next)) = forced(lr, gss, goto, token, |_| {}) {
        (goto, count) = (next, count + 1);
    }
    (goto, count)
}

impl Chains {
    /// Where the reductions that are forced after `goto` and before `token` end, and how many had to be walked.
    /// They make no nodes.
    #[inline(always)]
    pub fn follow<N, E>(&mut self, lr: &LrTables, gss: &Gss<N, E>, mut goto: Goto, token: TokenKind) -> (Goto, usize) {
        let mut passed = Vec::new();
        let (mut count, mut at_one_node) = (0, 0);
        // More reductions over one node than there are states would be going round a cycle.
        while let Some((_, next)) = forced(lr, gss, goto, token, |_| {})
            && at_one_node <= lr.state_count()
        {
            count += 1;
            at_one_node = if next.node == goto.node { at_one_node + 1 } else { 0 };
            let enters_block = block(next.node) != block(goto.node);
            goto = next;
            if enters_block && count > SHORT_CASCADE {
                if let Some(end) = self.find(goto, token) {
                    goto = end;
                    break;
                }
                passed.push(goto);
            }
        }
        while let Some(from) = passed.pop() {
            self.add(Chain { from, token, to: goto });
        }
        (goto, count)
    }

    /// Forgets the chains that start at `first` or a later node.
    #[inline]
    pub fn forget_from(&mut self, first: NodeId) {
        self.0.truncate(block(first) + 1);
        if let Some(chains) = self.0.get_mut(block(first)) {
            chains.retain(|chain| chain.from.node < first);
        }
    }

    fn find(&self, from: Goto, token: TokenKind) -> Option<Goto> {
        let mut chains = self.0.get(block(from.node))?.iter();
        chains.find(|chain| chain.from == from && chain.token == token).map(|chain| chain.to)
    }

    fn add(&mut self, chain: Chain) {
        let block = block(chain.from.node);
        if self.0.len() <= block {
            self.0.resize_with(block + 1, Vec::new);
        }
        self.0[block].push(chain);
    }
}

fn block(node: NodeId) -> usize {
    (node.0 / BLOCK) as usize
}
