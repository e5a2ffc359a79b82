//! Runs a token with `#[counted]` on from its opener through as many bytes as its group says.

use super::dfa;
use super::longest::{group, longest};
use super::memo::Memo;
use crate::token::{Token, slice};
use grammar_tables::count::Count;
use grammar_tables::lexer::LexerTables;

/// How many bytes follow `opener`.
pub(crate) fn length(tables: &LexerTables, count: Count, text: &[u8], opener: Token) -> usize {
    count.read(match count.margins {
        Some((before, after)) => slice(text, opener.start + usize::from(before), opener.end - usize::from(after)),
        None => group(tables, text, opener),
    })
}

/// Where the counted bytes start in `token`, which is whole.
#[inline]
pub(super) fn value_start(tables: &LexerTables, text: &[u8], Token { kind, start, .. }: Token) -> usize {
    let alone = tables.inner_starts.get(kind.into());
    match dfa::run(tables, alone, text, start) {
        (state, end) if !tables.accepts(state).is_empty() && tables.guard_at(kind, text, end) != Some(false) => end,
        _ => longest(tables, alone, &mut Memo::default(), text, start).token.map_or(start, |opener| opener.end),
    }
}
