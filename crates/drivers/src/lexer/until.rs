//! Runs a token with `#[until]` on from its opener through its closing text.

use super::error::LexicalError;
use super::lines::starts_line;
use super::longest::longest;
use super::memo::{Memo, Point};
use crate::token::Token;
use alloc::{borrow::Cow, string::String};
use grammar_tables::TokenKind;
use grammar_tables::group::group_text;
use grammar_tables::lexer::{CLOSES_AS_LINE, DEAD, LexerTables, OPENS_LINE};

/// The functions of this module, for a lexer to point to.
pub(super) struct Until {
    pub close: fn(&LexerTables, &mut Memo, &str, Token) -> Option<usize>,
    pub opener_at: fn(&LexerTables, &str, usize, Point) -> Option<Token>,
    pub unclosed: fn(&LexerTables, &str, Token) -> LexicalError<'static>,
}

pub(super) const UNTIL: &Until = &Until { close, opener_at, unclosed };

/// The opener that the DFA has matched from `start` to `point`, if it has one.
fn opener_at(tables: &LexerTables, text: &str, start: usize, Point { state, position: end }: Point) -> Option<Token> {
    let mut kinds = tables.accepts(state).iter().map(|kind| kind as TokenKind);
    let opens = |&kind: &TokenKind| {
        !tables.closers.get(kind.into()).is_empty() && tables.guard(kind, text[end..].chars().next()) != Some(false)
    };
    kinds.find(opens).map(|kind| Token { kind, start, end })
}

fn unclosed(tables: &LexerTables, text: &str, opener: Token) -> LexicalError<'static> {
    let is_line = tables.has_until_flag(opener.kind, CLOSES_AS_LINE);
    LexicalError::Unclosed { opener, closer: closer(tables, text, opener).into_owned(), is_line }
}

/// Where the token that `opener` starts ends, if it is closed. An inner opener counts if it has the same closer.
fn close(tables: &LexerTables, memo: &mut Memo, text: &str, opener: Token) -> Option<usize> {
    let closing = closer(tables, text, opener);
    let find = |from: usize| match tables.has_until_flag(opener.kind, CLOSES_AS_LINE) {
        true => find_line(text, from, &closing),
        false => Some(from + text[from..].find(&*closing)?),
    };
    let mut closer_at = find(opener.end)?;
    let inner_start = tables.inner_starts.get(opener.kind.into());
    if inner_start == DEAD {
        return Some(closer_at + closing.len());
    }
    let (mut at, mut depth) = (opener.end, 1_usize);
    loop {
        while at < closer_at {
            let byte = text.as_bytes()[at];
            let may_open =
                if byte.is_ascii() { tables.step_ascii(inner_start, byte) != DEAD } else { text.is_char_boundary(at) };
            let may_open = may_open && (!tables.has_until_flag(opener.kind, OPENS_LINE) || starts_line(text, at));
            match if may_open { longest(tables, inner_start, memo, text, at).token } else { None } {
                Some(inner) => (at, depth) = (inner.end, depth + usize::from(closer(tables, text, inner) == closing)),
                None => at += 1,
            }
        }
        if at == closer_at {
            (at, depth) = (at + closing.len(), depth - 1);
            if depth == 0 {
                return Some(at);
            }
        }
        closer_at = find(at)?;
    }
}

/// Where the first line that is just `line` starts, from the byte `from` on.
fn find_line(text: &str, mut from: usize, line: &str) -> Option<usize> {
    let is_break = |byte: &u8| matches!(byte, b'\r' | b'\n');
    loop {
        let rest = text.as_bytes().get(from..)?;
        if starts_line(text, from)
            && rest.strip_prefix(line.as_bytes()).is_some_and(|it| it.first().is_none_or(is_break))
        {
            return Some(from);
        }
        from += rest.iter().position(is_break)? + 1;
    }
}

/// The text that closes `opener`.
fn closer<'t>(tables: &LexerTables<'t>, text: &str, opener: Token) -> Cow<'t, str> {
    let written = tables.closers.get(opener.kind.into());
    if !tables.has_group(opener.kind) {
        return written.into();
    }
    let group = group_text(opener.text(text), |state, next| tables.group_moves(opener.kind, state, next));
    let (mut closer, mut rest) = (String::new(), written);
    while let Some(at) = rest.find("$1") {
        closer.push_str(&rest[..at]);
        closer.push_str(group);
        rest = &rest[at + 2..];
    }
    closer.push_str(rest);
    closer.into()
}
