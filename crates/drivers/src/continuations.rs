//! Which tokens can stand after some others, for an editor that completes them.

use crate::tables::Tables;
use alloc::vec::Vec;
use grammar_tables::TokenKind;

/// The tokens with which some sentence of `entry` goes on after `start`, unless no sentence starts so.
pub fn continuations(tables: &Tables, entry: usize, start: impl Iterator<Item = TokenKind>) -> Option<Vec<TokenKind>> {
    let (mut recognizer, mut frontier) = tables.recognizer(&[tables.lr.start(entry)]);
    for token in start {
        frontier = recognizer.advance(frontier, token)?;
    }
    Some(tables.grammar.tokens().filter(|&token| recognizer.takes(frontier, token)).collect())
}
