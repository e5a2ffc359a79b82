//! The shift-reduce driver, for automata too large to be code.

use crate::lr_tables::{Action, LrTables};
use crate::machine::{Fault, Lexeme, Step};
use crate::scan::slice;
use alloc::vec::Vec;

/// Parses all of `text` as an entry, on tables that have no fork.
///
/// # Errors
/// If it is no sentence, or `machine` fails.
#[inline]
pub fn run_lr<'i, E>(
    tables: &LrTables<'_>,
    entry: usize,
    text: &'i str,
    cursor: usize,
    mut next: impl FnMut(usize) -> (Lexeme, usize),
    mut machine: impl FnMut(Step<'i>) -> Result<(), Fault<E>>,
) -> Result<(), Fault<E>> {
    // The states under the current one.
    let (mut state, mut below) = (tables.start(entry), Vec::with_capacity(64));
    let (mut lexeme, mut cursor) = next(cursor);
    loop {
        match tables.action(state, lexeme.kind) {
            Action::Shift(target) => {
                machine(Step::Shift { lexeme, text: slice(text, lexeme.start, lexeme.end) })?;
                below.push(state);
                state = target;
                (lexeme, cursor) = next(cursor);
            }
            Action::Reduce(production) => {
                machine(Step::Reduce { production, next: lexeme.start })?;
                let (rule, length) = tables.production(production);
                match length {
                    0 => below.push(state),
                    _ => below.truncate(below.len() + 1 - length),
                }
                state = tables.goto(below[below.len() - 1], rule);
            }
            Action::Accept => return Ok(()),
            Action::Error | Action::Fork(_) => return Err(Fault::Syntax),
        }
    }
}
