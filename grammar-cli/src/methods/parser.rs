//! What every method can do.

use super::forest::Forest;
use super::run::{Run, Stop};
use crate::names::Names;
use crate::table::{Graph, Table};
use grammar_core::cfg::Cfg;

/// A method, made ready for one grammar.
pub struct Parser {
    /// The grammar that it runs on, whose productions its trees are made of.
    pub names: Names,
    pub algorithm: Box<dyn Algorithm>,
}

/// What sets one method apart from the others.
pub trait Algorithm {
    /// The trees of the input.
    fn parse(&self, run: &mut Run) -> Result<Forest, Stop>;
    /// Its tables.
    fn table(&self, names: &Names) -> Table;
    /// Its automaton, if it has one.
    fn graph(&self, _: &Names) -> Option<Graph> {
        None
    }
}

impl Parser {
    pub fn new(cfg: Cfg, algorithm: impl Algorithm + 'static) -> Parser {
        Parser { names: Names::new(cfg), algorithm: Box::new(algorithm) }
    }
}
