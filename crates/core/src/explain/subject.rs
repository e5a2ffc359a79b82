//! What is to be explained.

use grammar_cfg::Cfg;
use grammar_lexer::Lexer;
use grammar_notation::{Class, Engine, Grammar};

/// A grammar that was refused.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    /// As written. Fixes are tried on copies of it.
    pub grammar: &'a Grammar,
    /// The productions that have the conflicts.
    pub cfg: &'a Cfg,
    /// For the text of tokens. Without it, examples show their names.
    pub lexer: Option<&'a Lexer>,
    /// What refused it.
    pub demand: Demand,
}

/// What a grammar has to fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Demand {
    /// Either `descent` or `lr`.
    Any,
    /// Its `#![engine]`.
    Engine(Engine),
    /// One of its `#![class]` lines.
    Class(Class),
}

impl Demand {
    /// What the `#![engine]` line of `grammar` asks for, or its absence.
    pub(crate) fn of_engine(grammar: &Grammar) -> Self {
        grammar.options.engine.map_or(Demand::Any, |(engine, _)| Demand::Engine(engine))
    }
}
