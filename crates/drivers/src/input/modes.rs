//! The stack of modes.

use super::cursor::StackId;
use crate::token::Token;
use alloc::vec::Vec;
use grammar_tables::lexer::{DfaState, LexerTables, ModeSwitch};

/// Every stack of modes that lexing has come to.
#[derive(Default)]
pub(crate) struct Modes {
    /// In the order of their openers. A stack's number is the position after its top frame.
    frames: Vec<Frame>,
}

/// [`Modes::switch`], for the tables of a grammar with modes to point to.
pub(crate) type SwitchMode = fn(&mut Modes, &LexerTables, DfaState, StackId, Token) -> (DfaState, StackId);

/// A mode that was pushed, or that has taken the place of one.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Frame {
    opener: Token,
    must_be_left: bool,
    outer_mode: DfaState,
    outer: StackId,
}

impl Modes {
    /// The opener of the innermost mode of `stack`, if the input may not end in that.
    pub fn unclosed(&self, stack: StackId) -> Option<Token> {
        self.top(stack).filter(|frame| frame.must_be_left).map(|frame| frame.opener)
    }

    /// The mode and the stack after `token`. Taking no cursor lets that stay in registers.
    pub fn switch(
        &mut self,
        tables: &LexerTables,
        mode: DfaState,
        stack: StackId,
        token: Token,
    ) -> (DfaState, StackId) {
        let pushed = |must_be_left| Frame { opener: token, must_be_left, outer_mode: mode, outer: stack };
        let (inner, frame) = match (tables.switch(token.kind), self.top(stack)) {
            (ModeSwitch::Push(inner), _) => (inner, Some(pushed(true))),
            (ModeSwitch::PushForGood(inner), _) => (inner, Some(pushed(false))),
            (ModeSwitch::Switch(other), top) => (
                other,
                top.filter(|top| top.must_be_left).map(|&top| Frame { opener: token, must_be_left: false, ..top }),
            ),
            (ModeSwitch::Pop, Some(top)) => return (top.outer_mode, top.outer),
            (ModeSwitch::Pop, None) | (ModeSwitch::Stay, _) => return (mode, stack),
        };
        (tables.starts.get(inner as usize), frame.map_or(stack, |frame| self.intern(frame)))
    }

    fn top(&self, stack: StackId) -> Option<&Frame> {
        self.frames.get((stack.0 as usize).wrapping_sub(1))
    }

    /// An opener that is lexed again gets its old frame, so that equal points have equal cursors.
    fn intern(&mut self, frame: Frame) -> StackId {
        let is_earlier = |other: &Frame| other.opener.start < frame.opener.start;
        let is_new = self.frames.last().is_none_or(is_earlier);
        let mut at = if is_new { self.frames.len() } else { self.frames.partition_point(is_earlier) };
        if self.frames.get(at) != Some(&frame) {
            at = self.frames.len();
            self.frames.push(frame);
        }
        StackId(at as u32 + 1)
    }
}
