//! Runs a compiled grammar on the runtime's own drivers, which are those of the macro's parsers.

use crate::derivation::Derivation;
use grammar_core::cfg::{Cfg, ProductionId, Step, Symbol, TokenId, TokenSource};
use grammar_core::notation::{Engine, Options};
use grammar_core::{Compiled, TableBlobs};
use grammar_runtime::__private::{
    self as runtime, END, External, Fault, INVALID, Input, Lexeme, TableLexer, Tables, glr,
};
use grammar_runtime::Error;
use std::collections::HashMap;
use std::ops::Range;

/// One entry of a compiled grammar.
pub struct Driver {
    /// The grammar.
    pub compiled: Compiled,
    /// The position of the entry.
    pub entry: usize,
    blobs: TableBlobs,
    max_forest: usize,
    max_depth: Option<usize>,
}

/// A text, split into tokens.
pub struct Sentence<'t> {
    /// The text.
    pub text: &'t str,
    /// Its tokens and its invalid stretches, without skipped text and without the end.
    pub lexemes: Vec<Lexeme>,
    /// Whether it ends inside a mode that was pushed.
    pub is_open: bool,
    external: Option<External>,
}

impl Driver {
    /// Packs the tables.
    pub fn new(compiled: Compiled, options: &Options, entry: usize) -> Driver {
        let max_forest = options.max_forest.unwrap_or(glr::MAX_FOREST);
        Driver { blobs: compiled.tables(), compiled, entry, max_forest, max_depth: options.max_depth }
    }

    /// The productions that derivations refer to.
    pub fn cfg(&self) -> &Cfg {
        &self.compiled.choice.cfg
    }

    /// Splits `text`. With an `extern` lexer, which is Rust, its words are the names or literals of tokens.
    pub fn lex<'t>(&self, text: &'t str) -> Sentence<'t> {
        if self.cfg().is_extern() {
            let external = words(self.cfg(), text);
            return Sentence { text, lexemes: external.lexemes.clone(), is_open: false, external: Some(external) };
        }
        let mut lexer = TableLexer::new(self.tables().lexer, text);
        let lexemes = std::iter::from_fn(|| Some(lexer.next()).filter(|lexeme| lexeme.kind != END));
        let lexemes =
            lexemes.filter(|lexeme| token_of(lexeme).is_none_or(|it| !self.cfg().tokens[it].is_skipped())).collect();
        Sentence { text, lexemes, is_open: lexer.open_mode().is_some(), external: None }
    }

    /// The one tree of `sentence`, or the error that the macro's `parse_*` gives.
    pub fn parse(&self, sentence: &Sentence) -> Result<Derivation, Error> {
        let (tables, mut steps) = (self.tables(), Vec::new());
        if self.compiled.choice.engine == Engine::Glr {
            glr::parse(&tables, sentence.input(), self.entry, self.max_forest, record(&mut steps))?;
        } else {
            runtime::derive(&tables, sentence.input(), self.entry, record(&mut steps))?;
        }
        let derivation = Derivation(steps);
        self.check_depth(sentence, self.cfg(), &derivation)?;
        Ok(derivation)
    }

    /// Fails if `derivation`, whose productions are those of `cfg`, is higher than `#![max_depth]`.
    pub fn check_depth(&self, sentence: &Sentence, cfg: &Cfg, derivation: &Derivation) -> Result<(), Error> {
        match self.max_depth.filter(|&limit| derivation.height(cfg) > limit) {
            Some(limit) => Err(runtime::explain(&self.tables(), sentence.input(), self.entry, Fault::TooHigh(limit))),
            None => Ok(()),
        }
    }

    /// How many trees `sentence` has, or `None` if that is infinite or beyond `u128`.
    pub fn count(&self, sentence: &Sentence) -> Result<Option<u128>, Error> {
        Ok(glr::forest::<()>(&self.tables(), sentence.input(), self.entry, self.max_forest, &[])?.count())
    }

    /// Lends `consume` the trees of `sentence`, which are made as they are asked for.
    pub fn with_trees<T>(
        &self,
        sentence: &Sentence,
        consume: impl FnOnce(&mut dyn Iterator<Item = Derivation>) -> T,
    ) -> T {
        let tables = self.tables();
        let mut trees = glr::Values::<()>::new(&tables, sentence.input(), self.entry, self.max_forest);
        consume(&mut std::iter::from_fn(|| {
            let mut steps = Vec::new();
            trees.run(record(&mut steps))?.ok()?;
            Some(Derivation(steps))
        }))
    }

    fn tables(&self) -> Tables<'_> {
        Tables::new(&self.blobs.lexer, &self.blobs.lr, &self.blobs.info)
    }
}

impl<'t> Sentence<'t> {
    /// Its tokens, unless the lexer has found a fault.
    pub fn tokens(&self) -> Option<Vec<TokenId>> {
        if self.is_open { None } else { self.lexemes.iter().map(token_of).collect() }
    }

    /// The bytes of each token.
    pub fn spans(&self) -> Vec<Range<usize>> {
        self.lexemes.iter().map(|lexeme| lexeme.start..lexeme.end).collect()
    }

    /// The text of each token.
    pub fn texts(&self) -> Vec<&'t str> {
        self.lexemes.iter().map(|lexeme| &self.text[lexeme.start..lexeme.end]).collect()
    }

    fn input(&self) -> Input<'t, '_> {
        self.external.as_ref().map_or(Input::text(self.text), |external| Input::external(self.text, external))
    }
}

/// The token of a lexeme, unless it is invalid text.
pub fn token_of(lexeme: &Lexeme) -> Option<TokenId> {
    (lexeme.kind != INVALID).then(|| TokenId(lexeme.kind.into()))
}

/// The word that stands for a token of an `extern` lexer.
pub fn extern_word(cfg: &Cfg, token: TokenId) -> &str {
    let token = &cfg.tokens[token];
    token
        .literal
        .as_ref()
        .filter(|text| !text.is_empty() && !text.contains(char::is_whitespace))
        .unwrap_or(&token.written)
}

fn words(cfg: &Cfg, text: &str) -> External {
    let tokens = cfg.tokens.entries().filter(|(_, token)| matches!(token.source, TokenSource::Extern(_)));
    let kinds: HashMap<_, _> = tokens.map(|(id, _)| (extern_word(cfg, id), id.0 as runtime::TokenKind)).collect();
    let lexed = text.trim_start_matches('\u{feff}').split_whitespace().map(|word| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        let kind = kinds.get(word).copied().ok_or(format_args!("for an `extern` lexer, write the names of its tokens"));
        (kind, start..start + word.len())
    });
    External::collect(text, lexed, |&kind: &runtime::TokenKind| kind).0
}

/// A machine that only writes down its steps.
fn record<E>(steps: &mut Vec<Step>) -> impl FnMut(runtime::Step) -> Result<(), Fault<E>> {
    move |step| {
        steps.push(match step {
            runtime::Step::Shift { lexeme, .. } => Step::Symbol(Symbol::Token(TokenId(lexeme.kind.into()))),
            runtime::Step::Reduce { production, .. } => Step::Reduce(ProductionId(production)),
        });
        Ok(())
    }
}
