//! Finds out that a branch will die, before a forest is built for it.
//!
//! A branch that ends a right-recursive list reduces all of it. If one does that after each item, and dies a token or two
//! later, the forest is quadratic and nearly all in vain. Where such a chain of reductions ends is known at once, so the
//! branch is tried from there, with no forest.

use alloc::collections::VecDeque;
use alloc::{vec, vec::Vec};
use grammar_drivers::Token;
use grammar_drivers::lr::gss::{Gss, NodeId};
use grammar_drivers::lr::{Chains, Goto};
use grammar_tables::lr::{Action, LrTables};
use grammar_tables::{StateId, TokenKind};

/// The most stacks that one branch is followed through. If it needs more, it counts as alive.
const MOST_STEPS: usize = 256;

/// The tokens of an input, which can be looked at before their turn.
pub(crate) struct Upcoming<F> {
    source: F,
    ahead: VecDeque<Token>,
}

impl<F: FnMut() -> Token> Upcoming<F> {
    pub fn new(source: F) -> Self {
        Self { source, ahead: VecDeque::new() }
    }

    #[inline(always)]
    pub fn next(&mut self) -> Token {
        if self.ahead.is_empty() { (self.source)() } else { self.ahead.pop_front().unwrap_or_else(&mut self.source) }
    }

    /// The token that comes after `count` more.
    pub fn peek(&mut self, count: usize) -> TokenKind {
        while self.ahead.len() <= count {
            self.ahead.push_back((self.source)());
        }
        self.ahead[count].kind
    }
}

/// Whether no parse can go on from `goto`, where `token` is next and `peek` gives those after it.
pub(crate) fn is_doomed<N, E>(
    (lr, gss, chains): (&LrTables, &Gss<N, E>, &mut Chains),
    goto: Goto,
    token: TokenKind,
    peek: &mut dyn FnMut(usize) -> TokenKind,
) -> bool {
    let (Goto { node, rule }, _) = chains.follow(lr, gss, goto, token);
    // A node of the graph, the states on it, and how many tokens it has taken.
    let mut stacks: Vec<(NodeId, Vec<StateId>, usize)> = vec![(node, vec![lr.goto(gss[node].state, rule)], 0)];
    for _ in 0..MOST_STEPS {
        let Some((node, states, taken)) = stacks.pop() else { return true };
        let (next, mut accepts) = (taken.checked_sub(1).map_or(token, &mut *peek), false);
        lr.for_each_action(states[states.len() - 1], next, |action| match action {
            Action::Shift(state) => stacks.push((node, [&states[..], &[state]].concat(), taken + 1)),
            Action::Reduce(production) => {
                let (rule, length) = lr.production(production);
                let kept = &states[..states.len().saturating_sub(length)];
                for below in (states.len()..length).fold(vec![node], |nodes, _| gss.all_below(&nodes)) {
                    let state = lr.goto(kept.last().copied().unwrap_or(gss[below].state), rule);
                    stacks.push((below, [kept, &[state]].concat(), taken));
                }
            }
            Action::Accept => accepts = true,
            Action::Error | Action::Fork(_) => {}
        });
        if accepts || stacks.len() > MOST_STEPS {
            break;
        }
    }
    false
}
