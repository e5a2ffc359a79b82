//! A text to be parsed, and its tokens.

use grammar_core::cfg::{Cfg, TokenId, TokenSource};
use grammar_drivers::{self as drivers, Encoding, External, INVALID, MISALIGNED, Token, TokenKind};
use std::collections::HashMap;

/// A text. With an `extern` lexer, which is Rust, its words are the names or literals of tokens.
pub struct Input<'t> {
    /// The bytes of the text.
    pub bytes: &'t [u8],
    external: Option<External>,
}

/// A whole text, lexed. Past a syntax error, every contextual token takes part.
pub struct Tokens {
    /// Its tokens and its invalid stretches, without skipped text and without the end.
    pub list: Vec<Token>,
    /// Whether it ends inside a mode that was pushed.
    pub is_open: bool,
}

impl<'t> Input<'t> {
    pub(crate) fn new(cfg: &Cfg, bytes: &'t [u8]) -> Self {
        let text = || bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        Self { bytes, external: cfg.is_extern().then(|| words(cfg, text())) }
    }

    pub(crate) fn for_a_driver(&self) -> drivers::Input<'t, '_> {
        drivers::Input::new(self.bytes, self.external.as_ref())
    }
}

impl Tokens {
    /// Which token each is, unless the lexer has found a mistake.
    pub fn ids(&self) -> Option<Vec<TokenId>> {
        if self.is_open { None } else { self.list.iter().map(token_id).collect() }
    }
}

/// Which token of the grammar `token` is, unless it is invalid text or a wrong indentation.
pub fn token_id(token: &Token) -> Option<TokenId> {
    (token.kind != INVALID && token.kind != MISALIGNED).then(|| TokenId(token.kind.into()))
}

/// The word that stands for a token of an `extern` lexer.
pub fn extern_word(cfg: &Cfg, token: TokenId) -> &str {
    let token = &cfg.tokens[token];
    let is_word = |text: &&String| !text.is_empty() && !text.contains(char::is_whitespace);
    token.literal.as_ref().filter(is_word).unwrap_or(&token.written)
}

fn words(cfg: &Cfg, text: &str) -> External {
    let tokens = cfg.tokens.entries().filter(|(_, token)| matches!(token.source, TokenSource::Extern(_)));
    let kinds: HashMap<_, _> = tokens.map(|(id, _)| (extern_word(cfg, id), id.0 as TokenKind)).collect();
    let lexed = text.trim_start_matches('\u{feff}').split_whitespace().map(|word| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        let kind = kinds.get(word).copied().ok_or(format_args!("for an `extern` lexer, write the names of its tokens"));
        (kind, start..start + word.len())
    });
    External::collect((text.as_bytes(), Encoding::Utf8), lexed, |&kind: &TokenKind| kind).0
}
