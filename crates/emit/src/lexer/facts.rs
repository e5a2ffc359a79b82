//! What the code of a lexer, and the code that calls it, depend on.

use crate::context::kind;
use grammar_cfg::{Cfg, Collect, Token, TokenId, TokenSet};
use grammar_engine::Compiled;
use grammar_lexer::Lexer;
use grammar_lexer::scanner::{PAST_BYTES, PAST_END, Scanners};
use proc_macro2::TokenStream;
use quote::quote;

/// A lexer that is code.
pub struct Facts<'a> {
    pub cfg: &'a Cfg,
    pub scanners: &'a Scanners,
    pub contextual: TokenSet,
    /// The tokens that end an alternative of a rule with operators.
    pub operands: TokenSet,
    pub end_marker: Option<TokenId>,
    pub is_guided: bool,
    pub has_modes: bool,
    pub is_stateful: bool,
    /// Whether only the parser can say what a token is, so that none can be lexed before a routine looks for it.
    pub is_lazy: bool,
}

impl<'a> Facts<'a> {
    pub fn new(cfg: &'a Cfg, lexer: &Lexer, scanners: &'a Scanners) -> Self {
        Self {
            cfg,
            scanners,
            contextual: cfg.contextual_tokens(),
            operands: operands(cfg),
            end_marker: cfg.end_marker(),
            is_guided: lexer.is_guided(),
            has_modes: cfg.has_modes(),
            is_stateful: cfg.is_stateful(),
            is_lazy: Compiled::needs_contexts(cfg),
        }
    }

    /// Whether all its state is a byte offset.
    pub fn is_stateless(&self) -> bool {
        !self.is_stateful && !self.cfg.asks_parser()
    }

    /// Whether a site that is not fused lexes the next token as soon as it has taken one.
    pub fn is_eager(&self) -> bool {
        !self.scanners.is_small && !self.is_lazy
    }

    /// Whether the next token may be another than its first byte says.
    pub fn has_heads(&self) -> bool {
        self.has_modes || self.cfg.layout.is_some()
    }

    /// An expression for what to dispatch on.
    pub fn head(&self) -> TokenStream {
        self.head_at(&quote!(rt), &quote!(c), &quote!(text, at))
    }

    /// The same, from the runtime's path, the cache, and the text and the position.
    pub fn head_at(&self, runtime: &TokenStream, cache: &TokenStream, place: &TokenStream) -> TokenStream {
        let byte =
            if self.cfg.is_bytes { quote!(#runtime::head_at(#place)) } else { quote!(#runtime::byte_at(#place)) };
        match (self.has_heads(), self.cfg.is_bytes) {
            (false, _) => byte,
            (true, true) => quote!(#cache.head(#byte)),
            (true, false) => quote!(#cache.head(#byte.into())),
        }
    }

    /// What that is at the end of input.
    pub fn past_end(&self) -> u32 {
        if self.cfg.is_bytes { PAST_BYTES } else { PAST_END.into() }
    }

    /// A pattern for the kinds of the tokens that pass `test`, if any does.
    pub fn kinds(&self, test: &dyn Fn(TokenId, &Token) -> bool) -> Option<TokenStream> {
        let kinds = self.cfg.tokens.entries().filter(|&(id, token)| test(id, token)).map_vec(|(id, _)| kind(id));
        (!kinds.is_empty()).then(|| quote!(#(#kinds)|*))
    }
}

fn operands(cfg: &Cfg) -> TokenSet {
    let mut tokens = TokenSet::empty();
    for rule in cfg.rules.ids().filter(|&rule| cfg.productions_of(rule).any(|(_, it)| it.level.is_some())) {
        for (_, production) in cfg.productions_of(rule) {
            let last = production.symbols.last().and_then(|symbol| symbol.token());
            last.into_iter().for_each(|token| _ = tokens.insert(token));
        }
    }
    tokens
}

/// In a debug build, inlining would only add each callee's locals to the parser's stack frames.
pub fn inline() -> TokenStream {
    quote!(#[cfg_attr(not(debug_assertions), inline(always))])
}
