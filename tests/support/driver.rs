//! The drivers, on tables built from the text of a grammar while the test runs.

use grammar_core::cfg::{self, Cfg, ProductionId, Symbol, TokenId};
use grammar_core::notation::Engine;
use grammar_core::{Choice, Compiled, TableBytes, lexer, lr};
use grammar_drivers::{Error, Event, Halt, Input, Scanner, Tables, Tree, parse_deferred, recover, tree};

/// A parser for the first entry of a grammar. It leaks its tables, as generated code has static ones.
pub struct Driver {
    /// With what conflicts needed inlined.
    pub cfg: Cfg,
    pub automaton: lr::Automaton,
    pub tables: Tables<'static>,
    /// The names of the variants of `Kind`, which stand for them in trees.
    pub kinds: Vec<&'static str>,
}

impl Driver {
    /// The grammar must have no mistake, but may have conflicts.
    pub fn new(grammar: &str) -> Self {
        Self::try_new(grammar).unwrap_or_else(|error| panic!("{error}\nin\n{grammar}"))
    }

    pub fn try_new(grammar: &str) -> Result<Self, String> {
        let lowered = grammar_core::lower_text(grammar).map_err(|errors| errors[0].to_string())?;
        let lexer = lexer::build(&lowered.cfg).map_err(|errors| errors[0].to_string())?;
        let (cfg, automaton) = lr::build_inlining(lowered.cfg).map_err(|error| error.to_string())?;
        let (engine, values) = (Engine::Glr, lowered.values);
        let choice = Choice { engine, cfg, values, automaton, program: None, refusal: None, is_deferred: false };
        let compiled = Compiled { choice, lexer };
        let (TableBytes { lexer, lr, grammar }, Choice { cfg, automaton, .. }) = (compiled.tables(), compiled.choice);
        let tables = Tables::new(lexer.leak(), lr.leak(), grammar.leak());
        let kinds = cfg.kinds.iter().map(|kind| &*kind.clone().leak()).collect();
        Ok(Self { cfg, automaton, tables, kinds })
    }

    /// One derivation of `text` in base productions, children first.
    pub fn derive(&self, text: &str) -> Result<Vec<cfg::Step>, Error> {
        let mut steps = Vec::new();
        parse_deferred(&self.tables, Input::text(text.as_bytes()), 0, |step| {
            steps.push(match step {
                Event::Shift { token, .. } => cfg::Step::Symbol(Symbol::Token(TokenId(token.kind.into()))),
                Event::Reduce { production, .. } => cfg::Step::Reduce(ProductionId(production.0)),
            });
            Ok(())
        })?;
        Ok(steps)
    }

    /// The error of a text that must have one.
    pub fn error(&self, text: &str) -> Error {
        self.derive(text).err().unwrap_or_else(|| panic!("{text:?} parses"))
    }

    /// The texts of the tokens that actions would see, with a space between, and the errors.
    pub fn recover(&self, text: &str) -> (Option<String>, Vec<Error>) {
        let mut texts = Vec::new();
        let listener = |step| -> Result<(), Halt<_>> {
            if let Event::Shift { token, sample } = step {
                texts.push(sample.unwrap_or_else(|| &text[token.span()]));
            }
            Ok(())
        };
        let (has_finished, errors) = recover(&self.tables, Input::text(text.as_bytes()), 0, &mut { listener });
        (has_finished.then(|| texts.join(" ")), errors)
    }

    pub fn tree<'a>(&'a self, text: &'a str) -> Tree<'a, &'static str> {
        tree(&self.tables, Scanner::new(&self.tables, Input::text(text.as_bytes()), 0), &self.kinds).of(text)
    }
}
