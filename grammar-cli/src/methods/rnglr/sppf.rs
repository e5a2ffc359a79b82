//! The shared packed parse forest (SPPF) that a parse builds.

use crate::methods::forest::{Forest, NodeId, Nodes, Way};
use grammar_core::cfg::{Cfg, IndexVec, ProductionId};
use grammar_interpreter::Order;

/// What a node stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A leaf.
    Token,
    /// A rule, over some stretch of the input.
    Rule,
    /// The last symbols of one production. Only BRNGLR makes these.
    Intermediate,
}

/// One way to derive a node: a *packed node* in the papers.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Family {
    /// The production that the children are symbols of.
    pub production: ProductionId,
    /// From left to right.
    pub children: Vec<NodeId>,
}

/// Nodes, each with its families. It has a cycle where a rule derives itself.
#[derive(Default)]
pub struct Sppf {
    nodes: IndexVec<NodeId, (Kind, Vec<Family>)>,
}

impl Sppf {
    /// Adds a node that has no family yet.
    pub fn add_node(&mut self, kind: Kind) -> NodeId {
        self.nodes.push((kind, Vec::new()))
    }

    /// Gives `node` a family that it does not have.
    pub fn add_family(&mut self, node: NodeId, family: Family) {
        self.nodes[node].1.push(family);
    }

    /// The trees of `root` that `#[prefer]` leaves.
    pub fn forest(&self, cfg: &Cfg, root: NodeId) -> Forest {
        let preference = |family: &Family| cfg.productions[family.production].preference;
        let mut nodes = Nodes::filled(Vec::new(), self.nodes.len());
        for (id, (kind, families)) in self.nodes.entries() {
            nodes[id].extend((*kind == Kind::Token).then_some(Way::EMPTY));
            let highest = families.iter().map(preference).max();
            for family in families.iter().filter(|family| Some(preference(family)) == highest) {
                let parts = paired(&mut nodes, &family.children);
                nodes[id].push(Way { parts, production: (*kind == Kind::Rule).then_some(family.production) });
            }
        }
        Forest::new(nodes, root, Order::Right)
    }
}

/// `children` as the two parts of a [`Way`]: a node for all but the last, and the last.
fn paired(nodes: &mut Nodes, children: &[NodeId]) -> [Option<NodeId>; 2] {
    children.iter().fold([None; 2], |parts, &child| match parts {
        [None, last] => [last, Some(child)],
        _ => [Some(nodes.push(vec![Way { parts, production: None }])), Some(child)],
    })
}
