//! The general bottom-up search, by Rosenkrantz and Lewis's left corners: a production is chosen once its first
//! symbol has been found, and the rest of it is then predicted.

use super::search::{Goal, Move, search};
use super::{Algorithm, Forest, Run, Stop};
use crate::names::Names;
use crate::table::{Table, row};
use grammar_core::cfg::{Cfg, IndexVec, ProductionId, RuleId, Sets, Symbol, TokenId, graph};
use grammar_interpreter::Order;
use itertools::{Itertools, chain};
use std::collections::HashMap;

pub struct LeftCorner {
    sets: Sets,
    corners: IndexVec<RuleId, Vec<RuleId>>,
    /// The productions by their first symbol.
    starting_with: HashMap<Option<Symbol>, Vec<ProductionId>>,
}

/// For each rule, the rules that its productions start with, directly or not, and itself. They are sorted.
pub fn corners(cfg: &Cfg) -> IndexVec<RuleId, Vec<RuleId>> {
    let mut edges = IndexVec::filled(Vec::new(), cfg.rules.len());
    for (_, production) in cfg.all_productions() {
        edges[production.rule].extend(production.symbols.first().and_then(|first| first.rule()));
    }
    let reached = cfg.rules.ids().map(|rule| graph::reachable(&edges, vec![rule]));
    reached.map(|is_reached| cfg.rules.ids().filter(|&rule| is_reached[rule]).collect()).collect()
}

impl LeftCorner {
    pub fn new(cfg: &Cfg) -> LeftCorner {
        let first = |&id: &ProductionId| cfg.productions[id].symbols.first().copied();
        let starting_with = cfg.live_productions().into_iter().into_group_map_by(first);
        LeftCorner { sets: Sets::new(cfg), corners: corners(cfg), starting_with }
    }

    /// The moves that choose a production at the left edge of `goal` that starts with `first`, or is empty.
    fn announcements(&self, cfg: &Cfg, first: Option<Symbol>, goal: RuleId) -> impl Iterator<Item = Move> {
        self.starting_with.get(&first).into_iter().flatten().filter_map(move |&id| {
            let production = &cfg.productions[id];
            self.corners[goal].binary_search(&production.rule).ok()?;
            let mut pushes = vec![Goal::Grow(Symbol::Rule(production.rule), goal), Goal::Reduce(id)];
            pushes.extend(production.symbols.iter().skip(1).rev().map(|&symbol| Goal::Find(symbol)));
            Some(Move { verb: "announce", production: Some(id), records: false, consumes: false, pushes })
        })
    }

    fn moves(&self, cfg: &Cfg, top: Goal, next: TokenId) -> Vec<Move> {
        match top {
            Goal::Find(Symbol::Token(_)) => Vec::new(),
            Goal::Find(Symbol::Rule(goal)) => {
                let pushes = vec![Goal::Grow(Symbol::Token(next), goal)];
                let shift = Move { verb: "shift", consumes: true, pushes, ..Move::default() };
                chain(self.sets.first[goal].contains(next).then_some(shift), self.announcements(cfg, None, goal))
                    .collect()
            }
            Goal::Grow(found, goal) => {
                let attach = (found == Symbol::Rule(goal)).then(|| Move { verb: "attach", ..Move::default() });
                chain(attach, self.announcements(cfg, Some(found), goal)).collect()
            }
            Goal::Reduce(id) => vec![Move { verb: "reduce", production: Some(id), records: true, ..Move::default() }],
        }
    }
}

impl Algorithm for LeftCorner {
    fn parse(&self, run: &mut Run) -> Result<Forest, Stop> {
        let cfg = &run.names.cfg;
        search(run, Order::Right, &|top, next| self.moves(cfg, top, next))
    }

    fn table(&self, names: &Names) -> Table {
        let rules = names.live_rules().into_iter().map(|rule| {
            let corners = self.corners[rule].iter().map(|&corner| names.rule(corner)).join(" ");
            row(names.rule(rule), [corners, names.set(&self.sets.first[rule])])
        });
        let productions = self.starting_with.iter().sorted().flat_map(|(first, productions)| {
            productions.iter().map(|&production| row(names.sequence(first.as_slice()), [names.numbered(production)]))
        });
        Table::default()
            .section("Left corners", chain([row("Goal", ["Rules", "Tokens"])], rules))
            .section("What to announce", chain([row("Found", ["Production"])], productions))
    }
}
