//! What every method can do.

use super::forest::Forest;
use super::run::{Run, Stop};
use crate::names::Names;
use crate::table::{Graph, Table};

/// A method, made ready for one entry of one grammar.
pub trait Parser {
    /// The grammar that it runs on, whose productions its trees are made of.
    fn names(&self) -> &Names;
    /// The trees of the input.
    fn parse(&self, run: &mut Run) -> Result<Forest, Stop>;
    /// Its tables.
    fn table(&self) -> Table;
    /// Its automaton, if it has one.
    fn graph(&self) -> Option<Graph> {
        None
    }
}
