//! What the first byte of a token says about it.

use crate::Lexer;
use crate::dfa::DfaState;
use grammar_cfg::cfg::{ModeId, TokenId};
use grammar_cfg::index::IndexVec;
use grammar_cfg::sort::sort;

/// For each byte, the tokens and skips of the mode `main` that can start with it, in order.
pub(crate) fn tokens_by_byte(lexer: &Lexer) -> Vec<Vec<TokenId>> {
    let start = lexer.start(ModeId(0));
    let mut states = vec![Vec::new(); 256];
    for (range, class) in lexer.alphabet.ranges() {
        let next = lexer.dfa.next(start, class);
        for byte in lead_byte(*range.start())..=lead_byte(*range.end()) {
            let states: &mut Vec<DfaState> = &mut states[usize::from(byte)];
            if next != DfaState::DEAD && !states.contains(&next) {
                states.push(next);
            }
        }
    }
    let tokens_from = |states: Vec<DfaState>| {
        let reached = states.iter().flat_map(|&state| lexer.dfa.accepts[state].iter().chain(&lexer.candidates[state]));
        let mut tokens: Vec<TokenId> = reached.copied().collect();
        sort(&mut tokens);
        tokens.dedup();
        tokens
    };
    states.into_iter().map(tokens_from).collect()
}

/// The first bytes of each token that shares none of them. The others have none.
pub(crate) fn of_simple_tokens(lexer: &Lexer) -> IndexVec<TokenId, Vec<u8>> {
    let mut first_bytes = IndexVec::filled(Vec::new(), lexer.tokens.len());
    if lexer.is_stateful() {
        return first_bytes;
    }
    let by_byte = tokens_by_byte(lexer);
    for (byte, tokens) in (0..=u8::MAX).zip(&by_byte) {
        tokens.iter().for_each(|&token| first_bytes[token].push(byte));
    }
    for &shared in by_byte.iter().filter(|tokens| tokens.len() > 1).flatten() {
        first_bytes[shared].clear();
    }
    lexer.lexables().filter(|(_, token)| token.pattern.is_skipped).for_each(|(id, _)| first_bytes[id].clear());
    first_bytes
}

fn lead_byte(character: char) -> u8 {
    character.encode_utf8(&mut [0; 4]).as_bytes()[0]
}
