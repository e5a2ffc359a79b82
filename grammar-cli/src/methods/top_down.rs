//! The general top-down search: every alternative of the leftmost rule is tried at once.

use super::search::{Goal, Move, search};
use super::{Algorithm, Forest, Run, Stop, prediction};
use crate::names::Names;
use crate::table::Table;
use grammar_core::cfg::{Production, Symbol};
use grammar_interpreter::Order;

pub struct TopDown;

impl Algorithm for TopDown {
    fn parse(&self, run: &mut Run) -> Result<Forest, Stop> {
        let cfg = &run.names.cfg;
        let predict = |(id, production): (_, &Production)| {
            let pushes = production.symbols.iter().rev().copied().map(Goal::Find).collect();
            Move { verb: "predict", production: Some(id), records: true, consumes: false, pushes }
        };
        search(run, Order::Left, &|top, _| match top {
            Goal::Find(Symbol::Rule(rule)) => cfg.productions_of(rule).map(predict).collect(),
            _ => Vec::new(),
        })
    }

    fn table(&self, names: &Names) -> Table {
        prediction::table(names)
    }
}
