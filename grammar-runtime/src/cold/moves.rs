//! A derivation as a list of moves, and how a machine is run on one.

use super::sentence::Sentence;
use super::stack::Stack;
use super::trace;
use crate::error::{Error, ErrorKind};
use crate::info::{Info, Part};
use crate::machine::{Fault, Step};
use crate::tables::Tables;
use alloc::{string::String, vec, vec::Vec};
use core::ops::Range;

/// A step of a derivation, children first: shifting the next word of the sentence, or reducing a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Move(u32);

impl Move {
    pub const SHIFT: Move = Move(u32::MAX);

    #[inline]
    pub fn reduce(production: u32) -> Self {
        Self(production)
    }

    /// The production that it reduces, unless it is a shift.
    #[inline]
    pub fn production(self) -> Option<u32> {
        (self != Self::SHIFT).then_some(self.0)
    }
}

/// A derivation of `sentence` in the grammar as written, if it has one. Of several, it is always the same.
pub(crate) fn derivation(tables: &Tables, entry: usize, sentence: &Sentence) -> Option<Vec<Move>> {
    (tables.derivation)(tables, entry, sentence)
}

/// A way to find a [`derivation`].
pub(crate) type Derivation = fn(&Tables, usize, &Sentence) -> Option<Vec<Move>>;

/// The least that a grammar needs.
pub(crate) const fn derivation_for(info: &Info) -> Derivation {
    match (info.is_plain, info.has_multiplied) {
        (true, false) => on_one_stack,
        (true, true) => {
            |tables, entry, sentence| Some(as_written(&tables.info, on_one_stack(tables, entry, sentence)?))
        }
        (false, _) => |tables, entry, sentence| {
            let moves = trace::derivation(tables, entry, sentence.words.iter().map(|word| word.kind))?;
            Some(as_written(&tables.info, moves))
        },
    }
}

fn on_one_stack(tables: &Tables, entry: usize, sentence: &Sentence) -> Option<Vec<Move>> {
    let mut stack = Stack::new(&tables.lr, entry);
    let mut moves = Vec::with_capacity(sentence.words.len() * 4);
    for index in 0..=sentence.words.len() {
        stack.take(sentence.kind_of(index), |production| moves.push(Move::reduce(production))).then_some(())?;
        moves.push(Move::SHIFT);
    }
    // The end of input is not shifted.
    moves.pop();
    Some(moves)
}

/// Turns the moves of a whole derivation on the LR tables into those of base productions.
///
/// A base reduction inside a multiplied production comes before the subtrees to its right, which the tables
/// finish first. Going from the root down and from right to left puts each in its place.
pub(crate) fn as_written(info: &Info, mut moves: Vec<Move>) -> Vec<Move> {
    if !info.has_multiplied {
        return moves;
    }
    let mut written = Vec::with_capacity(moves.len() + moves.len() / 4);
    // Base reductions, each with the number of subtrees that must still be waiting when it is listed.
    let mut held: Vec<(usize, u32)> = Vec::new();
    let mut waiting = 1;
    while let Some(next) = moves.pop() {
        waiting -= 1;
        match next.production().map(|production| (production, info.steps(production))) {
            None => written.push(next),
            Some((production, steps)) if steps.len() == 0 => {
                written.push(next);
                waiting += info.production(production).1;
            }
            Some((_, steps)) => steps.for_each(|step| match step {
                Part::Reduce(base) => held.push((waiting, base)),
                Part::Token(_) | Part::Rule(_) => waiting += 1,
            }),
        }
        while let Some((_, base)) = held.pop_if(|held| held.0 == waiting) {
            written.push(Move::reduce(base));
        }
    }
    written.reverse();
    written
}

/// Why a machine stopped: its error, or `None` if it needs the value of an `extern` token that was inserted.
pub(crate) type Stopped<E> = Option<Error<E>>;

/// Runs `machine` on the `moves` of base productions that derive `sentence`.
pub(crate) fn feed<'i, E>(
    tables: &Tables<'i>,
    sentence: &Sentence<'i>,
    moves: &[Move],
    mut machine: impl FnMut(Step<'i>) -> Result<(), Fault<E>>,
) -> Result<(), Stopped<E>> {
    let mut shifted = 0;
    for (index, next) in moves.iter().enumerate() {
        let step = match next.production() {
            Some(production) => Step::Reduce { production, next: sentence.start_of(shifted) },
            None => {
                shifted += 1;
                sentence.shift(&tables.info, shifted - 1)
            }
        };
        if let Err(fault) = machine(step) {
            let text = sentence.text;
            return Err(match fault {
                Fault::Action { error, .. } => {
                    Some(Error::of_action(tables, text, action_span(&tables.info, sentence, &moves[..=index]), error))
                }
                Fault::TooHigh(_) => {
                    Some(too_deep(tables, text, action_span(&tables.info, sentence, &moves[..=index])))
                }
                Fault::OutOfStack(at) => Some(too_deep(tables, text, at..at)),
                Fault::Syntax | Fault::MissingValue => None,
            });
        }
    }
    Ok(())
}

/// The error for nesting that goes too deep at `span`.
pub(super) fn too_deep<E>(tables: &Tables, text: &str, span: Range<usize>) -> Error<E> {
    Error::new(ErrorKind::TooDeep, tables, text, span, String::from("the input is nested too deeply"))
}

/// The bytes that the action of the last of `moves` is about.
pub(super) fn action_span(info: &Info, sentence: &Sentence, moves: &[Move]) -> Range<usize> {
    // The first word of each symbol on the stack, and then the next word.
    let mut firsts = vec![0];
    let mut words = 0..0;
    for next in moves {
        let (height, shifted) = (firsts.len() - 1, firsts[firsts.len() - 1]);
        match next.production() {
            Some(production) => {
                words = firsts[height.saturating_sub(info.action_width(production))]..shifted;
                firsts.truncate(height - info.production(production).1 + 1);
                firsts.push(shifted);
            }
            None => {
                words = shifted..shifted + 1;
                firsts.push(shifted + 1);
            }
        }
    }
    sentence.span_of(words)
}
