//! Patterns -> one DFA, with a start state for each mode.
//!
//! Characters are first folded into the few classes that the patterns tell apart, so a Unicode class costs no more
//! than an ASCII one. Each regular expression is made deterministic alone, which is what lets a lazy one stay lazy.
//! Their product is minimised, and the literals are laid over it as a trie.
//!
//! **Unstable.** This crate serves the `grammar!` macro and the `grammar` tool, and changes with them.

mod alphabet;
mod check;
mod dfa;
mod first_bytes;
mod group;
mod literals;
mod minimise;
mod pattern;
mod product;
mod regex;
pub mod scanner;
pub mod tables;
mod witness;

pub use alphabet::{Alphabet, ClassId};
pub use dfa::{Dfa, DfaState};

use grammar_cfg::cfg::{Cfg, ModeId, TokenId};
use grammar_cfg::diagnostic::Diagnostic;
use grammar_cfg::index::{Id, IndexVec};
use pattern::Lexable;

/// Builds the lexer of `cfg`, or gives every independent mistake in its tokens.
pub fn build(cfg: &Cfg) -> Result<Lexer, Vec<Diagnostic>> {
    let mut lexer = Lexer {
        keeps_bom: cfg.keep_bom,
        skip_first_line: cfg.skip_first_line.clone(),
        mode_count: cfg.modes.len(),
        ..Lexer::default()
    };
    if cfg.is_extern() {
        return Ok(lexer);
    }
    let mut diagnostics = Vec::new();
    (lexer.alphabet, lexer.tokens) = pattern::read_all(cfg, &mut diagnostics);
    if let Err(TooLarge) = lexer.determinise() {
        diagnostics.push(check::too_large(&lexer));
        return Err(diagnostics);
    }
    lexer.samples = check::check(cfg, &lexer, &mut diagnostics);
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Err(diagnostics);
    }
    lexer.dfa.drop_losers(&lexer.tokens);
    lexer.candidates = lexer.dfa.candidates(&lexer.tokens);
    lexer.first_bytes = first_bytes::of_simple_tokens(&lexer);
    lexer.warnings = diagnostics;
    Ok(lexer)
}

/// A grammar's lexer. That of an `extern` grammar is empty.
#[derive(Clone, Debug, Default)]
pub struct Lexer {
    /// The classes of characters that the DFA reads.
    pub alphabet: Alphabet,
    /// The DFA of every token. Its start states are those of the modes, then one for each nested opener alone.
    pub dfa: Dfa,
    /// What is odd about the tokens, but does not stop the build.
    pub warnings: Vec<Diagnostic>,
    tokens: Lexables,
    /// The DFA of the regular expressions alone.
    patterns: Dfa,
    samples: IndexVec<TokenId, Option<String>>,
    /// For each state, the tokens that more text could make of it.
    candidates: IndexVec<DfaState, Vec<TokenId>>,
    first_bytes: IndexVec<TokenId, Vec<u8>>,
    mode_count: usize,
    keeps_bom: bool,
    skip_first_line: Option<String>,
}

/// What the lexer matches for each token. It has nothing for the end of input, `@error` or a bad pattern.
pub(crate) type Lexables = IndexVec<TokenId, Option<Lexable>>;

/// A budget ran out.
pub(crate) struct TooLarge;

impl Lexer {
    /// A shortest text that lexes as `token`, and among those one that is easy to read.
    pub fn sample(&self, token: TokenId) -> Option<&str> {
        self.samples.get(token.index())?.as_deref()
    }

    /// The bytes that `token` can start with, if it is *simple*: no other token or skip starts with any of them, so
    /// a parser can choose it by one byte. With modes, no token is simple.
    pub fn first_bytes(&self, token: TokenId) -> Option<&[u8]> {
        self.first_bytes.get(token.index()).map(Vec::as_slice).filter(|bytes| !bytes.is_empty())
    }

    /// The state of [`dfa`](Self::dfa) in which each token of `mode` starts.
    pub fn start(&self, mode: ModeId) -> DfaState {
        self.dfa.starts[mode.index()]
    }

    /// The token that ends in `state` when a character of the class `next` follows. `None` is the end of input.
    pub fn winner(&self, state: DfaState, next: Option<ClassId>) -> Option<TokenId> {
        self.dfa.accepts[state].iter().copied().find(|&token| self.token(token).allows(next))
    }

    /// What must follow `opener` to finish `token`, if that has `#[until]`.
    pub fn closer(&self, token: TokenId, opener: &str) -> Option<String> {
        let lexable = self.tokens.get(token.index())?.as_ref()?;
        let closer = &lexable.pattern.until.as_ref()?.closer;
        Some(lexable.group.as_ref().map_or_else(|| closer.clone(), |group| closer.replace("$1", group.text_in(opener))))
    }

    /// Whether what a text lexes as depends on the tokens before it, as it does with modes.
    pub fn is_stateful(&self) -> bool {
        self.mode_count > 1 || self.lexables().any(|(_, token)| token.pattern.switch.is_some())
    }

    fn determinise(&mut self) -> Result<(), TooLarge> {
        let mut starts = vec![Vec::new(); self.mode_count];
        self.lexables().for_each(|(id, token)| starts[token.pattern.mode.index()].push(id));
        starts.extend(self.nested_openers().map(|id| vec![id]));
        self.patterns = minimise::minimise(product::product(self, &starts)?);
        self.dfa = literals::overlay(self, &starts)?;
        Ok(())
    }

    fn token(&self, id: TokenId) -> &Lexable {
        self.tokens[id].as_ref().expect("only lexable tokens are in a DFA")
    }

    /// The token that `state` accepts, if that has no guard and no closer.
    fn plain_token(&self, state: DfaState) -> Option<TokenId> {
        self.dfa.accepts[state].first().copied().filter(|&token| self.token(token).is_plain())
    }

    fn lexables(&self) -> impl Iterator<Item = (TokenId, &Lexable)> {
        self.tokens.entries().filter_map(|(id, token)| Some((id, token.as_ref()?)))
    }

    fn nested_openers(&self) -> impl Iterator<Item = TokenId> {
        self.lexables().filter(|(_, token)| token.pattern.until.as_ref().is_some_and(|u| u.nested)).map(|(id, _)| id)
    }
}
