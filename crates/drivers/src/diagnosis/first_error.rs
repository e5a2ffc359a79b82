//! Finds the first token that no sentence could have there.

use super::message::{ErrorSite, syntax_error};
use crate::error::{Locator, Report};
use crate::input::Input;
use crate::lr::Stack;
use crate::source::Scanner;
use crate::tables::Tables;
use crate::token::{Token, TokenSource};
use alloc::vec::Vec;
use grammar_tables::END;
use grammar_tables::grammar::Bracket;

/// How many tokens before an error are asked whether more input could turn them into another that fits.
pub(crate) const RUN_UP: usize = 256;

/// The first syntax error, if there is one. With deterministic tables it keeps no tokens but the open brackets.
pub(super) fn first_syntax_error(tables: &Tables, input: Input, entry: usize) -> Option<Report> {
    let (mut scanner, mut stack) = (Scanner::new(tables, input, entry), Stack::new(&tables.lr, entry));
    let (mut cursor, mut brackets) = (scanner.start(), Vec::new());
    if tables.lr.is_deterministic() {
        // One stack is fast, but spoilt by the token that it fails on. So stop it short of that one.
        for _ in 0..tokens_before_error(tables, input, entry)?.saturating_sub(RUN_UP) {
            let token = scanner.next(&mut cursor);
            take(&mut stack, token);
            follow_brackets(tables, &mut brackets, token);
        }
    }

    let (mut recognizer, mut frontier) = tables.recognizer(&stack.into_states());
    let mut could_grow_to_fit = false;
    let found = loop {
        let before = cursor;
        let token = scanner.next_in_any_mode(&mut cursor);
        could_grow_to_fit |= scanner.could_grow(before, token, |kind| recognizer.takes(frontier, kind));
        match recognizer.advance(frontier, scanner.checked_kind(token, cursor)) {
            Some(_) if token.kind == END => return None,
            Some(next) => frontier = next,
            None => break token,
        }
        follow_brackets(tables, &mut brackets, token);
    };

    let site = ErrorSite { frontier, found, cursor, bracket: brackets.pop() };
    let mut report = syntax_error(&mut scanner, &mut recognizer, &mut Locator::new(tables, input.text), &site);
    report.is_incomplete |= could_grow_to_fit;
    Some(report)
}

/// How many tokens deterministic tables take before the first syntax error, if there is one.
fn tokens_before_error(tables: &Tables, input: Input, entry: usize) -> Option<usize> {
    let (mut scanner, mut stack) = (Scanner::new(tables, input, entry), Stack::new(&tables.lr, entry));
    let (mut cursor, mut count) = (scanner.start(), 0);
    while take(&mut stack, scanner.next(&mut cursor)) {
        if cursor.is_past_end {
            return None;
        }
        count += 1;
    }
    Some(count)
}

/// Every program links this, so both passes share one copy of the loop.
#[inline(never)]
fn take(stack: &mut Stack, token: Token) -> bool {
    stack.takes(token.kind, |_| {})
}

/// Keeps the list of open brackets up to date, after `token` is taken.
fn follow_brackets(tables: &Tables, brackets: &mut Vec<Token>, token: Token) {
    match tables.grammar.bracket(token.kind) {
        Some(Bracket::Opens(_)) => brackets.push(token),
        Some(Bracket::Closes(_)) => _ = brackets.pop(),
        None => {}
    }
}
