//! The longest match in full: falling back to an earlier match, and guards.

use super::memo::{Guarded, Memo, Point, SPACING};
use crate::token::Token;
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::TokenKind;
use grammar_tables::group::group_span;
use grammar_tables::lexer::{DEAD, DfaState, LexerTables};

/// What running the DFA from one byte found.
pub(super) struct Match {
    /// The token that wins. For one with a closer, only its opener.
    pub token: Option<Token>,
    /// The DFA's last live state, and where that was.
    pub stop: Point,
}

pub(super) fn longest(tables: &LexerTables, mode: DfaState, memo: &mut Memo, text: &[u8], start: usize) -> Match {
    let mut best = None;
    // The longest match so far of each token with a guard, since only that one counts. The best is last.
    let mut guarded = core::mem::take(&mut memo.scratch);
    let mut point = Point { state: mode, position: start };
    let mut known_stop = None;
    while let Some(next) = advance_slowly(tables, text, point) {
        if next.passes_checkpoint(point)
            && let Some((stop, later)) = memo.recall(next)
        {
            later.iter().filter(|failed| failed.end >= next.position).for_each(|&failed| note(&mut guarded, failed));
            known_stop = Some(stop);
            break;
        }
        point = next;
        let (accepts, end) = (tables.accepts(point.state), point.position);
        for index in (0..accepts.len()).rev() {
            let kind = accepts.get(index) as TokenKind;
            match tables.guard_at(kind, text, end) {
                Some(holds) => note(&mut guarded, Guarded { kind, end, holds }),
                None => {
                    best = Some(Token { kind, start, end });
                    guarded.clear();
                }
            }
        }
    }
    let winner = guarded.iter().rfind(|candidate| candidate.holds);
    let token = winner.map(|&Guarded { kind, end, .. }| Token { kind, start, end }).or(best);
    let stop = known_stop.unwrap_or(point);

    let end = token.map_or(start, |token| token.end);
    if stop.position > end {
        memo.reach = memo.reach.max(stop.position);
    }
    if point.position - end > SPACING {
        memo.add_failure(stop, &guarded);
        add_checkpoints(tables, memo, text, Point { state: mode, position: start }, end..point.position);
    }
    guarded.clear();
    memo.scratch = guarded;
    Match { token, stop }
}

/// Runs again from `point`, and notes that the checkpoints in the bytes `in_vain` lead to the failure added last.
#[inline]
pub(super) fn add_checkpoints(
    tables: &LexerTables,
    memo: &mut Memo,
    text: &[u8],
    mut point: Point,
    in_vain: Range<usize>,
) {
    while let Some(next) = advance_slowly(tables, text, point).filter(|next| next.position <= in_vain.end) {
        if next.position > in_vain.start && next.passes_checkpoint(point) {
            memo.add_checkpoint(next);
        }
        point = next;
    }
}

#[inline]
pub(super) fn advance(tables: &LexerTables, text: &[u8], from: Point) -> Option<Point> {
    let byte = *text.get(from.position)?;
    let (character, position) = if byte.is_ascii() {
        (byte.into(), from.position + 1)
    } else {
        tables.encoding().decode(text, from.position)?
    };
    let state = tables.step(from.state, character);
    (state != DEAD).then_some(Point { state, position })
}

/// The same for what is rare, which every program links.
#[inline(never)]
pub(super) fn advance_slowly(tables: &LexerTables, text: &[u8], from: Point) -> Option<Point> {
    advance(tables, text, from)
}

pub(super) fn note(guarded: &mut Vec<Guarded>, longer: Guarded) {
    guarded.retain(|shorter| shorter.kind != longer.kind);
    guarded.push(longer);
}

/// What the group of `opener` has matched.
pub(super) fn group<'i>(tables: &LexerTables, text: &'i [u8], opener: Token) -> &'i [u8] {
    let text = opener.text(text);
    &text[group_span(text, tables.encoding(), |state, next| tables.group_moves(opener.kind, state, next))]
}
