//! The longest match among the tokens that can stand: Van Wyk and Schwerdfeger's context-aware scanning (2007).
//!
//! They start the DFA from a set of tokens that each LR state has. Here the one DFA of all tokens runs, and the parser is
//! asked only about those that the text could be, so the answer is exact whatever states were merged.

use super::longest::{Match, add_checkpoints, advance, note};
use super::memo::{Guarded, Memo, Point, SPACING};
use crate::token::Token;
use grammar_tables::guide::{GuideTables, MAY_OPEN, MAY_RUN_IN_VAIN, Trait};
use grammar_tables::lexer::{DEAD, DfaState, LexerTables};
use grammar_tables::{END, TokenKind};

/// A run of the DFA in one context.
pub(super) struct Run<'a> {
    tables: &'a LexerTables<'a>,
    guide: &'a GuideTables<'a>,
    text: &'a [u8],
    can_stand: &'a mut dyn FnMut(TokenKind) -> bool,
    /// The last token that was found to stand. The states of one long token all ask about it.
    standing: TokenKind,
}

impl<'a> Run<'a> {
    #[inline]
    pub fn new(
        tables: &'a LexerTables,
        guide: &'a GuideTables,
        text: &'a [u8],
        can_stand: &'a mut dyn FnMut(TokenKind) -> bool,
    ) -> Self {
        Self { tables, guide, text, can_stand, standing: END }
    }

    /// The kind and the end of the token, if it has no wide character and ends where the DFA stops, as nearly all do.
    #[inline]
    pub fn quickly(&mut self, mut state: DfaState, mut at: usize) -> Option<(TokenKind, usize)> {
        let (tables, bytes) = (self.tables, self.text);
        while let Some(&byte) = bytes.get(at) {
            let next = tables.step_ascii(state, byte);
            let cautions = self.guide.cautions[usize::from(next)];
            if !(byte.is_ascii() || tables.is_bytes) || cautions & MAY_OPEN != 0 {
                return None;
            } else if next == DEAD || cautions != 0 && !self.is_alive(next) {
                break;
            }
            (state, at) = (next, at + 1);
            while bytes.get(at).is_some_and(|&byte| tables.step_ascii(state, byte) == state) {
                at += 1;
            }
        }
        let next = bytes.get(at).map(|&byte| char::from(byte));
        let mut accepts = tables.accepts(state).iter().map(|kind| kind as TokenKind);
        let kind = accepts.find(|&kind| tables.guard(kind, next) != Some(false) && self.takes_part(kind))?;
        (!self.guide.has(kind, Trait::Opener)).then_some((kind, at))
    }

    /// The longest match, whatever the text.
    ///
    /// A contextual token is noted as one with a guard is, so what the memo keeps is true in every context. A run that
    /// recalls an earlier one goes on from where that stopped, since its own tokens may reach further.
    pub fn in_full(&mut self, mode: DfaState, memo: &mut Memo, start: usize) -> Match {
        let (tables, text, first) = (self.tables, self.text, Point { state: mode, position: start });
        let (mut noted, mut sure, mut opener) = (core::mem::take(&mut memo.scratch), None, None::<TokenKind>);
        // The furthest that the DFA has got, and the furthest that it has got by reading.
        let (mut point, mut read) = (first, start);
        while let Some(next) = advance(tables, text, point) {
            let is_in_vain =
                next.state != point.state && self.guide.cautions[usize::from(next.state)] & MAY_RUN_IN_VAIN != 0;
            if is_in_vain && !self.is_alive(next.state)
                || opener.is_some_and(|it| !self.outlasting(it).any(|kind| self.leads_to(next.state, kind)))
            {
                break;
            }
            if opener.is_none()
                && next.passes_checkpoint(point)
                && let Some((stop, later)) = memo.recall(next)
            {
                later.iter().filter(|it| it.end >= next.position).for_each(|&it| note(&mut noted, it));
                point = stop;
                continue;
            }
            (point, read) = (next, next.position);
            let earlier = opener;
            for kind in tables.accepts(point.state).iter().rev().map(|kind| kind as TokenKind) {
                if earlier.is_some_and(|it| !self.outlasting(it).any(|other| other == kind)) {
                    continue;
                }
                let (guard, token) = (tables.guard_at(kind, text, read), Token { kind, start, end: read });
                if guard != Some(false) && self.guide.has(kind, Trait::Opener) && self.takes_part(kind) {
                    opener = Some(kind);
                }
                if guard.is_none() && !self.guide.has(kind, Trait::Contextual) {
                    sure = Some(token);
                    noted.clear();
                    continue;
                }
                note(&mut noted, Guarded { kind, end: read, holds: guard != Some(false) });
            }
        }

        let mut contenders =
            noted.iter().rev().filter(|it| it.holds).map(|it| Token { kind: it.kind, start, end: it.end });
        let token = contenders.find(|it| self.takes_part(it.kind)).or(sure);
        if point.position > token.map_or(start, |token| token.end) {
            memo.reach = memo.reach.max(point.position);
        }
        // An opener ends patterns in the runs that it takes part in, so no run may jump over one.
        let openers = noted.iter().filter(|it| self.guide.has(it.kind, Trait::Opener));
        let certain = openers.map(|it| it.end).fold(sure.map_or(start, |token| token.end), usize::max);
        if opener.is_none() && read.saturating_sub(certain) > SPACING {
            memo.add_failure(point, &noted);
            add_checkpoints(tables, memo, text, first, certain..read);
        }
        noted.clear();
        memo.scratch = noted;
        Match { token, stop: point }
    }

    #[inline]
    fn takes_part(&mut self, kind: TokenKind) -> bool {
        let takes_part = kind == self.standing || !self.guide.has(kind, Trait::Contextual) || (self.can_stand)(kind);
        if takes_part {
            self.standing = kind;
        }
        takes_part
    }

    /// Whether a token that takes part can match from `state` on.
    fn is_alive(&mut self, state: DfaState) -> bool {
        let (accepts, candidates) = (self.tables.accepts(state), self.tables.candidates.get(state.into()));
        self.leads_to(state, self.standing)
            || accepts.iter().chain(candidates.iter()).any(|it| self.takes_part(it as TokenKind))
    }

    fn outlasting(&self, opener: TokenKind) -> impl Iterator<Item = TokenKind> + use<'a> {
        self.guide.outlasting.get(opener.into()).iter().map(|kind| kind as TokenKind)
    }

    fn leads_to(&self, state: DfaState, kind: TokenKind) -> bool {
        let (accepts, candidates) = (self.tables.accepts(state), self.tables.candidates.get(state.into()));
        accepts.iter().chain(candidates.iter()).any(|other| other == u32::from(kind))
    }
}
