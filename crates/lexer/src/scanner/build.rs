//! Finds the simple tokens of each context, and makes the scanners.

use super::graph::Graph;
use super::{ByteSet, Context, Lexicon, LexiconId, Run, Scanner, Scanners, Take, blanks, keywords, structure};
use crate::build::restrict;
use crate::pattern::Lexable;
use crate::{Dfa, Lexer};
use grammar_cfg::{Cfg, Id, IndexVec, ModeId, ProductionId, TokenId, TokenSet};
use grammar_tables::lexer::PAST_END;

/// The most tokens that the productions of a small grammar hold in all.
pub const MAX_FUSED_SITES: usize = 48;

/// The most modes, or sets of overlapping contextual tokens, that a lexer may have as code.
pub const MAX_LEXICONS: usize = 32;

/// Makes the code of a lexer that is not `extern`, for a parser that looks for each of these sets of contextual tokens
/// somewhere. There is none if it would be too large.
pub fn build(cfg: &Cfg, lexer: &Lexer, contextual: &[TokenSet]) -> Option<Scanners> {
    let sites = |&id: &ProductionId| cfg.productions[id].symbols.len() - cfg.productions[id].rules().count();
    let is_small = cfg.live_productions().iter().map(sites).sum::<usize>() <= MAX_FUSED_SITES;
    let starts = Starts::new(cfg, lexer);
    let is_whole = lexer.mode_count == 1 && starts.anchored.is_empty() && starts.contextual.is_empty();
    let part = if is_whole { None } else { Some(starts.lexer_of(ModeId(0), &TokenSet::empty())?) };
    let main = part.as_ref().unwrap_or(lexer);

    let (blanks, blank_token) = blanks::find(main, &starts.rivals_of(&starts.anchored));
    let simple = starts.simple_among(&TokenSet::empty());
    let in_place = if is_small { starts.bytes_of(&simple) } else { ByteSet::default() };
    let shared_bytes = starts.bytes_of(&without(&starts.common, &simple));
    let first = ByteSet::of(|byte| byte == PAST_END || !blanks.contains(byte) && !in_place.contains(byte));
    let mut lexicons = IndexVec::from(vec![lexicon(main, &TokenSet::empty(), &first)]);
    for mode in cfg.modes.ids().skip(1).take(MAX_LEXICONS) {
        let none = &TokenSet::empty();
        lexicons.push(lexicon(&starts.lexer_of(mode, none)?, none, &ByteSet::of(|_| true)));
    }
    let mut contexts = vec![Context { contextual: TokenSet::empty(), simple, shared_bytes, lexicon: LexiconId(0) }];
    for tokens in contextual.iter().filter(|tokens| !tokens.is_empty()) {
        contexts.push(starts.context(tokens, &mut lexicons)?);
    }

    let mut takes = IndexVec::default();
    for token in cfg.tokens.ids() {
        let alone = |id: TokenId, _: &Lexable| id == token;
        takes.push(match contexts.iter().any(|context| context.simple.contains(token)) {
            true if starts.contextual.contains(token) => Some(starts.take(&restrict(lexer, &alone).ok()?, token)),
            true => Some(starts.take(main, token)),
            false => None,
        });
    }
    let skip_bytes = starts.bytes_of(&tokens_where(lexer, &|token| token.pattern.is_skipped));
    let has_other_modes = lexer.mode_count > 1 && !starts.anchored.is_empty();
    (lexicons.len() <= MAX_LEXICONS).then(|| Scanners {
        is_small,
        blanks: (!blanks.is_empty()).then(|| Run::over(&blanks)),
        blank_token,
        other_skips: ByteSet::of(|byte| skip_bytes.contains(byte) && !blanks.contains(byte)),
        line_bytes: if has_other_modes { ByteSet::of(|_| true) } else { starts.bytes_of(&starts.anchored) },
        first_bytes: starts.first_bytes,
        takes,
        lexicons,
        contexts,
    })
}

/// What the tokens of the mode `main` start with.
struct Starts<'l> {
    lexer: &'l Lexer,
    by_byte: Vec<TokenSet>,
    first_bytes: IndexVec<TokenId, ByteSet>,
    contextual: TokenSet,
    /// The other tokens, and the skips.
    common: TokenSet,
    /// Those with `^`.
    anchored: TokenSet,
    /// Those for which a byte of the mode `main` is never enough.
    never_simple: TokenSet,
}

