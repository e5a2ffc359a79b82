//! Gives rules to the phrases that the operator methods find.
//!
//! Those methods see only tokens, and never reduce a production that is a single rule. So an operand here is every
//! rule that its phrase can be, and a phrase that no production fits is an error.

use super::forest::{Forest, NodeId, Nodes, Way};
use crate::names::Names;
use grammar_core::cfg::{Cfg, ProductionId, RuleId, Symbol, TokenId};
use grammar_interpreter::Order;
use itertools::Itertools;
use std::collections::HashMap;

/// A right side with its rules left blank.
pub type Skeleton = Vec<Option<TokenId>>;

/// A phrase that has been reduced.
pub struct Operand {
    /// The productions that fit it.
    productions: Vec<ProductionId>,
    /// The rules that it can be, each with its trees.
    rules: Vec<(RuleId, NodeId)>,
}

/// The phrases of one input, in an operator grammar with no cycle.
pub struct Phrases<'g> {
    cfg: &'g Cfg,
    by_skeleton: HashMap<Skeleton, Vec<ProductionId>>,
    /// For each rule, the productions that are only that rule.
    chains: HashMap<Symbol, Vec<ProductionId>>,
    nodes: Nodes,
}

pub fn skeleton(symbols: &[Symbol]) -> Skeleton {
    symbols.iter().map(|symbol| symbol.token()).collect()
}

impl<'g> Phrases<'g> {
    pub fn new(cfg: &'g Cfg) -> Self {
        let symbols = |&id: &ProductionId| &cfg.productions[id].symbols;
        let by_skeleton = cfg.live_productions().into_iter().into_group_map_by(|id| skeleton(symbols(id)));
        let chains = by_skeleton.get(&vec![None]).into_iter().flatten().copied().into_group_map_by(|id| symbols(id)[0]);
        Phrases { cfg, by_skeleton, chains, nodes: Nodes::default() }
    }

    /// The trees of `whole` as the whole input, if it can be the rule `root`.
    pub fn into_forest(self, whole: Option<Operand>, root: RuleId) -> Option<Forest> {
        Some(Forest::new(self.nodes, whole?.as_rule(root)?, Order::Right))
    }

    /// Reduces the phrase whose blanks are filled by `operands`, if some production fits it.
    pub fn reduce(&mut self, phrase: &Skeleton, operands: &[Operand]) -> Option<Operand> {
        let (cfg, nodes) = (self.cfg, &mut self.nodes);
        let mut result = Operand { productions: Vec::new(), rules: Vec::new() };
        for &id in self.by_skeleton.get(phrase)? {
            let production = &cfg.productions[id];
            let children: Option<Vec<_>> =
                production.rules().zip(operands).map(|(rule, it)| it.as_rule(rule)).collect();
            let Some(children) = children else { continue };
            let join = |left, right| nodes.push(vec![Way { parts: [Some(left), Some(right)], production: None }]);
            let parts = [children.into_iter().reduce(join), None];
            result.add(production.rule, Way { parts, production: Some(id) }, nodes);
            result.productions.push(id);
        }
        let mut done = 0;
        while let Some(&(rule, node)) = result.rules.get(done) {
            done += 1;
            for &chain in self.chains.get(&Symbol::Rule(rule)).into_iter().flatten() {
                result.add(cfg.productions[chain].rule, Way::after(node, Some(chain)), nodes);
            }
        }
        (!result.rules.is_empty()).then_some(result)
    }
}

impl Operand {
    /// Its trees as `rule`, if it can be one.
    fn as_rule(&self, rule: RuleId) -> Option<NodeId> {
        self.rules.iter().find(|(own, _)| *own == rule).map(|&(_, node)| node)
    }

    /// Its name on a stack in a trace.
    pub fn name<'n>(&self, names: &'n Names) -> &'n str {
        names.rule(self.rules[0].0)
    }

    /// The action that made it, in a trace.
    pub fn action(&self, names: &Names) -> String {
        format!("reduce {}", self.productions.iter().map(|&production| names.numbered(production)).join(" or "))
    }

    fn add(&mut self, rule: RuleId, way: Way, nodes: &mut Nodes) {
        match self.as_rule(rule) {
            Some(node) => nodes[node].push(way),
            None => self.rules.push((rule, nodes.push(vec![way]))),
        }
    }
}
