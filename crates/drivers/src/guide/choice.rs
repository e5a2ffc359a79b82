//! What a token with tests is where no Rust runs: whichever lets the parse go on, and the plain one if several do.

use super::lexing::Lexing;
use crate::input::Cursor;
use crate::lr::{Branch, Frontier, Recognizer};
use crate::token::Token;
use alloc::vec::Vec;
use grammar_tables::TokenKind;
use grammar_tables::guide::Trait;

/// How many tokens the readings are followed for, and how many there may be. Past either, the first that is left wins.
const FURTHEST: usize = 1000;
const MOST_READINGS: usize = 32;

/// A parse that goes on from one answer.
#[derive(Clone, Copy)]
struct Reading {
    answer: TokenKind,
    frontier: Frontier,
    cursor: Cursor,
}

/// The token that the stacks of `frontier` are to see after `cursor`, and the cursor after that.
pub(super) fn next(
    lexing: &mut Lexing,
    recognizer: &mut Recognizer,
    frontier: Frontier,
    cursor: Cursor,
) -> (Token, Cursor) {
    let (mut token, after) = lexing.next(cursor, &mut Branch(recognizer, frontier));
    if lexing.tables.has(token.kind, Trait::Tested) {
        let answers = lexing.input.answers.map_or(&[][..], Vec::as_slice);
        token.kind = match answers.binary_search_by_key(&token.start, |answer| answer.0) {
            Ok(asked) => answers[asked].1,
            Err(_) => {
                let (checkpoint, gap) = (recognizer.gss.checkpoint(), core::mem::take(&mut lexing.gap));
                let answer = furthest(lexing, recognizer, frontier, token.kind, after);
                recognizer.roll_back(checkpoint);
                lexing.gap = gap;
                answer
            }
        };
    }
    (token, after)
}

/// Follows every answer for `token` side by side, and every answer for the tokens after it, until one is left.
fn furthest(
    lexing: &mut Lexing,
    recognizer: &mut Recognizer,
    frontier: Frontier,
    token: TokenKind,
    cursor: Cursor,
) -> TokenKind {
    let mut readings = Vec::new();
    take(lexing, recognizer, frontier, token, |answer, frontier| readings.push(Reading { answer, frontier, cursor }));
    let mut leader = token;
    for _ in 0..FURTHEST {
        let Some(&first) = readings.first() else { break };
        leader = first.answer;
        if first.cursor.is_past_end || readings.len() > MOST_READINGS || readings.iter().all(|it| it.answer == leader) {
            break;
        }
        let mut later = Vec::new();
        for reading in readings {
            if reading.cursor.is_past_end {
                later.push(reading);
                continue;
            }
            let (token, cursor) = lexing.next(reading.cursor, &mut Branch(recognizer, reading.frontier));
            take(lexing, recognizer, reading.frontier, token.kind, |_, frontier| {
                later.push(Reading { frontier, cursor, ..reading })
            });
        }
        // Of two that have come to the same stacks, the earlier stays.
        readings = Vec::with_capacity(later.len());
        for reading in later {
            let key = |it: &Reading| (recognizer.fingerprint(it.frontier), it.cursor);
            readings.extend(readings.iter().all(|earlier| key(earlier) != key(&reading)).then_some(reading));
        }
    }
    leader
}

/// Tells `taken` of each thing that `token` may be and that can stand, the plain one first.
fn take(
    lexing: &Lexing,
    recognizer: &mut Recognizer,
    frontier: Frontier,
    token: TokenKind,
    mut taken: impl FnMut(TokenKind, Frontier),
) {
    let tested = lexing.tables.has(token, Trait::Tested).then(|| lexing.tables.tested(token));
    for answer in [token].into_iter().chain(tested.into_iter().flatten()) {
        recognizer.advance(frontier, answer).into_iter().for_each(|next| taken(answer, next));
    }
}