impl<'l> Starts<'l> {
    fn new(cfg: &Cfg, lexer: &'l Lexer) -> Self {
        let (by_byte, mut first_bytes) =
            (lexer.tokens_by_byte(), IndexVec::filled(ByteSet::default(), cfg.tokens.len()));
        for (byte, tokens) in by_byte.iter().enumerate() {
            tokens.iter().for_each(|token| first_bytes[token].0.push(byte as u8));
        }
        let mut never_simple =
            tokens_where(lexer, &|it| it.pattern.is_skipped || it.rank.opens_line || it.pattern.modes != [ModeId(0)]);
        cfg.layout.iter().for_each(|layout| _ = never_simple.insert(layout.newline));
        Self {
            lexer,
            by_byte,
            first_bytes,
            contextual: tokens_where(lexer, &|token| token.pattern.is_contextual),
            common: tokens_where(lexer, &|token| !token.pattern.is_contextual),
            anchored: tokens_where(lexer, &|token| token.rank.opens_line),
            never_simple,
        }
    }

    fn bytes_of(&self, tokens: &TokenSet) -> ByteSet {
        ByteSet::of(|byte| self.by_byte[usize::from(byte)].intersects(tokens))
    }

    /// `tokens`, and all that share a first byte with one.
    fn rivals_of(&self, tokens: &TokenSet) -> TokenSet {
        let mut rivals = TokenSet::empty();
        self.by_byte.iter().filter(|all| all.intersects(tokens)).for_each(|all| _ = rivals.union_with(all));
        rivals
    }

    fn simple_among(&self, contextual: &TokenSet) -> TokenSet {
        let (mut all, mut simple, mut shared) = (self.common.clone(), TokenSet::empty(), self.never_simple.clone());
        all.union_with(contextual);
        for tokens in self.by_byte.chunk_by(PartialEq::eq) {
            let tokens = tokens[0].intersection(&all);
            if tokens.len() == 1 {
                simple.union_with(&tokens)
            } else {
                shared.union_with(&tokens)
            };
        }
        without(&simple, &shared)
    }

    /// The lexer of a mode within a line, where these contextual tokens take part.
    fn lexer_of(&self, mode: ModeId, contextual: &TokenSet) -> Option<Lexer> {
        let takes_part = |id: TokenId, token: &Lexable| {
            let is_allowed = !token.pattern.is_contextual || contextual.contains(id);
            is_allowed && !token.rank.opens_line && token.pattern.modes.contains(&mode)
        };
        restrict(self.lexer, &takes_part).ok()
    }

    fn context(&self, contextual: &TokenSet, lexicons: &mut IndexVec<LexiconId, Lexicon>) -> Option<Context> {
        let simple = self.simple_among(contextual);
        let shared = without(contextual, &simple);
        // A token that has lost its simplicity to these is lexed here whatever it starts with.
        let mut involved = self.rivals_of(&shared).intersection(&self.common);
        involved.union_with(&shared);
        let shared_bytes = self.bytes_of(&involved);
        let lexicon = match lexicons.iter().position(|lexicon| lexicon.contextual == shared) {
            Some(known) => LexiconId::new(known),
            None if lexicons.len() >= MAX_LEXICONS => return None,
            None => lexicons.push(lexicon(&self.lexer_of(ModeId(0), &shared)?, &shared, &shared_bytes)),
        };
        Some(Context { contextual: contextual.clone(), simple, shared_bytes, lexicon })
    }

    /// How to take `token`, which is simple in `lexer`.
    fn take(&self, lexer: &Lexer, token: TokenId) -> Take {
        let is_whole = |&byte: &u8| {
            let state = lexer.dfa.next(lexer.dfa.starts[0], lexer.alphabet.class_of(byte.into()));
            lexer.is_narrow(byte) && lexer.plain_token(state) == Some(token) && lexer.candidates[state].is_empty()
        };
        let first = &self.first_bytes[token];
        if first.0.iter().all(is_whole) { Take::Byte } else { Take::InPlace(scanner(lexer, &lexer.dfa, first, false)) }
    }
}

fn lexicon(lexer: &Lexer, contextual: &TokenSet, first: &ByteSet) -> Lexicon {
    let (keywords, without_keywords) = keywords::extract(lexer);
    let scanner = scanner(lexer, without_keywords.as_ref().unwrap_or(&lexer.dfa), first, true);
    Lexicon { contextual: contextual.clone(), scanner, keywords }
}

fn scanner(lexer: &Lexer, dfa: &Dfa, first: &ByteSet, may_be_at_end: bool) -> Scanner {
    let graph = Graph::new(lexer, dfa, first, may_be_at_end);
    Scanner { may_overshoot: graph.may_overshoot, code: structure::structure(graph) }
}

fn tokens_where(lexer: &Lexer, holds: &dyn Fn(&Lexable) -> bool) -> TokenSet {
    let mut tokens = TokenSet::empty();
    lexer.lexables().filter(|(_, token)| holds(token)).for_each(|(id, _)| _ = tokens.insert(id));
    tokens
}

fn without(tokens: &TokenSet, others: &TokenSet) -> TokenSet {
    let mut rest = tokens.clone();
    rest.subtract(others);
    rest
}
