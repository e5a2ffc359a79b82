//! Whole parses on tables that never fork.

use super::shortcuts::Shortcuts;
use super::stack::Stack;
use crate::derivation::Move;
use crate::event::{Event, Halt};
use crate::token::TokenSource;
use alloc::vec::Vec;
use grammar_tables::grammar::GrammarTables;
use grammar_tables::lr::LrTables;
use grammar_tables::{END, TokenKind};

/// Parses all that `source` gives as an entry. This is the engine `lr`, for an automaton too large to be code.
///
/// # Errors
/// If it is no sentence, or `listener` fails.
#[inline]
pub fn run_lr<'i, E>(
    lr: &LrTables<'_>,
    entry: usize,
    source: &mut impl TokenSource,
    mut listener: impl FnMut(Event<'i>) -> Result<(), Halt<E>>,
) -> Result<(), Halt<E>> {
    let (mut stack, mut cursor) = (Stack::new(lr, entry), source.start());
    let mut shortcuts = Shortcuts::new(lr, None);
    loop {
        let token = source.next(&mut cursor);
        let reduced = |production| listener(Event::Reduce { production, next: token.start });
        stack.take_by(&mut shortcuts, token.kind, reduced, |_| {})?;
        if token.kind == END {
            return Ok(());
        }
        listener(Event::Shift { token, sample: None })?;
    }
}

/// The moves that derive the tokens that `next` gives, if they are a sentence.
pub(crate) fn derive_on_one_stack(
    lr: &LrTables,
    _: &GrammarTables,
    entry: usize,
    next: &mut dyn FnMut() -> TokenKind,
) -> Option<Vec<Move>> {
    let (mut stack, mut moves) = (Stack::new(lr, entry), Vec::new());
    loop {
        let token = next();
        stack.takes(token, |production| moves.push(Move::reduce(production))).then_some(())?;
        if token == END {
            return Some(moves);
        }
        moves.push(Move::SHIFT);
    }
}
