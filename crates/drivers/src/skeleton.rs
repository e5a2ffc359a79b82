//! Parses that run no action, on an emitted lexer: they only check a text, or build its tree.
//!
//! Each may give up, on an error or on anything rare. The caller then starts again on the general path.

use crate::emitted::{EmittedNext, EmittedSource, LexerCache};
use crate::event::{Event, Halt};
use crate::lr::{BATCH, run_lr};
use crate::tables::Tables;
use crate::token::Token;
use crate::tree::{Tree, TreeBuilder, tree_of_tokens};
use alloc::vec::Vec;
use grammar_tables::{END, INVALID, ProductionId, TokenKind};

/// What the routines of a grammar without its values tell of their parse. `()` only lets them check it.
///
/// A site that is not `FUSED` makes a call, which is less code.
#[allow(unused_variables, reason = "by default nothing is done")]
pub trait Sink {
    /// Whether it needs the skipped text.
    const KEEPS_GAP: bool = false;

    /// Whether the sentence must be all of the text.
    const NEEDS_ALL: bool = true;

    /// A token is taken.
    #[inline(always)]
    fn shift<const FUSED: bool>(&mut self, cache: &mut LexerCache, kind: TokenKind, start: usize, end: usize) {}

    /// `len` symbols become one: a node of `rule`, or with none, a helper.
    #[inline(always)]
    fn reduce<const FUSED: bool>(&mut self, rule: Option<u32>, len: usize) {}

    /// A token, or a rule that has a node, becomes the only child of a node of `rule`.
    #[inline(always)]
    fn reduce_unit(&mut self, rule: u32) {}

    /// A production is complete that has the nodes of other rules inside it.
    #[inline(always)]
    fn reduce_inlined(&mut self, production: u32) {}

    /// The nodes of the symbol that has `depth` others above it get `mark` added to their marks.
    #[inline(always)]
    fn mark(&mut self, depth: usize, mark: u32) {}

    /// A node of an inlined `rule` goes over the symbols from `deepest` below the top to `above` below it.
    #[inline(always)]
    fn insert(&mut self, rule: u32, deepest: usize, above: usize) {}

    /// The skipped text before the byte `at` is over.
    #[inline(always)]
    fn skip_to(&mut self, cache: &mut LexerCache, at: usize) {}
}

impl Sink for () {}

/// Turns what an emitted lexer has skipped into leaves.
pub struct Gaps<'i> {
    tables: &'i Tables<'i>,
    text: &'i [u8],
    /// The token that each run of blanks is, or `INVALID` if one may be several.
    blank: TokenKind,
    is_spoilt: bool,
}

impl<'i> Gaps<'i> {
    /// Those of `text`. `blank` is the token that each run of blanks is, or `INVALID` if one may be several.
    #[inline]
    pub fn new(tables: &'i Tables<'i>, text: &'i [u8], blank: TokenKind) -> Self {
        Self { tables, text, blank, is_spoilt: false }
    }

    /// Gives `place` the kind, the start and the end of each skip in the bytes `from..to`.
    #[inline(always)]
    fn split(
        &mut self,
        cache: &mut LexerCache,
        from: usize,
        to: usize,
        mut place: impl FnMut(TokenKind, usize, usize),
    ) {
        if from >= to {
            return;
        }
        if cache.gap.is_empty() && self.blank != INVALID {
            place(self.blank, from, to);
        } else {
            self.split_mixed(cache, from, to, &mut place);
        }
    }

    #[inline(never)]
    fn split_mixed(
        &mut self,
        cache: &mut LexerCache,
        mut at: usize,
        to: usize,
        place: &mut dyn FnMut(TokenKind, usize, usize),
    ) {
        let (lexer, mut count, mut last) = (&self.tables.lexer, 0, INVALID);
        while at < to && !self.is_spoilt {
            let noted = cache.gap.get(count).filter(|noted| noted.start < to);
            let limit = noted.map_or(to, |noted| noted.start);
            let (kind, end) = match noted {
                Some(noted) if noted.start == at => {
                    // A wide character may have gone on with the blanks before it.
                    self.is_spoilt = noted.kind == last && !self.text[at].is_ascii();
                    count += 1;
                    (noted.kind, noted.end)
                }
                _ if self.blank != INVALID => (self.blank, limit),
                _ => {
                    let (kind, end) = lexer.lex(lexer.tables.starts.get(0), &mut cache.memo, self.text, at);
                    self.is_spoilt = end > limit || !self.tables.grammar.is_skipped(kind);
                    (kind, end)
                }
            };
            place(kind, at, end);
            (at, last) = (end, kind);
        }
        cache.gap.drain(..count);
    }
}

