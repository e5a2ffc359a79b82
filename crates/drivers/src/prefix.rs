//! The sentence that an input starts with.
//!
//! Routines stop by themselves before a token that they cannot take, and then they have read that sentence. But they may
//! fail where there is one, as on a broken token after it. So unless the grammar rules that out, a skeleton goes first.
//! Where that fails too, the tables find the sentence's extent, and the drivers parse just that.

use crate::diagnosis::diagnose;
use crate::emitted::LexerCache;
use crate::error::Error;
use crate::event::Halt;
use crate::guide::Shadow;
use crate::input::{Extent, Input};
use crate::lexer::{Lexer, Point, follow};
use crate::lr::Expect;
use crate::skeleton::Sink;
use crate::source::Scanner;
use crate::tables::Tables;
use crate::token::TokenSource;
use grammar_tables::lexer::MAX_SCANNER_DEPTH;
use grammar_tables::{END, TokenKind};

/// How far an emitted lexer may look past where it says that it has been: the states of a scanner, and one character.
const MARGIN: usize = MAX_SCANNER_DEPTH + 4;

/// What is known of an input whose first sentence is wanted.
#[derive(Clone, Copy)]
pub struct Prefix<'t> {
    /// The grammar.
    pub tables: &'t Tables<'t>,
    /// Whether those start where the emitted lexer would.
    pub may_run_code: bool,
    /// How many bytes of a stream came before it.
    pub origin: usize,
    /// The end of the sentence, if a skeleton has found it.
    pub end: Option<usize>,
}

impl<'t> Prefix<'t> {
    /// Nothing.
    #[inline]
    pub fn new(tables: &'t Tables<'t>) -> Self {
        Self { tables, may_run_code: true, origin: 0, end: None }
    }

    /// The end of the sentence, if the routines will get there.
    #[inline]
    pub fn end_by(self, skeleton: impl FnOnce() -> Option<Reach>) -> Option<usize> {
        self.end.or_else(|| self.may_run_code.then(skeleton).flatten().map(|reach| reach.end))
    }

    /// `input` with the extent of its sentence.
    ///
    /// # Errors
    /// If it starts with none.
    pub fn measure<'i, 'x, E>(self, input: Input<'i, 'x>, entry: usize) -> Result<(Input<'i, 'x>, usize), Error<E>> {
        match extent(self.tables, input, entry) {
            Some(extent) => Ok((Input { extent: Some(extent), ..input }, extent.end)),
            None => Err(diagnose(self.tables, input, entry, Halt::Syntax)),
        }
    }

    /// The error behind the `halt` of routines.
    #[cold]
    #[inline(never)]
    pub fn diagnose<E>(self, input: Input, entry: usize, halt: Halt<E>) -> Error<E> {
        diagnose(self.tables, Input { extent: extent(self.tables, input, entry), ..input }, entry, halt)
    }
}

/// The tokens before the first that cannot stand, if they are a sentence.
pub(crate) fn extent(tables: &Tables, input: Input, entry: usize) -> Option<Extent> {
    let (mut scanner, mut parser) = (Scanner::new(tables, input, entry), Shadow::following(tables.parts(), entry));
    let (mut cursor, mut extent, mut likely) = (scanner.start(), Extent::default(), END);
    while !parser.is_over(&tables.grammar, &mut likely)
        && let token = scanner.next_in_any_mode(&mut cursor)
        && token.kind != END
        && parser.can_stand(token.kind)
    {
        parser.take(tables.parts(), token.kind);
        extent = Extent { tokens: extent.tokens + 1, end: token.end };
    }
    parser.can_stand(END).then_some(extent)
}

/// How far routines have got with the sentence at the start of a text. As a sink, it lets a skeleton stop there.
#[derive(Clone, Copy)]
pub struct Reach {
    /// The byte after the last token.
    pub end: usize,
    /// Where the next token of the text starts, and in which mode.
    next: usize,
    mode: u32,
    /// The lexer has read nothing more than [`MARGIN`] past this byte.
    furthest: usize,
}

impl Reach {
    /// That of routines which have not begun.
    pub const START: Self = Self { end: 0, next: 0, mode: 0, furthest: 0 };

    /// That of routines which have left `cache` after a token up to `end`.
    #[inline]
    pub fn of(cache: &LexerCache, end: usize) -> Self {
        let (next, last) = (cache.next_start(), if cache.last.start == usize::MAX { 0 } else { cache.last.end });
        Self { end, next, mode: cache.mode, furthest: next.max(last).max(cache.memo.reach) }
    }

    /// The end of the sentence, if it has any text and would be the same whatever came after `text`.
    #[inline]
    pub fn certain_end(self, text: &[u8]) -> Option<usize> {
        (self.end > 0 && self.furthest + MARGIN < text.len()).then_some(self.end)
    }

    /// The same for a lexer whose cache may have lost the next token. No more text must be able to make that one which
    /// `goes_on` with a sentence.
    pub fn certain_end_among(
        self,
        lexer: &Lexer,
        text: &[u8],
        mut goes_on: impl FnMut(TokenKind) -> bool,
    ) -> Option<usize> {
        let end = self.certain_end(text)?;
        let state = lexer.first_state(&lexer.guide(), lexer.tables.starts.get(self.mode as usize), text, self.next);
        let mut matters = |token| goes_on(token) || lexer.tables.has_guard(token);
        follow(&lexer.tables, text, (Point { state, position: self.next }, true), &mut matters).is_none().then_some(end)
    }
}

impl Sink for Reach {
    const NEEDS_ALL: bool = false;

    #[inline(always)]
    fn shift<const FUSED: bool>(&mut self, _: &mut LexerCache, _: TokenKind, _: usize, end: usize) {
        self.end = end;
    }

    #[inline(always)]
    fn skip_to(&mut self, cache: &mut LexerCache, _: usize) {
        *self = Self::of(cache, self.end);
    }
}
