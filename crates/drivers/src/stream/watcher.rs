//! Tells when enough of a stream has come that no more could change what `prefix_*` gives.
//!
//! No action may run before that, since it would have to run again. Nor may a test, so each answer has its own reading.

use super::reading::{Next, Reading};
use crate::guide::{Lexing, Shadow, Suspended};
use crate::input::{Cursor, Input};
use crate::lr::Expect;
use crate::tables::Tables;
use crate::token::Token;
use alloc::{vec, vec::Vec};
use grammar_tables::guide::Trait;
use grammar_tables::{END, TokenKind};

/// With more readings than this, it waits for the end of the stream.
const MOST_READINGS: usize = 64;

/// The most bytes of one character, which may be needed to see that a sentence has ended.
const CHARACTER: usize = 4;

/// Follows one sentence as it comes. It keeps no text, and counts bytes from that sentence's start.
pub(super) struct Watcher<'t> {
    tables: &'t Tables<'t>,
    lexing: Option<Suspended>,
    /// Those that have not stopped.
    readings: Vec<Reading<'t>>,
    has_too_many: bool,
    has_tokens: bool,
    /// The longest sentence, and how many bytes are looked at. The verdict rests on those alone, however the input is cut.
    limit: usize,
    window: usize,
    /// How many there were the last time.
    seen: usize,
    /// Where the token ends that has stopped it.
    pub refused_end: usize,
}

pub(super) enum Verdict {
    /// More input is needed.
    Unknown,
    /// The sentence or its error is known.
    Known,
    /// The stream ends with no token.
    Nothing,
    /// The sentence is too long, or would be with the count of this opener, which reaches to this byte.
    TooLong(Option<(Token, usize)>),
}

/// What can follow a text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rest {
    More,
    /// The stream is closed.
    Nothing,
    /// Bytes that cannot be read.
    Unreadable,
}

impl<'t> Watcher<'t> {
    pub fn new(tables: &'t Tables<'t>, entry: usize, limit: usize) -> Self {
        let readings =
            vec![Reading::new(Shadow::following(tables.parts(), entry), Cursor::start(&tables.lexer.tables))];
        let window = limit.saturating_add(CHARACTER);
        Self {
            tables,
            lexing: None,
            readings,
            has_too_many: false,
            has_tokens: false,
            limit,
            window,
            seen: 0,
            refused_end: 0,
        }
    }

    /// The verdict on `text`, which starts with that of the last call. Only the lexer of `lexed_by` is used.
    pub fn watch(&mut self, lexed_by: &Tables, text: &[u8], rest: Rest) -> Verdict {
        if text.len() < self.window {
            return self.advance(lexed_by, text, rest);
        }
        let window = &text[..self.tables.encoding().boundary(text, self.window)];
        let verdict = self.advance(lexed_by, window, Rest::Unreadable);
        // The token that ends a sentence is no part of it, and may be as long again.
        let wider = self.limit.saturating_mul(2).saturating_add(CHARACTER);
        match verdict {
            Verdict::Unknown if self.window < wider && self.may_have_ended() => {
                self.window = wider;
                self.watch(lexed_by, text, rest)
            }
            Verdict::Unknown => Verdict::TooLong(None),
            known => known,
        }
    }

    fn may_have_ended(&mut self) -> bool {
        self.has_tokens && !self.has_too_many && self.readings.iter_mut().all(|reading| reading.parser.can_stand(END))
    }

    fn advance(&mut self, Tables { lexer, grammar, .. }: &Tables, text: &[u8], rest: Rest) -> Verdict {
        let (input, seen) = (Input::text(text), core::mem::replace(&mut self.seen, text.len()));
        let mut lexing = match self.lexing.take() {
            Some(known) => Lexing::resume(lexer, grammar, input, known),
            None if rest != Rest::Nothing && lexer.may_pass_over_more(text, seen) => return Verdict::Unknown,
            None => Lexing::new(lexer, grammar, input),
        };
        if rest != Rest::More {
            self.readings.iter_mut().for_each(|reading| reading.awaited = None);
        }
        let (mut waiting, mut verdict) = (Vec::new(), None);
        // The one that is furthest behind goes first, so that two which come to the same point meet there.
        while verdict.is_none()
            && let Some(at) = (0..self.readings.len()).min_by_key(|&at| self.readings[at].cursor.offset)
        {
            let next = self.readings[at].next(&mut lexing, rest == Rest::Nothing, self.limit);
            match (next, self.readings[at].awaited.and_then(|it| it.past(self.limit))) {
                (_, count @ Some(_)) => verdict = Some(Verdict::TooLong(count)),
                (Next::Unknown, _) => waiting.push(self.readings.swap_remove(at)),
                (Next::Token(Token { kind: END, .. }, after), _)
                    if !self.has_tokens && lexing.modes.unclosed(after.frame).is_none() =>
                {
                    verdict = Some(Verdict::Nothing)
                }
                (Next::Nothing | Next::Token(Token { kind: END, .. }, _), _) => drop(self.readings.swap_remove(at)),
                (Next::Token(token, after), _) => verdict = self.take(&lexing, at, token, after),
            }
        }
        self.readings.append(&mut waiting);
        self.lexing = Some(lexing.suspend());
        let is_known = self.readings.is_empty() && (!self.has_too_many || rest == Rest::Nothing);
        verdict.unwrap_or(if is_known { Verdict::Known } else { Verdict::Unknown })
    }

    /// Lets the reading at this position take `token`, as each thing that it may be.
    fn take(&mut self, lexing: &Lexing, at: usize, token: Token, after: Cursor) -> Option<Verdict> {
        let count = self.readings.len();
        if lexing.tables.has(token.kind, Trait::Tested) {
            lexing.tables.tested(token.kind).for_each(|answer| self.fork(at, answer, after));
        }
        let reading = &mut self.readings[at];
        let stands = reading.parser.can_stand(token.kind);
        if stands {
            reading.awaited = None;
            reading.take(self.tables, token.kind, after);
        }
        let is_taken = stands || self.readings.len() > count;
        if !stands
            || (0..self.readings.len()).any(|other| other != at && are_alike(&self.readings[other], &self.readings[at]))
        {
            self.readings.swap_remove(at);
        }
        self.has_tokens |= is_taken;
        self.refused_end = self.refused_end.max(if is_taken { 0 } else { token.end });
        (is_taken && token.end > self.limit).then_some(Verdict::TooLong(None))
    }

    fn fork(&mut self, at: usize, answer: TokenKind, after: Cursor) {
        if !self.readings[at].parser.can_stand(answer) {
            return;
        }
        match &self.readings[at].parser {
            Shadow::One(stack) if self.readings.len() < MOST_READINGS => {
                let mut other = Reading::new(Shadow::One(stack.copy()), after);
                other.take(self.tables, answer, after);
                if !self.readings.iter().any(|known| are_alike(known, &other)) {
                    self.readings.push(other);
                }
            }
            _ => self.has_too_many = true,
        }
    }
}

fn are_alike(one: &Reading, other: &Reading) -> bool {
    one.cursor == other.cursor
        && matches!((&one.parser, &other.parser), (Shadow::One(a), Shadow::One(b)) if a.is_like(b))
}
