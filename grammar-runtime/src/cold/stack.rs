//! The textbook LR driver, for tables that never fork.

use crate::lr_tables::{Action, LrTables};
use crate::machine::TokenKind;
use alloc::{vec, vec::Vec};

/// A stack of states.
pub(crate) struct Stack<'t> {
    lr: &'t LrTables<'t>,
    /// From the bottom. Never empty.
    pub states: Vec<u32>,
}

impl<'t> Stack<'t> {
    pub fn new(lr: &'t LrTables<'t>, entry: usize) -> Self {
        Self { lr, states: vec![lr.start(entry)] }
    }

    /// Takes a token, or accepts at the end of input, and tells `reduced` of each production on the way. After
    /// `false` the stack is of no further use, since it may have made default reductions.
    #[inline(always)]
    pub fn take(&mut self, token: TokenKind, mut reduced: impl FnMut(u32)) -> bool {
        let mut state = self.states[self.states.len() - 1];
        loop {
            match self.lr.action(state, token) {
                Action::Shift(next) => {
                    self.states.push(next);
                    return true;
                }
                Action::Reduce(production) => {
                    let (rule, len) = self.lr.production(production);
                    let height = self.states.len() - len;
                    state = self.lr.goto(self.states[height - 1], rule);
                    self.states.truncate(height);
                    self.states.push(state);
                    reduced(production);
                }
                Action::Accept => return true,
                Action::Error | Action::Fork(_) => return false,
            }
        }
    }
}
