//! Finds the first token that no sentence could have there.

use super::approach::{Progress, follow_brackets};
use super::message::{ErrorSite, syntax_error};
use crate::error::{Locator, Report};
use crate::input::Input;
use crate::source::Scanner;
use crate::tables::Tables;
use grammar_tables::END;

/// The first syntax error, if there is one. With deterministic tables it keeps no tokens but the open brackets.
pub(super) fn first_syntax_error(tables: &Tables, input: Input, entry: usize) -> Option<Report> {
    let mut scanner = Scanner::new(tables, input, entry);
    let mut progress = Progress::start(&mut scanner);
    if tables.lr.is_deterministic() && !progress.approach_error(&mut scanner) {
        return None;
    }

    let Progress { stack, brackets, cursor, .. } = &mut progress;
    let (mut recognizer, mut frontier) = tables.recognizer(stack.states());
    let mut could_grow_to_fit = false;
    let found = loop {
        let before = *cursor;
        let token = scanner.next_in_any_mode(cursor);
        could_grow_to_fit |= scanner.could_grow(before, token, |kind| recognizer.takes(frontier, kind));
        match recognizer.advance(frontier, scanner.checked_kind(token, *cursor)) {
            Some(_) if token.kind == END => return None,
            Some(next) => frontier = next,
            None => break token,
        }
        follow_brackets(&tables.grammar, brackets, &token);
    };

    let site = ErrorSite { frontier, found, cursor: *cursor, bracket: brackets.pop() };
    let mut report = syntax_error(&mut scanner, &mut recognizer, &mut Locator::new(tables, input.text), &site);
    report.is_incomplete |= could_grow_to_fit;
    Some(report)
}
