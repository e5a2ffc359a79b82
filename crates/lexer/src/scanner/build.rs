//! Chooses the style, and a scanner for each token.

use super::graph::Graph;
use super::{ByteSet, Run, Scanner, Scanners, Take, keywords, structure};
use crate::{Dfa, DfaState, Lexer, first_bytes};
use grammar_cfg::{Cfg, ModeId, ProductionId, TokenId};

/// The most tokens that a grammar's productions may hold in all, if its lexer is to be fused.
const MAX_FUSED_SITES: usize = 48;

/// Makes the code of a lexer that is neither `extern` nor stateful.
pub fn build(cfg: &Cfg, lexer: &Lexer) -> Scanners {
    let sites = |&id: &ProductionId| cfg.productions[id].symbols.len() - cfg.productions[id].rules().count();
    let is_fused = cfg.live_productions().iter().map(sites).sum::<usize>() <= MAX_FUSED_SITES;
    let (keywords, without_keywords) = keywords::extract(lexer);
    let dfa = without_keywords.as_ref().unwrap_or(&lexer.dfa);
    let scanner = |first: &ByteSet| {
        let graph = Graph::new(lexer, dfa, first);
        Scanner { may_overshoot: graph.may_overshoot, code: structure::structure(graph) }
    };

    let blanks = blanks(lexer);
    let by_byte = first_bytes::tokens_by_byte(lexer);
    let is_skipped = |&token: &TokenId| cfg.tokens[token].is_skipped();
    let other_skips = ByteSet::of(|byte| !blanks.contains(byte) && by_byte[usize::from(byte)].iter().any(is_skipped));
    let is_simple = |&token: &TokenId| lexer.first_bytes(token).is_some();
    let is_in_place = |byte: u8| is_fused && by_byte[usize::from(byte)].iter().any(is_simple);
    let needs_shared = |byte: u8| !blanks.contains(byte) && !is_in_place(byte);

    let take = |token: TokenId| match lexer.first_bytes(token) {
        Some(first) if is_one_byte(lexer, token, first) => Take::Byte,
        Some(first) if is_fused => Take::InPlace(scanner(&ByteSet::of(|byte| first.contains(&byte)))),
        _ => Take::Lexed,
    };
    let is_taken = |token: TokenId| lexer.tokens[token].is_some() && !is_skipped(&token);
    Scanners {
        is_fused,
        takes: cfg.tokens.ids().map(|token| is_taken(token).then(|| take(token))).collect(),
        shared: scanner(&ByteSet::of(needs_shared)),
        shared_bytes: ByteSet::of(|byte| needs_shared(byte) && !by_byte[usize::from(byte)].is_empty()),
        keywords,
        blanks: (!blanks.is_empty()).then(|| Run { lead: Some(2), ..Run::over(&blanks) }),
        other_skips,
    }
}

/// The ASCII bytes of which any run is skipped, wherever the skips within it end.
fn blanks(lexer: &Lexer) -> ByteSet {
    let (dfa, start) = (&lexer.dfa, lexer.start(ModeId(0)));
    let is_blank = |state: DfaState| {
        let is_skip = lexer.plain_token(state).is_some_and(|token| lexer.token(token).pattern.is_skipped);
        let goes_on_as_if_afresh = |(&next, &afresh)| next == DfaState::DEAD || (next == state && afresh == state);
        is_skip && dfa.row(state).iter().zip(dfa.row(start)).all(goes_on_as_if_afresh)
    };
    ByteSet::of(|byte| byte.is_ascii() && is_blank(step(lexer, dfa, start, byte)))
}

fn is_one_byte(lexer: &Lexer, token: TokenId, first_bytes: &[u8]) -> bool {
    first_bytes.iter().all(|&byte| {
        let state = step(lexer, &lexer.dfa, lexer.start(ModeId(0)), byte);
        byte.is_ascii() && lexer.plain_token(state) == Some(token) && lexer.candidates[state].is_empty()
    })
}

fn step(lexer: &Lexer, dfa: &Dfa, state: DfaState, ascii: u8) -> DfaState {
    dfa.next(state, lexer.alphabet.class_of(ascii.into()))
}
