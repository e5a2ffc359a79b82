//! Asks a parser whether a token can stand, and leaves it as it was.
//!
//! A row of the tables cannot tell: it has default reductions and merged lookaheads. So the reductions are tried out, as
//! in Denny's lookahead correction (2010).

use super::recognizer::{Frontier, Recognizer};
use super::shortcuts::Shortcuts;
use super::stack::{Stack, reduce_before};
use crate::event::Halt;
use alloc::vec::Vec;
use grammar_tables::lr::{Action, LrTables};
use grammar_tables::{END, ProductionId, StateId, TokenKind};

/// States go in blocks of this many, and an answer is remembered only where its reductions enter a block.
const BLOCK: usize = 32;

/// What a lexer may ask of a parser.
pub(crate) trait Expect {
    /// Whether the parser would take `token` next.
    fn can_stand(&mut self, token: TokenKind) -> bool;

    /// Whether it would take `token`, and then the end of input.
    fn can_end_with(&mut self, token: TokenKind) -> bool;
}

/// No parser, or one that has failed.
pub(crate) struct Anything;

impl Expect for Anything {
    fn can_stand(&mut self, _: TokenKind) -> bool {
        true
    }

    fn can_end_with(&mut self, _: TokenKind) -> bool {
        true
    }
}

/// Some stacks of a recognizer.
pub(crate) struct Branch<'r, 't>(pub &'r mut Recognizer<'t>, pub Frontier);

impl Expect for Branch<'_, '_> {
    fn can_stand(&mut self, token: TokenKind) -> bool {
        self.0.takes(self.1, token)
    }

    fn can_end_with(&mut self, token: TokenKind) -> bool {
        let checkpoint = self.0.gss.checkpoint();
        let can_end = self.0.advance(self.1, token).is_some_and(|next| self.0.takes(next, END));
        self.0.roll_back(checkpoint);
        can_end
    }
}

/// A stack for tables that never fork, which can be asked.
pub(crate) struct ProbedStack<'t> {
    stack: Stack<'t>,
    shortcuts: Shortcuts<'t>,
    /// The states that a question has pushed.
    pushed: Vec<StateId>,
    /// By block. A right-recursive list is as deep as it is long, and would otherwise be reduced for each of its items.
    known: Vec<Vec<(Question, bool)>>,
}

/// A token, for a state that stands on this many of the stack's.
type Question = (TokenKind, StateId, usize);

impl<'t> ProbedStack<'t> {
    #[inline]
    pub fn new(lr: &'t LrTables<'t>, entry: usize) -> Self {
        Self {
            stack: Stack::new(lr, entry),
            shortcuts: Shortcuts::new(lr, None),
            pushed: Vec::new(),
            known: Vec::new(),
        }
    }

    /// One with the same states.
    pub fn copy(&self) -> Self {
        let (stack, shortcuts) = (self.stack.clone(), Shortcuts::new(self.stack.lr, None));
        Self { stack, shortcuts, pushed: Vec::new(), known: Vec::new() }
    }

    /// Whether `other` has the same states.
    pub fn is_like(&self, other: &Self) -> bool {
        self.stack.top == other.stack.top && self.stack.below == other.stack.below
    }

    /// The first thing that it would do before `token`.
    #[inline]
    pub fn action(&self, token: TokenKind) -> Action {
        self.stack.lr.action(self.stack.top, token)
    }

    /// Completes a production, and gives the state after its rule.
    #[inline(always)]
    pub fn reduce(&mut self, production: ProductionId) -> StateId {
        let state = self.stack.reduce(production);
        forget_above(&mut self.known, self.stack.below.len());
        state
    }

    /// The same as [`Stack::take`].
    #[inline(always)]
    pub fn take<E>(
        &mut self,
        token: TokenKind,
        reduced: impl FnMut(ProductionId) -> Result<(), Halt<E>>,
    ) -> Result<(), Halt<E>> {
        self.stack.take_by(&mut self.shortcuts, token, reduced, |depth| forget_above(&mut self.known, depth))
    }
}

/// Drops the answers that rest on states which are gone, now that only `depth` are under the top.
#[inline(always)]
fn forget_above(known: &mut Vec<Vec<(Question, bool)>>, depth: usize) {
    if known.len() > depth / BLOCK {
        known.truncate(depth / BLOCK);
    }
}

impl Expect for ProbedStack<'_> {
    fn can_stand(&mut self, token: TokenKind) -> bool {
        let Self { stack: Stack { lr, top, below }, shortcuts, pushed, known } = self;
        match lr.action(*top, token) {
            Action::Reduce(_) => {}
            action => return action != Action::Error,
        }
        // The stack of the question is `below[..depth]`, `pushed` and `state`.
        let (mut depth, mut state, mut asked) = (below.len(), *top, Vec::new());
        pushed.clear();
        let action = reduce_before(lr, state, token, |production| {
            if lr.starts_chain(production) {
                let under = pushed.last().copied().unwrap_or_else(|| below[depth - 1]);
                state = shortcuts.get(lr.gotos_of(under), production, token).top;
                return Ok(state);
            }
            let ((rule, length), block) = (lr.production(production), depth / BLOCK);
            match length.checked_sub(1) {
                None => pushed.push(state),
                Some(under_top) => {
                    depth -= under_top.saturating_sub(pushed.len());
                    pushed.truncate(pushed.len().saturating_sub(under_top));
                }
            }
            state = lr.goto(pushed.last().copied().unwrap_or_else(|| below[depth - 1]), rule);
            if depth / BLOCK < block {
                let question = (token, state, depth);
                match known.get(depth / BLOCK).and_then(|all| all.iter().find(|it| it.0 == question)) {
                    Some(&(_, answer)) => return Err(answer),
                    None => asked.push(question),
                }
            }
            Ok(state)
        });
        let answer = action.map_or_else(|known| known, |action| action != Action::Error);
        for question @ (.., depth) in asked {
            known.resize_with(known.len().max(depth / BLOCK + 1), Vec::new);
            known[depth / BLOCK].push((question, answer));
        }
        answer
    }

    fn can_end_with(&mut self, token: TokenKind) -> bool {
        let mut copy = self.stack.clone();
        copy.takes(token, |_| {}) && copy.takes(END, |_| {})
    }
}
