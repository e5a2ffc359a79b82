//! The LR loop, and the textbook's stack of states.

use super::shortcuts::Shortcuts;
use crate::event::Halt;
use alloc::vec::Vec;
use grammar_tables::lr::{Action, LrTables};
use grammar_tables::{ProductionId, StateId, TokenKind};

/// Makes the reductions that `state` calls for before `token`, and gives the action that comes after them.
///
/// Every driver that follows one stack runs this loop. They differ in what the stack is, so `reduce` pops a
/// production's symbols and gives the state after its rule.
#[inline(always)]
pub fn reduce_before<Stop>(
    lr: &LrTables,
    mut state: StateId,
    token: TokenKind,
    mut reduce: impl FnMut(ProductionId) -> Result<StateId, Stop>,
) -> Result<Action, Stop> {
    loop {
        match lr.action(state, token) {
            Action::Reduce(production) => state = reduce(production)?,
            other => return Ok(other),
        }
    }
}

/// Pops `length` entries of a stack whose `top` is kept apart from those `below`, and gives the one that is then last.
#[inline(always)]
pub(crate) fn pop<T: Copy>(below: &mut Vec<T>, length: usize, top: impl FnOnce() -> T) -> T {
    let position = below.len().wrapping_sub(length);
    if let Some(&last) = below.get(position) {
        below.truncate(position + 1);
        return last;
    }
    // The production is empty.
    let top = top();
    below.push(top);
    top
}

/// A stack of states, for tables that never fork.
#[derive(Clone)]
pub(crate) struct Stack<'t> {
    pub(super) lr: &'t LrTables<'t>,
    pub top: StateId,
    pub below: Vec<StateId>,
}

impl<'t> Stack<'t> {
    #[inline]
    pub fn new(lr: &'t LrTables<'t>, entry: usize) -> Self {
        Self { lr, top: lr.start(entry), below: Vec::with_capacity(64) }
    }

    /// Takes a token, or accepts at the end of input, and tells `reduced` of each production on the way. After an
    /// error the stack is of no further use, since it may have made default reductions.
    #[inline(always)]
    pub fn take<E>(
        &mut self,
        token: TokenKind,
        mut reduced: impl FnMut(ProductionId) -> Result<(), Halt<E>>,
    ) -> Result<(), Halt<E>> {
        let action = reduce_before(self.lr, self.top, token, |production| {
            reduced(production)?;
            Ok(self.reduce(production))
        })?;
        self.conclude(action)
    }

    /// The same by way of `shortcuts`. `popped` is told how many states are left under the top, when that may have fallen.
    #[inline(always)]
    pub(super) fn take_by<E>(
        &mut self,
        shortcuts: &mut Shortcuts,
        token: TokenKind,
        mut reduced: impl FnMut(ProductionId) -> Result<(), Halt<E>>,
        mut popped: impl FnMut(usize),
    ) -> Result<(), Halt<E>> {
        let lr = self.lr;
        let mut action = lr.encoded_action(self.top, token);
        while let Action::Reduce(mut production) = Action::decode(action) {
            let mut rest: &[ProductionId] = &[];
            if lr.starts_chain(production) {
                let chain = shortcuts.get(lr.gotos_of(self.below[self.below.len() - 1]), production, token);
                (self.top, action, rest) = (chain.top, chain.action, &shortcuts.productions(&chain)[1..]);
            } else {
                action = lr.encoded_action(self.reduce(production), token);
                popped(self.below.len());
            }
            // `reduced` may be all the actions of a grammar, so it is inlined only once.
            loop {
                reduced(production)?;
                let [next, later @ ..] = rest else { break };
                (production, rest) = (*next, later);
            }
        }
        self.conclude(Action::decode(action))
    }

    /// Completes a production, and gives the state after its rule.
    #[inline(always)]
    pub(super) fn reduce(&mut self, production: ProductionId) -> StateId {
        let Self { lr, top, below } = self;
        let (rule, length) = lr.production(production);
        let under = pop(below, length, || *top);
        *top = lr.goto(under, rule);
        *top
    }

    /// Takes the action that comes after the reductions.
    #[inline(always)]
    pub(super) fn conclude<E>(&mut self, action: Action) -> Result<(), Halt<E>> {
        match action {
            Action::Shift(state) => self.below.push(core::mem::replace(&mut self.top, state)),
            Action::Accept => {}
            _ => return Err(Halt::Syntax),
        }
        Ok(())
    }

    /// Whether it could [`take`](Self::take) a token.
    #[inline(always)]
    pub fn takes(&mut self, token: TokenKind, mut reduced: impl FnMut(ProductionId)) -> bool {
        let listener = |production| -> Result<(), Halt<()>> {
            reduced(production);
            Ok(())
        };
        self.take(token, listener).is_ok()
    }

    /// Becomes the same as `other`, in the room that it has.
    #[inline]
    pub fn copy_from(&mut self, other: &Self) {
        self.below.clear();
        self.below.extend_from_slice(&other.below);
        self.top = other.top;
    }

    /// Its states, from the bottom. After this it is of no further use.
    #[inline]
    pub fn states(&mut self) -> &[StateId] {
        self.below.push(self.top);
        &self.below
    }
}
