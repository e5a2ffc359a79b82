//! The general top-down search: every alternative of the leftmost rule is tried at once.

use super::facts::Facts;
use super::search::{Goal, Move, Strategy, search};
use super::{Forest, Parser, Run, Stop, prediction};
use crate::names::Names;
use crate::table::Table;
use grammar_core::cfg::{Production, Symbol, TokenId};
use grammar_interpreter::Order;

pub struct TopDown(pub Facts);

impl Parser for TopDown {
    fn names(&self) -> &Names {
        &self.0.names
    }

    fn parse(&self, run: &mut Run) -> Result<Forest, Stop> {
        search(self, run)
    }

    fn table(&self) -> Table {
        prediction::table(&self.0.names, &self.0.sets)
    }
}

impl Strategy for TopDown {
    const ORDER: Order = Order::Left;

    fn facts(&self) -> &Facts {
        &self.0
    }

    fn moves(&self, top: Goal, _: TokenId) -> Vec<Move> {
        let Goal::Find(Symbol::Rule(rule)) = top else { return Vec::new() };
        let predict = |(id, production): (_, &Production)| {
            let pushes = production.symbols.iter().rev().copied().map(Goal::Find).collect();
            Move { verb: "predict", production: Some(id), records: true, consumes: false, pushes }
        };
        self.0.names.cfg.productions_of(rule).map(predict).collect()
    }
}
