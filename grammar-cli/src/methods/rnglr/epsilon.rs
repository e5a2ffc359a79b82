//! The ε-SPPFs: the trees in which a rule derives nothing.
//!
//! They belong to no place in the input, so each is built once. The papers have one for each rule. Once a conflict
//! is resolved, the trees that are allowed depend on the state and on the next token, so there is one for each of those.

use super::sppf::{Family, Kind, Sppf};
use super::table::RightNulled;
use crate::methods::forest::NodeId;
use grammar_core::cfg::{Cfg, ProductionId, RuleId, Sets, Symbol, TokenId};
use grammar_core::lr::StateId;
use std::collections::HashMap;

/// The state in which an empty rule starts and the token after it, if they matter.
pub type Context = Option<(StateId, TokenId)>;

/// The ε-SPPFs that have been asked for.
pub struct Epsilon<'e> {
    cfg: &'e Cfg,
    table: &'e RightNulled,
    sets: Sets,
    roots: HashMap<(RuleId, Context), NodeId>,
    /// The roots that have yet to get their families.
    unfinished: Vec<(RuleId, Context, NodeId)>,
}

impl<'e> Epsilon<'e> {
    /// None is built yet.
    pub fn new(cfg: &'e Cfg, table: &'e RightNulled) -> Self {
        Epsilon { cfg, table, sets: Sets::new(cfg), roots: HashMap::new(), unfinished: Vec::new() }
    }

    /// The ε-SPPF of each of `symbols`, which the table must allow to be empty in `context`.
    pub fn of(&mut self, sppf: &mut Sppf, symbols: &[Symbol], context: Context) -> Vec<NodeId> {
        let roots = self.roots(sppf, symbols, context);
        while let Some((rule, context, node)) = self.unfinished.pop() {
            for production in self.empty_productions(rule, context) {
                let children = self.roots(sppf, &self.cfg.productions[production].symbols, context);
                sppf.add_family(node, Family { production, children });
            }
        }
        roots
    }

    fn roots(&mut self, sppf: &mut Sppf, symbols: &[Symbol], mut context: Context) -> Vec<NodeId> {
        let mut roots = Vec::new();
        for rule in symbols.iter().map(|symbol| symbol.rule().expect("a token is never empty")) {
            roots.push(*self.roots.entry((rule, context)).or_insert_with(|| {
                let node = sppf.add_node(Kind::Rule);
                self.unfinished.push((rule, context, node));
                node
            }));
            context = context.map(|(state, token)| (self.table.goto(state, rule), token));
        }
        roots
    }

    fn empty_productions(&self, rule: RuleId, context: Context) -> Vec<ProductionId> {
        let Some((state, token)) = context else {
            let nullable = self.cfg.productions_of(rule).filter(|(_, it)| self.sets.nullable_of(&it.symbols));
            return nullable.map(|(id, _)| id).collect();
        };
        let nulled = self.table.reduced(state, token).filter(|item| item.dot == 0).map(|item| item.production);
        nulled.filter(|&production| self.cfg.productions[production].rule == rule).collect()
    }
}
