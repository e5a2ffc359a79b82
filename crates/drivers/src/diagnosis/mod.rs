//! Works out the exact error of a parse that has stopped, the same for every engine.
//!
//! A fast parser only says that it failed. This goes over the input again on the LR tables. It calls nothing of
//! recovery or trees, so a program that only parses links neither.

mod first_error;
mod message;

pub(crate) use first_error::RUN_UP;
pub(crate) use message::{ErrorSite, syntax_error};

use crate::error::Error;
use crate::event::Halt;
use crate::sentence::Sentence;
use crate::source::{Input, Scanner};
use crate::tables::Tables;
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::ProductionId;

/// The error behind `halt`. A syntax error wins over a failed action and over `max_depth`.
#[cold]
#[inline(never)]
pub fn diagnose<E>(tables: &Tables, input: Input, entry: usize, halt: Halt<E>) -> Error<E> {
    let text = input.text;
    if let Halt::OutOfStack(at) = halt {
        let at = (0..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
        return Error::too_deep(tables, text, at..at);
    }
    match (first_error::first_syntax_error(tables, input, entry), halt) {
        (Some(report), _) => Error::of_report(report),
        (None, Halt::Action { ordinal, error }) => {
            Error::of_action(tables, text, span_of_action(tables, input, entry, ordinal), error)
        }
        (None, Halt::TooHigh(limit)) => Error::too_deep(tables, text, span_too_high(tables, input, entry, limit)),
        (None, _) => Error::disagreement(tables, text),
    }
}

/// The span of the fallible action that runs after `ordinal` others, in a sentence.
fn span_of_action(tables: &Tables, input: Input, entry: usize, ordinal: usize) -> Range<usize> {
    let mut count = 0;
    span_of_first(tables, input, entry, &mut |production| {
        count += usize::from(production.is_some_and(|base| tables.grammar.fallible[base.0 as usize] != 0));
        count > ordinal
    })
}

/// The span of the first rule in a sentence whose tree is more than `limit` rules high.
fn span_too_high(tables: &Tables, input: Input, entry: usize, limit: usize) -> Range<usize> {
    let mut heights = Vec::new();
    span_of_first(tables, input, entry, &mut |production| {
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
fn span_of_first(
    tables: &Tables,
    input: Input,
    entry: usize,
    is_wanted: &mut dyn FnMut(Option<ProductionId>) -> bool,
) -> Range<usize> {
    let Some((sentence, moves)) = Sentence::derive(&mut Scanner::new(tables, input), entry) else {
        return 0..input.text.len();
    };
    match moves.iter().position(|next| is_wanted(next.production())) {
        Some(at) => sentence.action_span(tables, &moves[..=at]),
        None => sentence.span_of(0..sentence.terminals.len()),
    }
}
