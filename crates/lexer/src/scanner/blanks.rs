//! Finds the skipped text that needs no DFA, only a run over some bytes.

use super::ByteSet;
use crate::{DfaState, Lexer};
use grammar_cfg::{TokenId, TokenSet};

/// The ASCII bytes of which any run is skipped, wherever the skips within it end, and the token that each run is if it
/// is just one. The skips in `unfit` do not count.
pub(super) fn find(lexer: &Lexer, unfit: &TokenSet) -> (ByteSet, Option<TokenId>) {
    let (dfa, start) = (&lexer.dfa, lexer.dfa.starts[0]);
    let is_plain_skip = |token: TokenId| {
        let pattern = &lexer.token(token).pattern;
        pattern.is_skipped && pattern.switch.is_none() && !pattern.joins_lines && !unfit.contains(token)
    };
    let is_blank = |state: DfaState| {
        let goes_on_as_if_afresh = |(&next, &afresh)| next == DfaState::DEAD || (next == state && afresh == state);
        lexer.plain_token(state).is_some_and(is_plain_skip)
            && dfa.row(state).iter().zip(dfa.row(start)).all(goes_on_as_if_afresh)
    };
    let step = |state, ascii: u8| dfa.next(state, lexer.alphabet.class_of(ascii.into()));
    let bytes = ByteSet::of(|byte| byte.is_ascii() && is_blank(step(start, byte)));
    let first = bytes.0.first().map(|&byte| step(start, byte));
    let only = first.filter(|&state| bytes.0.iter().all(|&byte| step(state, byte) == state));
    (bytes, only.and_then(|state| lexer.plain_token(state)))
}
