//! Runs of forced reductions, remembered so that no long one is walked twice.
//!
//! A right-recursive list leaves a stack as deep as it is long, and a token that ends the list reduces all of it.
//! Trying such a token again and again, for each error or on a branch that dies, would take quadratic time. Leo
//! (1991) cures Earley's parser in the same way.

use super::graph::{EdgeId, Goto, Graph, NodeId};
use crate::lr_tables::Action;
use crate::machine::TokenKind;
use alloc::vec::Vec;

/// Nodes go in blocks of this many, and a run is remembered only where it enters a block.
const BLOCK: u32 = 64;

/// The reductions that a run makes before it is worth remembering.
const SHORT_RUN: usize = 16;

/// Where runs end, by the block that they were entering.
#[derive(Default)]
pub(super) struct Shortcuts(Vec<Vec<Shortcut>>);

struct Shortcut {
    from: Goto,
    token: TokenKind,
    to: Goto,
}

impl Graph<'_> {
    /// Where the reductions that are forced after `goto` and before `token` end. They make no nodes.
    pub fn after_forced(&mut self, mut goto: Goto, token: TokenKind) -> Goto {
        let mut passed = Vec::new();
        let (mut count, mut in_place) = (0, 0);
        // More reductions over one node than there are states would be going round a cycle.
        while in_place <= self.tables.lr.state_count()
            && let Some((_, next)) = self.forced(goto, token, |_| {})
        {
            count += 1;
            in_place = if next.node == goto.node { in_place + 1 } else { 0 };
            let enters_block = block(next.node) != block(goto.node);
            goto = next;
            if enters_block && count > SHORT_RUN {
                if let Some(end) = self.shortcuts.find(goto, token) {
                    goto = end;
                    break;
                }
                passed.push(goto);
            }
        }
        self.steps += count;
        passed.into_iter().for_each(|from| self.shortcuts.add(Shortcut { from, token, to: goto }));
        goto
    }

    /// The production that must be reduced after `goto`, and where that leads, if there is no choice of action or
    /// of path. `popped` is given the edges to the left of the rule, from the right.
    #[inline]
    pub(super) fn forced(&self, goto: Goto, token: TokenKind, mut popped: impl FnMut(EdgeId)) -> Option<(u32, Goto)> {
        let lr = &self.tables.lr;
        let Action::Reduce(production) = lr.action(self.target(goto), token) else { return None };
        let (rule, len) = lr.production(production);
        let mut node = goto.node;
        for _ in 0..len.checked_sub(1)? {
            let (edge, below) = self.only_edge(node)?;
            popped(edge);
            node = below;
        }
        Some((production, Goto { node, rule }))
    }
}

impl Shortcuts {
    /// Forgets the runs that start at `first` or a later node.
    #[inline]
    pub fn forget_from(&mut self, first: NodeId) {
        self.0.truncate(block(first) + 1);
        if let Some(shortcuts) = self.0.get_mut(block(first)) {
            shortcuts.retain(|shortcut| shortcut.from.node < first);
        }
    }

    fn find(&self, from: Goto, token: TokenKind) -> Option<Goto> {
        let mut shortcuts = self.0.get(block(from.node))?.iter();
        shortcuts.find(|shortcut| shortcut.from == from && shortcut.token == token).map(|shortcut| shortcut.to)
    }

    fn add(&mut self, shortcut: Shortcut) {
        let block = block(shortcut.from.node);
        if self.0.len() <= block {
            self.0.resize_with(block + 1, Vec::new);
        }
        self.0[block].push(shortcut);
    }
}

fn block(node: NodeId) -> usize {
    (node.0 / BLOCK) as usize
}
