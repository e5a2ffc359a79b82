//! Works out the exact error of a parse that has stopped, the same for every engine.
//!
//! A fast parser only says that it failed. This goes over the input again on the LR tables. It calls nothing of
//! recovery or trees, so a program that only parses links neither.

mod approach;
mod first_error;
mod message;

pub(crate) use approach::RUN_UP;
pub(crate) use message::{ErrorSite, syntax_error};

use crate::derivation::Move;
use crate::error::Error;
use crate::event::Halt;
use crate::input::Input;
use crate::lr::Stack;
use crate::sentence::Sentence;
use crate::source::Scanner;
use crate::tables::Tables;
use crate::token::TokenSource;
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::{END, ProductionId};

/// The error behind `halt`. A syntax error wins over a failed action and over `max_depth`.
#[cold]
#[inline(never)]
pub fn diagnose<E>(tables: &Tables, input: Input, entry: usize, halt: Halt<E>) -> Error<E> {
    let text = input.text;
    if let Halt::OutOfStack(at) = halt {
        let at = tables.encoding().boundary(text, at.min(text.len()));
        return Error::too_deep(tables, text, at..at);
    }
    if input.extent.is_none()
        && let Some(report) = first_error::first_syntax_error(tables, input, entry)
    {
        return Error::of_report(report);
    }
    let derived = Sentence::derive(&mut Scanner::new(tables, input, entry));
    let error = derived.and_then(|(sentence, moves)| failure_in(tables, &sentence, &moves, halt));
    error.unwrap_or_else(|| Error::disagreement(tables, text))
}

/// The error behind `halt` in a grammar with tests, unless it is a syntax error. Here the first failure wins, since what
/// the tokens after it are is not known.
#[cold]
pub(crate) fn first_failure<E>(tables: &Tables, input: Input, entry: usize, halt: Halt<E>) -> Option<Error<E>> {
    let (sentence, moves) = as_far_as_it_goes(Scanner::new(tables, input, entry));
    failure_in(tables, &sentence, &moves, halt)
}

/// The tokens and the moves of a parse on one stack, up to its end or its first syntax error.
fn as_far_as_it_goes<'i>(mut scanner: Scanner<'i, '_>) -> (Sentence<'i>, Vec<Move>) {
    let (tables, mut sentence, mut cursor) = (scanner.tables, Sentence::new(&scanner.input), scanner.start());
    let (mut stack, mut moves) = (Stack::new(&tables.lr, scanner.entry), Vec::new());
    while let token = sentence.read(&mut scanner, &mut cursor).kind
        && stack.takes(token, |production| moves.push(Move::reduce(production)))
        && token != END
    {
        moves.push(Move::SHIFT);
    }
    (sentence, tables.as_written(moves))
}

/// The error of the action that failed among `moves`, or of the rule that is too high.
fn failure_in<E>(tables: &Tables, sentence: &Sentence, moves: &[Move], halt: Halt<E>) -> Option<Error<E>> {
    match halt {
        Halt::Action { ordinal, error } => {
            let span = span_of_action(tables, sentence, moves, ordinal).unwrap_or(0..sentence.text.len());
            Some(Error::of_action(tables, sentence.text, span, error))
        }
        Halt::TooHigh(limit) => {
            Some(Error::too_deep(tables, sentence.text, span_too_high(tables, sentence, moves, limit)?))
        }
        _ => None,
    }
}

/// The span of the fallible action that runs after `ordinal` others.
fn span_of_action(tables: &Tables, sentence: &Sentence, moves: &[Move], ordinal: usize) -> Option<Range<usize>> {
    let mut count = 0;
    span_of_first(tables, sentence, moves, &mut |production| {
        count += usize::from(production.is_some_and(|base| tables.grammar.fallible[base.0 as usize] != 0));
        count > ordinal
    })
}

/// The span of the first rule whose tree is more than `limit` rules high.
fn span_too_high(tables: &Tables, sentence: &Sentence, moves: &[Move], limit: usize) -> Option<Range<usize>> {
    let mut heights = Vec::new();
    span_of_first(tables, sentence, moves, &mut |production| {
        let height = production.map_or(0, |base| {
            let (rule, length) = tables.lr.production(base);
            let children = heights.drain(heights.len() - length..).max().unwrap_or(0);
            children + usize::from(tables.grammar.rule_kind(rule).is_some())
        });
        heights.push(height);
        height > limit
    })
}

/// The span of the first move that `is_wanted`, which is told the production of each reduction.
#[inline(never)]
fn span_of_first(
    tables: &Tables,
    sentence: &Sentence,
    moves: &[Move],
    is_wanted: &mut dyn FnMut(Option<ProductionId>) -> bool,
) -> Option<Range<usize>> {
    let at = moves.iter().position(|next| is_wanted(next.production()))?;
    Some(sentence.action_span(tables, &moves[..=at]))
}
