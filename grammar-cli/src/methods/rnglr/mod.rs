//! Right-nulled GLR parsing: RNGLR (Scott and Johnstone, 2006) and its binary form BRNGLR (Scott, Johnstone and
//! Economopoulos, 2007).
//!
//! In Tomita's graph of stacks, an empty rule adds an edge between two tops, which opens new paths for reductions
//! that have been made already. A right-nulled table reduces `A → α • β` as soon as `α` is on the stack, if `β` can be
//! empty. No reduction then has to start along such an edge, so each follows its paths once.

mod epsilon;
mod graph;
mod sppf;
mod stacks;
mod table;

use super::lr_layout::{Layout, reduction_text};
use super::{Algorithm, Forest, Run, Stop};
use crate::names::Names;
use crate::table::{Graph, Table};
use grammar_core::cfg::Cfg;
use grammar_core::lr::Automaton;
use itertools::Itertools;
pub use stacks::Stride;
use table::RightNulled;

/// Either method, for one grammar.
pub struct Rnglr {
    table: RightNulled,
    stride: Stride,
}

impl Rnglr {
    /// The method on `automaton`, which may have conflicts.
    pub fn new(cfg: &Cfg, automaton: Automaton, stride: Stride) -> Rnglr {
        Rnglr { table: RightNulled::new(cfg, automaton), stride }
    }

    fn layout<'l>(&'l self, names: &'l Names) -> Layout<'l> {
        Layout { names, automaton: &self.table.automaton, reductions: self.table.reductions.clone() }
    }
}

impl Algorithm for Rnglr {
    fn parse(&self, run: &mut Run) -> Result<Forest, Stop> {
        stacks::parse(&self.table, self.stride, run)
    }

    fn table(&self, names: &Names) -> Table {
        let nulled = self.table.reductions.iter().flatten().map(|&(item, _)| item);
        let nulled = nulled.filter(|item| item.next(&names.cfg).is_some()).sorted().dedup();
        let rows: Vec<_> = nulled.map(|item| vec![reduction_text(names, item), names.item(item)]).collect();
        let title = match rows.is_empty() {
            true => "There are no right-nulled reductions",
            false => "Right-nulled reductions: each pops what is before its dot, and takes the rest as empty",
        };
        self.layout(names).table().section(title, rows)
    }

    fn graph(&self, names: &Names) -> Option<Graph> {
        Some(self.layout(names).graph())
    }
}
