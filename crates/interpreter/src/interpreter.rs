//! The counterparts of the generated functions.

use crate::derivation::Derivation;
use crate::input::{Input, Tokens};
use grammar_core::cfg::{Cfg, KindId, ProductionId, Step, Symbol, TokenId};
use grammar_core::notation::{Engine, Options};
use grammar_core::{Compiled, TableBytes};
use grammar_drivers::{
    END, Error, Event, Halt, Prefix, Scanner, Stream, Tables, Token, TokenKind, TokenSource, Tree, diagnose,
    parse_deferred, tree,
};
use grammar_glr::{Glr, MAX_FOREST};
use std::ops::Range;

/// A compiled grammar and its tables.
pub struct Language {
    compiled: Compiled,
    tables: TableBytes,
    kinds: Vec<KindId>,
    max_forest: usize,
    max_depth: Option<usize>,
}

impl Language {
    /// Writes the tables.
    pub fn new(compiled: Compiled, options: &Options) -> Self {
        let (tables, kinds) = (compiled.tables(), compiled.choice.cfg.kinds.ids().collect());
        let (max_forest, max_depth) = (options.max_forest.unwrap_or(MAX_FOREST), options.max_depth);
        Self { compiled, tables, kinds, max_forest, max_depth }
    }

    /// A parser for the entry at this position.
    pub fn interpreter(&self, entry: usize) -> Interpreter<'_> {
        let TableBytes { lexer, lr, grammar } = &self.tables;
        Interpreter { language: self, compiled: &self.compiled, tables: Tables::new(lexer, lr, grammar), entry }
    }
}

/// A parser for one entry of a [`Language`].
pub struct Interpreter<'l> {
    language: &'l Language,
    /// The grammar.
    pub compiled: &'l Compiled,
    /// Its tables.
    pub tables: Tables<'l>,
    /// The position of the entry.
    pub entry: usize,
}

