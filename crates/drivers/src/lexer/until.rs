//! Runs a token with `#[until]` on from its opener through its closing text.

use super::lines::starts_line;
use super::longest::{group, longest};
use super::memo::Memo;
use crate::find::find;
use crate::token::Token;
use alloc::{borrow::Cow, vec::Vec};
use grammar_tables::lexer::{CLOSES_AS_LINE, DEAD, LexerTables, OPENS_LINE};

/// The search for the end of a token, which can go on once the text has grown.
#[derive(Clone, Copy)]
pub(crate) struct Search {
    pub opener: Token,
    /// How many openers before the byte `at` are not closed.
    depth: usize,
    at: usize,
    /// No closer starts between `at` and this byte.
    searched: usize,
}

impl Search {
    pub fn new(opener: Token) -> Self {
        Self { opener, depth: 1, at: opener.end, searched: opener.end }
    }

    /// Where the token ends, if it is closed. An inner opener counts if it has the same closer.
    pub fn resume(&mut self, tables: &LexerTables, memo: &mut Memo, text: &[u8]) -> Option<usize> {
        let (kind, closing) = (self.opener.kind, closer(tables, text, self.opener));
        let find = if tables.has_until_flag(kind, CLOSES_AS_LINE) { find_line } else { find };
        let inner_start = tables.inner_starts.get(kind.into());
        loop {
            let Some(closer_at) = find(text, self.at.max(self.searched), &closing) else {
                self.searched = self.searched.max(text.len().saturating_sub(closing.len()));
                return None;
            };
            if inner_start == DEAD {
                return Some(closer_at + closing.len());
            }
            while self.at < closer_at {
                let (at, byte) = (self.at, text[self.at]);
                let may_open = match byte.is_ascii() {
                    true => tables.step_ascii(inner_start, byte) != DEAD,
                    false => tables.encoding().starts_character(byte),
                };
                let may_open = may_open && (!tables.has_until_flag(kind, OPENS_LINE) || starts_line(text, at));
                let inner = if may_open { longest(tables, inner_start, memo, text, at).token } else { None };
                self.at = inner.map_or(at + 1, |inner| inner.end);
                self.depth += usize::from(inner.is_some_and(|inner| closer(tables, text, inner) == closing));
            }
            if self.at == closer_at {
                (self.at, self.depth) = (self.at + closing.len(), self.depth - 1);
                if self.depth == 0 {
                    return Some(self.at);
                }
            }
        }
    }
}

/// Where the first line that is just `line` starts, from the byte `from` on.
fn find_line(text: &[u8], mut from: usize, line: &[u8]) -> Option<usize> {
    let is_break = |byte: &u8| matches!(byte, b'\r' | b'\n');
    loop {
        let rest = text.get(from..)?;
        if starts_line(text, from) && rest.strip_prefix(line).is_some_and(|it| it.first().is_none_or(is_break)) {
            return Some(from);
        }
        from += rest.iter().position(is_break)? + 1;
    }
}

/// The text that closes `opener`.
pub(super) fn closer<'t>(tables: &LexerTables<'t>, text: &[u8], opener: Token) -> Cow<'t, [u8]> {
    let written = tables.closers.get(opener.kind.into());
    let written = match tables.is_bytes && !written.is_ascii() {
        true => Cow::Owned(written.chars().map(|byte| byte as u8).collect()),
        false => Cow::Borrowed(written.as_bytes()),
    };
    if !tables.has_group(opener.kind) {
        return written;
    }
    let (group, mut closer, mut done) = (group(tables, text, opener), Vec::new(), 0);
    while let Some(at) = find(&written, done, b"$1") {
        closer.extend_from_slice(&written[done..at]);
        closer.extend_from_slice(group);
        done = at + 2;
    }
    closer.extend_from_slice(&written[done..]);
    closer.into()
}
