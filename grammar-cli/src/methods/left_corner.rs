//! The general bottom-up search, by Rosenkrantz and Lewis's left corners: a production is chosen once its first
//! symbol has been found, and the rest of it is then predicted.

use super::facts::Facts;
use super::search::{Goal, Move, Strategy, search};
use super::{Forest, Parser, Run, Stop};
use crate::names::{Names, spaced};
use crate::table::{Table, row};
use grammar_core::cfg::{Cfg, IndexVec, ProductionId, RuleId, Symbol, TokenId};
use grammar_interpreter::Order;
use std::collections::{BTreeMap, BTreeSet};

pub struct LeftCorner {
    facts: Facts,
    /// For each rule, the rules that can stand at its left edge, itself among them.
    corners: IndexVec<RuleId, BTreeSet<RuleId>>,
    /// The productions by their first symbol.
    starting_with: BTreeMap<Option<Symbol>, Vec<ProductionId>>,
}

/// For each rule, the rules that its productions start with, directly or not, and itself.
pub fn corners(cfg: &Cfg) -> IndexVec<RuleId, BTreeSet<RuleId>> {
    let corners_of = |rule| {
        let (mut found, mut pending) = (BTreeSet::from([rule]), vec![rule]);
        while let Some(rule) = pending.pop() {
            for (_, production) in cfg.productions_of(rule) {
                if let Some(&Symbol::Rule(first)) = production.symbols.first()
                    && found.insert(first)
                {
                    pending.push(first);
                }
            }
        }
        found
    };
    cfg.rules.ids().map(corners_of).collect()
}

impl LeftCorner {
    pub fn new(facts: Facts) -> LeftCorner {
        let cfg = &facts.names.cfg;
        let mut starting_with = BTreeMap::<_, Vec<_>>::new();
        for production in cfg.live_productions() {
            starting_with.entry(cfg.productions[production].symbols.first().copied()).or_default().push(production);
        }
        LeftCorner { corners: corners(cfg), starting_with, facts }
    }

    /// The moves that choose a production at the left edge of `goal` that starts with `first`, or is empty.
    fn announcements(&self, first: Option<Symbol>, goal: RuleId) -> impl Iterator<Item = Move> {
        self.starting_with.get(&first).into_iter().flatten().filter_map(move |&id| {
            let production = &self.facts.names.cfg.productions[id];
            self.corners[goal].contains(&production.rule).then(|| {
                let mut pushes = vec![Goal::Grow(Symbol::Rule(production.rule), goal), Goal::Reduce(id)];
                pushes.extend(production.symbols.iter().skip(1).rev().map(|&symbol| Goal::Find(symbol)));
                Move { verb: "announce", production: Some(id), records: false, consumes: false, pushes }
            })
        })
    }
}

impl Parser for LeftCorner {
    fn names(&self) -> &Names {
        &self.facts.names
    }

    fn parse(&self, run: &mut Run) -> Result<Forest, Stop> {
        search(self, run)
    }

    fn table(&self) -> Table {
        let Facts { names, sets, .. } = &self.facts;
        let rules = names.live_rules().into_iter().map(|rule| {
            let corners = spaced(self.corners[rule].iter().map(|&corner| names.rule(corner)));
            row(names.rule(rule), [corners, names.set(&sets.first[rule])])
        });
        let productions = self.starting_with.iter().flat_map(|(first, productions)| {
            productions.iter().map(|&production| row(names.sequence(first.as_slice()), [names.numbered(production)]))
        });
        Table::default()
            .section("Left corners", std::iter::once(row("Goal", ["Rules", "Tokens"])).chain(rules))
            .section("What to announce", std::iter::once(row("Found", ["Production"])).chain(productions))
    }
}

impl Strategy for LeftCorner {
    const ORDER: Order = Order::Right;

    fn facts(&self) -> &Facts {
        &self.facts
    }

    fn moves(&self, top: Goal, next: TokenId) -> Vec<Move> {
        match top {
            Goal::Find(Symbol::Token(_)) => Vec::new(),
            Goal::Find(Symbol::Rule(goal)) => {
                let pushes = vec![Goal::Grow(Symbol::Token(next), goal)];
                let shift = Move { verb: "shift", consumes: true, pushes, ..Move::default() };
                let shift = self.facts.sets.first[goal].contains(next).then_some(shift);
                shift.into_iter().chain(self.announcements(None, goal)).collect()
            }
            Goal::Grow(found, goal) => {
                let attach = (found == Symbol::Rule(goal)).then(|| Move { verb: "attach", ..Move::default() });
                attach.into_iter().chain(self.announcements(Some(found), goal)).collect()
            }
            Goal::Reduce(id) => vec![Move { verb: "reduce", production: Some(id), records: true, ..Move::default() }],
        }
    }
}
