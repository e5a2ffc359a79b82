//! A token that has gone wrong, as a string has that lacks its closing quote.

use super::edit::{Edit, Reason};
use super::proposal::Proposals;
use super::text;
use crate::lexer::LexicalError;
use crate::token::Token;
use alloc::vec::Vec;
use core::ops::Range;

const QUOTES: [char; 3] = ['"', '\'', '`'];

/// How many tokens before the error may be the string that ran on.
const FURTHEST_BACK: usize = 40;

/// How many ends are tried for one string.
const MOST_ENDS: usize = 48;

/// How many bytes a string of several lines is taken to have at most.
const LONGEST_STRING: usize = 20_000;

pub(super) fn propose(proposals: &mut Proposals) {
    let Proposals { parse, .. } = proposals;
    if let Some(LexicalError::Broken { candidates, .. } | LexicalError::Unfinished { candidates }) =
        parse.input.scanner.error_in(parse.next, parse.cursor_after(0))
    {
        // What a few letters of a word began says nothing.
        let grammar = &parse.tables.grammar;
        for token in candidates.iter().filter(|&token| grammar.is_insertable(token) && !grammar.is_literal(token)) {
            proposals.propose(0, &[Edit::Delete, Edit::Insert(token)], 5, Reason::Malformed);
        }
    }
    for back in 0..=proposals.parse.kept.min(FURTHEST_BACK) {
        cut_string(proposals, back);
    }
}

/// A string without its closing quote takes in what follows, up to the next quote or the end of its line. Proposes each
/// place at which it may have been meant to end.
fn cut_string(proposals: &mut Proposals, back: usize) {
    let parse = &mut *proposals.parse;
    let (text, grammar, token) = (parse.sentence.text, &parse.tables.grammar, parse.token_before(back));
    // A few letters may come before the quote.
    let mut start = text[token.start..]
        .iter()
        .map(|&byte| char::from(byte))
        .enumerate()
        .take(3)
        .skip_while(|(_, it)| it.is_ascii_alphabetic());
    let Some((at, quote)) = start.next().filter(|(_, it)| QUOTES.contains(it) && token.start < token.end) else {
        return;
    };
    let (body, frontier) = (token.start + at + 1, parse.point_before(back).frontier);
    let ends = if text[body..].starts_with(&[quote as u8; 2]) {
        // One that is never closed may be a token of its own.
        let end = if token.end > body + 2 { token.end - 3 } else { text.len() }.min(body + LONGEST_STRING);
        parse.recognizer.steps += end.saturating_sub(body) / 64;
        ends_of_long(text, body + 2..end, quote as u8)
    } else if text::breaks_between(text, token.end, parse.next.start) {
        return;
    } else {
        ends_of_short(text, token, body, quote)
    };
    let is_string = |&kind: &_| grammar.samples.get(usize::from(kind)).ends_with(QUOTES) && !grammar.is_literal(kind);
    let own_first = [token.kind].into_iter().filter(|&kind| grammar.is_insertable(kind));
    let mut kinds = own_first.chain(parse.insertable.iter().copied()).filter(is_string);
    let Some(kind) = kinds.find(|&kind| !ends.is_empty() && parse.recognizer.takes(frontier, kind)) else { return };
    for end in ends {
        // A string is seldom meant to end in what would close or separate something.
        let is_likely = end < token.end && text[end..token.end].iter().all(|byte| b",;)]}".contains(byte));
        let edits = [Edit::Cut { end, is_line: false }, Edit::Insert(kind)];
        proposals.propose(back, &edits, if is_likely { 4 } else { 6 }, Reason::Malformed);
    }
}

/// The last first, and none if the quotes of the line pair up.
fn ends_of_short(text: &[u8], token: Token, body: usize, quote: char) -> Vec<usize> {
    let Some(line) = text::line(text, token.start) else { return Vec::new() };
    let rest = &text[body - 1..line.end];
    if rest.windows(2).filter(|pair| pair[0] != b'\\' && pair[1] == quote as u8).count() % 2 == 1 {
        return Vec::new();
    }
    let starts_token =
        |&at: &usize| text.get(at).is_none_or(|it| it.is_ascii_punctuation() || it.is_ascii_whitespace());
    // A prefix is a token of its own if its string is none.
    let last = if token.end < body { line.end } else { line.end.min(token.end - 1) };
    (body..=last).rev().filter(starts_token).take(MOST_ENDS).collect()
}

/// Between three quotes: after two, or after one that ends its line.
fn ends_of_long(text: &[u8], body: Range<usize>, quote: u8) -> Vec<usize> {
    let is_end = |&at: &usize| match text.get(at) {
        _ if text[at - 1] != quote => false,
        next => next.is_none_or(text::is_break) || text[at - 2] == quote && next != Some(&quote),
    };
    (body.start + 1..=body.end).filter(is_end).take(MOST_ENDS).collect()
}