/// The sink that builds a tree.
pub struct TreeSink<'i> {
    builder: TreeBuilder<'i>,
    gaps: Gaps<'i>,
}

impl<'i> TreeSink<'i> {
    /// The tree that `parse` builds of the text of `gaps`, as an entry.
    #[inline]
    pub fn tree<K: Copy>(
        gaps: Gaps<'i>,
        entry: usize,
        kinds: &'i [K],
        parse: impl FnOnce(&'i [u8], Self) -> Option<Self>,
    ) -> Option<Tree<'i, K, [u8]>> {
        let Self { builder, gaps } =
            parse(gaps.text, Self { builder: TreeBuilder::new(gaps.tables, gaps.text)?, gaps })?;
        if gaps.is_spoilt { None } else { builder.finish(entry, kinds) }
    }

    #[inline(never)]
    fn shift_by_call(&mut self, cache: &mut LexerCache, kind: TokenKind, start: usize, end: usize) {
        self.shift::<true>(cache, kind, start, end);
    }

    #[inline(never)]
    fn reduce_by_call(&mut self, rule: u32, len: usize) {
        self.builder.reduce_shown(rule, len);
    }
}

impl Sink for TreeSink<'_> {
    const KEEPS_GAP: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift<const FUSED: bool>(&mut self, cache: &mut LexerCache, kind: TokenKind, start: usize, end: usize) {
        if !FUSED {
            return self.shift_by_call(cache, kind, start, end);
        }
        self.skip_to(cache, start);
        self.builder.shift(kind, end);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce<const FUSED: bool>(&mut self, rule: Option<u32>, len: usize) {
        match rule {
            Some(rule) if FUSED => self.builder.reduce_shown(rule, len),
            Some(rule) => self.reduce_by_call(rule, len),
            None if len != 1 => self.builder.reduce_hidden(len),
            None => {}
        }
    }

    #[inline(always)]
    fn reduce_unit(&mut self, rule: u32) {
        self.builder.reduce_unit(rule);
    }

    #[inline]
    fn insert(&mut self, rule: u32, deepest: usize, above: usize) {
        self.builder.insert(rule, deepest, above);
    }

    #[inline]
    fn mark(&mut self, depth: usize, mark: u32) {
        self.builder.mark(depth, mark);
    }

    #[inline]
    fn reduce_inlined(&mut self, production: u32) {
        self.builder.reduce(ProductionId(production));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skip_to(&mut self, cache: &mut LexerCache, at: usize) {
        self.gaps.split(
            cache,
            self.builder.offset(),
            at,
            #[inline(always)]
            |kind, _, end| self.builder.skip(kind, end),
        );
    }
}

/// The tree of the text of `gaps` as an entry, by the LR tables. `next` is an [`EmittedNext`].
#[inline]
pub fn tree_on_tables<'i, K: Copy>(
    mut gaps: Gaps<'i>,
    entry: usize,
    kinds: &'i [K],
    next: impl Fn(&mut LexerCache, &[u8], usize) -> Token,
) -> Option<Tree<'i, K, [u8]>> {
    let Gaps { tables, text, .. } = gaps;
    let (mut cache, mut placed) = (LexerCache::new(text), 0);
    cache.keeps_gap = true;
    let mut offset = cache.begin(&tables.lexer, text);
    tree_of_tokens(tables, entry, text, kinds, &mut |tokens: &mut Vec<Token>| {
        for _ in 0..BATCH {
            let token = next(&mut cache, text, offset);
            gaps.split(
                &mut cache,
                placed,
                token.start,
                #[inline(always)]
                |kind, start, end| tokens.push(Token { kind, start, end }),
            );
            let kind = if gaps.is_spoilt { INVALID } else { token.kind };
            tokens.push(Token { kind, ..token });
            (placed, offset) = (token.end, token.end);
            if kind == END || kind == INVALID {
                break;
            }
        }
    })
}

/// Tells `sink` of a step of a part that runs on the tables.
#[inline(always)]
pub fn tell_sink(sink: &mut impl Sink, cache: &mut LexerCache, event: Event) -> Result<(), Halt<()>> {
    match event {
        Event::Shift { token, .. } => sink.shift::<false>(cache, token.kind, token.start, token.end),
        Event::Reduce { production, .. } => sink.reduce_inlined(production.0),
    }
    Ok(())
}

/// Whether the LR tables accept `text` as an entry, and never fork.
pub fn accepts(tables: &Tables, entry: usize, text: &[u8], next: EmittedNext) -> bool {
    let mut cache = LexerCache::new(text);
    let source = &mut EmittedSource::new(&tables.lexer, &mut cache, text, next);
    run_lr(&tables.lr, entry, source, |_| Ok::<_, Halt<()>>(())).is_ok()
}
