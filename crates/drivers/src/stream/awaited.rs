//! What must come before the token at the end of a stream's text is known.
//!
//! Lexing it again for each new byte would take quadratic time. So each kind of doubt has a cheap test of the new bytes.

use crate::guide::{Lexing, can_stand};
use crate::input::Cursor;
use crate::lexer::{Point, Search, counted_length, follow};
use crate::lr::Expect;
use crate::token::Token;
use grammar_tables::guide::Trait;
use grammar_tables::lexer::CLOSES_AS_LINE;
use grammar_tables::{END, INVALID, TokenKind};

/// A token up to this long is simply lexed again.
const SHORT: usize = 64;

/// Invalid text up to this long is lexed again for each byte, and longer text once it has grown by an eighth.
const SHORT_INVALID: usize = 256;

#[derive(Clone, Copy)]
pub(super) enum Awaited {
    /// A text of this length.
    Length(usize),
    /// The same, for the bytes that this opener counts.
    Count(Token, usize),
    /// That the DFA, which has got this far, leaves those tokens behind.
    Mismatch(Point, Interest),
    /// A closer. The text had this length when it was last looked at.
    Closer(Search, usize),
}

/// The tokens that make a difference.
#[derive(Clone, Copy)]
pub(super) enum Interest {
    /// Those that go on with a sentence which could end here. Any other ends it.
    Continuing,
    /// Those that take part in the longest match.
    TakingPart,
    /// All, since an error will name the token.
    All,
}

impl Awaited {
    /// What more input could change about `token`, which has just been lexed at `cursor`. The sentence before it
    /// `has_text`, or else is not given. A count that goes past the byte `limit` is always awaited.
    pub fn of(
        lexing: &mut Lexing,
        parser: &mut dyn Expect,
        cursor: Cursor,
        token: Token,
        (has_text, limit): (bool, usize),
    ) -> Option<Self> {
        let (tables, text) = (&lexing.lexer.tables, lexing.input.text);
        if token.kind == END {
            return Some(Awaited::Length(text.len() + 1));
        } else if token.end.max(lexing.memo.reach) < text.len() && token.end <= limit {
            return None;
        }
        let fits = token.kind != INVALID && continues(lexing, parser, token.kind);
        // With layout, what the next token is may decide which come before it.
        let is_after_sentence = has_text && !fits && !lexing.tables.has_layout() && parser.can_stand(END);
        let interests: &[Interest] = match (fits, is_after_sentence) {
            (true, _) => &[Interest::TakingPart],
            (false, true) => &[Interest::Continuing],
            (false, false) => &[Interest::TakingPart, Interest::All],
        };
        let first = Point { state: lexing.first_state(cursor.mode, token.start), position: token.start };
        if let Some(awaited) =
            interests.iter().find_map(|&it| Some(Awaited::Mismatch(it.follow(lexing, parser, first)?, it)))
        {
            return Some(awaited);
        }

        let opener = lexing.memo.opener.filter(|it| it.start == token.start);
        match opener.filter(|it| !is_after_sentence || continues(lexing, parser, it.kind)) {
            Some(opener) if tables.count(opener.kind).is_some() => {
                let end = opener.end.saturating_add(counted_length(tables, tables.count(opener.kind)?, text, opener));
                (end > text.len().min(limit)).then_some(Awaited::Count(opener, end))
            }
            _ if token.end < text.len() => None,
            Some(opener) if token.kind == INVALID || tables.has_until_flag(opener.kind, CLOSES_AS_LINE) => {
                Some(Awaited::Closer(Search::new(opener), opener.end))
            }
            _ if token.kind != INVALID || is_after_sentence => None,
            _ => {
                let length = token.end - token.start;
                Some(Awaited::Length(text.len() + if length <= SHORT_INVALID { 1 } else { length / 8 }))
            }
        }
    }

    /// The opener and the end of a counted token that goes past the byte `limit`.
    pub fn past(self, limit: usize) -> Option<(Token, usize)> {
        if let Awaited::Count(opener, end) = self { (end > limit).then_some((opener, end)) } else { None }
    }

    /// Whether the token at `start` is worth lexing again.
    pub fn has_come(&mut self, lexing: &mut Lexing, parser: &mut dyn Expect, start: usize) -> bool {
        let (tables, text) = (&lexing.lexer.tables, lexing.input.text);
        match self {
            Awaited::Length(length) | Awaited::Count(_, length) => text.len() >= *length,
            Awaited::Mismatch(..) if text.len() - start <= SHORT => true,
            Awaited::Mismatch(point, interest) => {
                interest.follow(lexing, parser, *point).map(|it| *point = it).is_none()
            }
            Awaited::Closer(search, seen) => {
                // A line is not known to be just the closer until its break has come.
                let end = match tables.has_until_flag(search.opener.kind, CLOSES_AS_LINE) {
                    true => {
                        text[*seen..].iter().rposition(|byte| matches!(byte, b'\r' | b'\n')).map(|at| *seen + at + 1)
                    }
                    false => Some(text.len()),
                };
                *seen = text.len();
                end.is_some_and(|end| search.resume(tables, &mut Default::default(), &text[..end]).is_some())
            }
        }
    }
}

impl Interest {
    fn follow(self, lexing: &Lexing, parser: &mut dyn Expect, point: Point) -> Option<Point> {
        let tables = &lexing.lexer.tables;
        follow(tables, lexing.input.text, (point, false), &mut |token| match self {
            // A guard that fails leaves the text to a shorter token.
            Interest::Continuing if !tables.has_guard(token) => continues(lexing, parser, token),
            Interest::Continuing | Interest::TakingPart => {
                !lexing.tables.has(token, Trait::Contextual) || continues(lexing, parser, token)
            }
            Interest::All => true,
        })
    }
}

/// Whether the parse goes on after `token`.
fn continues(lexing: &Lexing, parser: &mut dyn Expect, token: TokenKind) -> bool {
    lexing.grammar.is_skipped(token) || can_stand(&lexing.tables, parser, token)
}
