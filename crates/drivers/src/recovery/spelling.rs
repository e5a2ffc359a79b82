//! A keyword that is misspelt, or a word or an operator of another language.

use super::edit::{Edit, Reason};
use super::proposal::Proposals;
use alloc::vec::Vec;
use grammar_tables::TokenKind;

/// What means the same, or nearly, in well-known languages.
const SYNONYMS: &str = "!= ~= <> /= !== | == === | && and | || or | ! not | ^ ** | . -> :: | = := : => <- | , ; \
    | null nil none undefined | elif elsif elseif | function def fn func | let var local const | catch except | throw raise";

/// How many tokens back an operator is looked for, and each how many a word becomes less likely.
const NEAR: usize = 12;

/// One sign is like many others, so taking it for one of them is hardly better than any replacement.
const COST_OF_A_SIGN: u32 = 13;

/// No keyword is longer.
const LONGEST_WORD: usize = 32;

/// Proposes a literal of the grammar for each word or operator that is like it, from the error backwards.
pub(super) fn propose(proposals: &mut Proposals) {
    let (grammar, text) = (&proposals.parse.tables.grammar, proposals.parse.sentence.text);
    let literals = proposals.parse.insertable.iter().copied().filter(|&token| grammar.is_literal(token));
    let literals: Vec<(TokenKind, &str)> = literals.map(|token| (token, grammar.samples.get(token.into()))).collect();
    // The words far back must leave steps for the other proposals.
    let limit = proposals.parse.recognizer.steps.midpoint(proposals.limit);
    for back in 0..=proposals.parse.kept {
        let (token, remoteness) = (proposals.parse.token_before(back), (back / NEAR).min(8) as u32);
        if back > NEAR && (proposals.parse.recognizer.steps > limit || remoteness + 3 >= proposals.bound) {
            break;
        }
        let rest = &text[token.start..text.len().min(token.start + LONGEST_WORD)];
        let (word, operator) = (word_length(rest), rest.iter().take_while(|byte| byte.is_ascii_punctuation()).count());
        let lengths = match word {
            _ if token.start == token.end => [0; 3],
            0 if back <= NEAR => [1, 2, 3].map(|length| if length <= operator { length } else { 0 }),
            // `else if` may be meant as one word.
            1.. if rest.get(word) == Some(&b' ') && grammar.is_literal(token.kind) => {
                [word + 1 + word_length(&rest[word + 1..]), 0, 0]
            }
            _ if grammar.is_literal(token.kind) => [0; 3],
            _ => [word, 0, 0],
        };
        for length in lengths.into_iter().filter(|&length| length > 0 && token.start + length >= token.end) {
            proposals.parse.recognizer.steps += 1 + literals.len() / 8;
            for &(literal, meant) in &literals {
                let Some(cost) = unlikeness(&rest[..length], meant.as_bytes(), back <= NEAR) else { continue };
                let edits = [Edit::Cut { end: token.start + length, is_line: false }, Edit::Insert(literal)];
                proposals.propose(back, &edits, cost + remoteness, Reason::Spelling(literal));
            }
        }
    }
}

/// A word with other letters than those of ASCII is not looked at.
fn word_length(text: &[u8]) -> usize {
    let length = text.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
    if text.first().is_some_and(u8::is_ascii_alphabetic) && text.get(length).is_none_or(u8::is_ascii) {
        length
    } else {
        0
    }
}

/// What it costs to take `typed` for `meant`, if they are alike at all.
fn unlikeness(typed: &[u8], meant: &[u8], may_be_foreign: bool) -> Option<u32> {
    let is_word = typed[0].is_ascii_alphabetic();
    if typed == meant {
        return None;
    } else if may_be_foreign && are_synonyms(typed, meant) {
        return Some(if typed.len() == 1 { COST_OF_A_SIGN } else { 3 });
    } else if let Some(space) = typed.iter().position(|&byte| byte == b' ') {
        let joined = [&typed[..space], &typed[space + 1..]].concat();
        let is_alike = joined.eq_ignore_ascii_case(meant)
            || joined.len() > space && joined.starts_with(b"else") && are_synonyms(&joined, meant);
        return is_alike.then_some(3);
    } else if is_word != meant.first()?.is_ascii_alphabetic() || typed.len().abs_diff(meant.len()) > 2 {
        return None;
    }
    match (is_word, typed.len().min(meant.len())) {
        // An operator with a character too many is mended by skipping that.
        (false, _) => (meant.len() >= typed.len().max(2) && is_within(typed, meant, 1)).then_some(COST_OF_A_SIGN + 1),
        (true, shorter) if is_within(typed, meant, 1) => Some(if shorter > 2 { 4 } else { 9 }),
        (true, shorter) => (shorter > 3 && meant.len() > 4 && is_within(typed, meant, 2)).then_some(8),
    }
}

fn are_synonyms(first: &[u8], second: &[u8]) -> bool {
    let has = |group: &str, word| group.split(' ').any(|it| it.as_bytes().eq_ignore_ascii_case(word));
    SYNONYMS.split(" | ").any(|group| has(group, first) && has(group, second))
}

/// Whether so many `edits` turn one into the other. An edit adds, drops or changes a letter, or swaps two. Case is free.
fn is_within(first: &[u8], second: &[u8], edits: u32) -> bool {
    let same = first.iter().zip(second).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
    match (&first[same..], &second[same..]) {
        ([], rest) | (rest, []) => rest.len() <= edits as usize,
        _ if edits == 0 => false,
        ([a, b, first @ ..], [c, d, second @ ..])
            if [*a, *b].eq_ignore_ascii_case(&[*d, *c]) && is_within(first, second, edits - 1) =>
        {
            true
        }
        (first, second) => {
            [(1, 1), (1, 0), (0, 1)].iter().any(|&(a, b)| is_within(&first[a..], &second[b..], edits - 1))
        }
    }
}
