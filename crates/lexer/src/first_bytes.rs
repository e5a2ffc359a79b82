//! What the first byte of a token says about it.

use crate::{DfaState, Lexer};
use grammar_cfg::{Collect, IndexVec, ModeId, TokenId, sorted_set};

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
    states.iter().map_vec(|states| {
        let mut tokens = Vec::new();
        for &state in states {
            tokens.extend_from_slice(&lexer.dfa.accepts[state]);
            tokens.extend_from_slice(&lexer.candidates[state]);
        }
        sorted_set(tokens)
    })
}

/// The first bytes of each token that shares none of them. The others have none.
pub(crate) fn of_simple_tokens(lexer: &Lexer) -> IndexVec<TokenId, Vec<u8>> {
    let mut first_bytes = IndexVec::filled(Vec::new(), lexer.tokens.len());
    if lexer.is_stateful() {
        return first_bytes;
    }
    let by_byte = tokens_by_byte(lexer);
    for (byte, tokens) in by_byte.iter().enumerate() {
        tokens.iter().for_each(|&token| first_bytes[token].push(byte as u8));
    }
    for (id, token) in lexer.lexables() {
        if token.pattern.is_skipped || first_bytes[id].iter().any(|&byte| by_byte[usize::from(byte)].len() > 1) {
            first_bytes[id].clear();
        }
    }
    first_bytes
}

fn lead_byte(character: char) -> u8 {
    character.encode_utf8(&mut [0; 4]).as_bytes()[0]
}