impl<'l> Interpreter<'l> {
    /// The productions that derivations refer to.
    pub fn cfg(&self) -> &'l Cfg {
        &self.compiled.choice.cfg
    }

    /// Makes a text ready to be parsed.
    pub fn input<'t>(&self, text: &'t str) -> Input<'t> {
        self.input_of_bytes(text.as_bytes())
    }

    /// The same for bytes, which must be UTF-8 unless the grammar has `#![bytes]`.
    pub fn input_of_bytes<'t>(&self, bytes: &'t [u8]) -> Input<'t> {
        Input::new(self.cfg(), bytes)
    }

    /// What the lexer makes of `input`.
    pub fn tokens(&self, input: &Input) -> Tokens {
        let mut scanner = self.scanner(input);
        let mut cursor = scanner.start();
        let tokens = std::iter::repeat_with(|| scanner.next_in_any_mode(&mut cursor));
        Tokens {
            list: tokens.take_while(|token| token.kind != END).collect(),
            is_open: scanner.open_mode(cursor).is_some(),
        }
    }

    /// The one derivation of `input`. An error is the one that `parse_*` gives.
    pub fn parse(&self, input: &Input) -> Result<Derivation, Error> {
        let mut derivation = Derivation::default();
        if self.compiled.choice.engine == Engine::Glr {
            let scanner = &mut self.scanner(input);
            self.glr(input).parse(scanner, recorder(&mut derivation))?;
        } else {
            parse_deferred(&self.tables, input.for_a_driver(), self.entry, recorder(&mut derivation))?;
        }
        self.check_depth(input, self.cfg(), &derivation)?;
        Ok(derivation)
    }

    /// A stream with no input yet, for [`next_in`](Self::next_in).
    pub fn stream(&self) -> Stream<'_> {
        let joiners = self.compiled.line_joiners(self.entry);
        Stream::new(&self.tables, self.entry, joiners.as_ref().map(|it| (&*it.bytes, it.are_paired)))
    }

    /// The next sentence of `stream`, with its text.
    pub fn next_in<'s>(&self, stream: &'s mut Stream) -> Result<Option<(Derivation, &'s [u8])>, Error> {
        let parse = |bytes: &'s [u8], prefix| {
            self.first_sentence(bytes, prefix).map(|(tree, end)| ((tree, &bytes[..end]), end))
        };
        match self.cfg().is_bytes {
            true => stream.read(|_| None, parse),
            false => stream.read(|_| None, |text: &str, prefix| parse(text.as_bytes(), prefix)),
        }
    }

    /// The sentence that `input` starts with and its end, as `prefix_*` gives them.
    pub fn prefix(&self, input: &Input) -> Result<(Derivation, usize), Error> {
        self.first_sentence(input.bytes, Prefix::new(&self.tables))
    }

    fn first_sentence(&self, bytes: &[u8], prefix: Prefix) -> Result<(Derivation, usize), Error> {
        let (mut derivation, Prefix { tables, .. }, entry) = (Derivation::default(), prefix, self.entry);
        let (input, end) = prefix.measure(grammar_drivers::Input::text(bytes), entry)?;
        if self.compiled.choice.engine == Engine::Glr {
            Glr { tables, input, entry, limit: self.language.max_forest }.parse_extent(recorder(&mut derivation))?;
        } else {
            parse_deferred(tables, input, entry, recorder(&mut derivation))?;
        }
        match self.exceeded_depth(self.cfg(), &derivation) {
            Some(limit) => Err(diagnose(tables, input, entry, Halt::TooHigh(limit))),
            None => Ok((derivation, end)),
        }
    }

    /// The bytes of `text` that are the value of `token`.
    pub(crate) fn value_span(&self, text: &[u8], Token { kind, start, end }: Token) -> Range<usize> {
        let lexed = self.cfg().untested(TokenId(kind.into()));
        let is_counted = self.cfg().is_counted(lexed);
        (if is_counted { self.tables.lexer.value_start(text, lexed.0 as TokenKind, start, end) } else { start })..end
    }

    /// The lossless tree of `input`, with every error and its repair, as `tree_*` gives it.
    pub fn tree<'t>(&'t self, input: &Input<'t>) -> Tree<'t, KindId, [u8]> {
        tree(&self.tables, self.scanner(input), &self.language.kinds)
    }

    /// Holds `derivation`, whose productions are those of `cfg`, to `#![max_depth]`.
    pub fn check_depth(&self, input: &Input, cfg: &Cfg, derivation: &Derivation) -> Result<(), Error> {
        match self.exceeded_depth(cfg, derivation) {
            Some(limit) => Err(diagnose(&self.tables, input.for_a_driver(), self.entry, Halt::TooHigh(limit))),
            None => Ok(()),
        }
    }

    /// How many derivations `input` has, or `None` if that is infinite or beyond `u128`.
    ///
    /// # Errors
    /// The one that `forest_*` gives.
    pub fn count(&self, input: &Input) -> Result<Option<u128>, Error> {
        Ok(self.glr(input).forest(input.bytes, &self.language.kinds)?.count())
    }

    /// The derivations of `input`, each made when it is asked for. There are none if [`count`](Self::count) fails.
    pub fn derivations<'t>(&'t self, input: &Input<'t>) -> impl Iterator<Item = Derivation> + use<'t> {
        let mut trees = self.glr(input).each_tree::<()>();
        std::iter::from_fn(move || {
            let mut derivation = Derivation::default();
            trees.tell(recorder(&mut derivation))?.ok()?;
            Some(derivation)
        })
    }

    fn exceeded_depth(&self, cfg: &Cfg, derivation: &Derivation) -> Option<usize> {
        self.language.max_depth.filter(|&limit| derivation.height(cfg) > limit)
    }

    fn scanner<'t: 'x, 'x>(&'t self, input: &'x Input<'t>) -> Scanner<'t, 'x> {
        Scanner::new(&self.tables, input.for_a_driver(), self.entry)
    }

    fn glr<'t, 'x>(&'t self, input: &'x Input<'t>) -> Glr<'t, 'x> {
        Glr { tables: &self.tables, input: input.for_a_driver(), entry: self.entry, limit: self.language.max_forest }
    }
}

/// A listener that only writes down what it is told.
fn recorder<E>(derivation: &mut Derivation) -> impl FnMut(Event) -> Result<(), Halt<E>> {
    move |event| {
        derivation.steps.push(match event {
            Event::Shift { token, .. } => {
                derivation.tokens.push(token);
                Step::Symbol(Symbol::Token(TokenId(token.kind.into())))
            }
            Event::Reduce { production, .. } => Step::Reduce(ProductionId(production.0)),
        });
        Ok(())
    }
}
