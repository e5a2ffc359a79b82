//! Brings one stack close to the first syntax error, in one pass.
//!
//! One stack is fast, but spoilt by the token that it fails on. So copies of it are kept on the way, and the parse is
//! taken up again from one that is far enough back.

use crate::input::Cursor;
use crate::lr::{Stack, pop, reduce_before};
use crate::source::Scanner;
use crate::token::{Token, TokenSource};
use alloc::vec::Vec;
use core::convert::Infallible;
use grammar_tables::grammar::{Bracket, GrammarTables};
use grammar_tables::lr::Action;

/// How many tokens before an error are asked whether more input could turn them into another that fits.
pub(crate) const RUN_UP: usize = 256;

/// How many tokens an emitted lexer gives for one call.
const BATCH: usize = 16;

/// A parse on deterministic tables, between two tokens.
pub(super) struct Progress<'t> {
    pub stack: Stack<'t>,
    /// The openers of the brackets that are open.
    pub brackets: Vec<Token>,
    pub cursor: Cursor,
    /// How many tokens have been taken.
    count: usize,
}

/// Why a parse has stopped.
enum Outcome {
    Paused,
    Accepted,
    Rejected,
}

impl<'t> Progress<'t> {
    /// Before the first token.
    #[inline(never)]
    pub fn start(scanner: &mut Scanner<'_, 't>) -> Self {
        let stack = Stack::new(&scanner.tables.lr, scanner.entry);
        Self { stack, brackets: Vec::new(), cursor: scanner.start(), count: 0 }
    }

    /// Goes from the start to [`RUN_UP`] tokens before the first syntax error, and says whether there is one.
    pub fn approach_error(&mut self, scanner: &mut Scanner<'_, 't>) -> bool {
        // A guide follows the parse on a stack of its own, which can only start again.
        let can_go_back = scanner.guide.is_none() || scanner.input.emitted.is_some();
        let [older, newer] = &mut [Self::start(scanner), Self::start(scanner)];
        let (mut older, mut newer) = (older, newer);
        loop {
            // A copy is paid for by as many tokens as it has entries, so that their total is linear.
            let goal = self.count + RUN_UP + self.stack.below.len() + self.brackets.len();
            match self.advance(scanner, goal) {
                Outcome::Accepted => return false,
                Outcome::Rejected => break,
                Outcome::Paused if can_go_back => {
                    older.copy_from(self);
                    (older, newer) = (newer, older);
                }
                Outcome::Paused => {}
            }
        }
        let goal = self.count.saturating_sub(RUN_UP);
        scanner.start();
        self.copy_from(older);
        self.advance(scanner, goal);
        true
    }

    /// Takes tokens until it has taken `goal` in all.
    #[inline(never)]
    fn advance(&mut self, scanner: &mut Scanner, goal: usize) -> Outcome {
        let (tables, text, emitted) = (scanner.tables, scanner.input.text, scanner.input.emitted);
        let mut offset = self.cursor.offset.max(tables.lexer.first_offset(text));
        let (lr, grammar, mut left) = (tables.lr, tables.grammar, goal - self.count);
        let Stack { top, below, .. } = &mut self.stack;
        let mut state = *top;
        let mut room = [Token::end_of(text); BATCH];
        while left > 0 {
            let batch = &mut room[..left.min(if emitted.is_some() { BATCH } else { 1 })];
            match emitted {
                Some(lex) => lex(&mut scanner.cache, text, offset, batch),
                None => batch[0] = scanner.next(&mut self.cursor),
            }
            for (taken, token) in batch.iter().enumerate() {
                let Ok(action) = reduce_before(&lr, state, token.kind, |production| -> Result<_, Infallible> {
                    let (rule, length) = lr.production(production);
                    state = lr.goto(pop(below, length, || state), rule);
                    Ok(state)
                });
                let Action::Shift(target) = action else {
                    self.count = goal - left + taken;
                    return if action == Action::Accept { Outcome::Accepted } else { Outcome::Rejected };
                };
                below.push(core::mem::replace(&mut state, target));
                follow_brackets(&grammar, &mut self.brackets, token);
            }
            (offset, left) = (batch[batch.len() - 1].end, left - batch.len());
        }
        *top = state;
        if emitted.is_some() && goal > 0 {
            (self.cursor.offset, self.cursor.position) = (offset, goal);
        }
        self.count = goal;
        Outcome::Paused
    }

    #[inline(never)]
    fn copy_from(&mut self, other: &Self) {
        self.stack.copy_from(&other.stack);
        self.brackets.clear();
        self.brackets.extend_from_slice(&other.brackets);
        (self.cursor, self.count) = (other.cursor, other.count);
    }
}

/// Keeps the list of open brackets up to date, after `token` is taken.
#[inline(always)]
pub(super) fn follow_brackets(grammar: &GrammarTables, brackets: &mut Vec<Token>, token: &Token) {
    match grammar.bracket(token.kind) {
        Some(Bracket::Opens(_)) => brackets.push(*token),
        Some(Bracket::Closes(_)) => _ = brackets.pop(),
        None => {}
    }
}
