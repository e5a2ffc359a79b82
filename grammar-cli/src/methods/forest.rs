//! All the trees that a method found, with their common parts shared.

use grammar_core::cfg::{IndexVec, ProductionId, index_type};
use grammar_interpreter::Order;

index_type!(
    /// A set of lists of productions.
    pub NodeId
);

/// One way to make a node's lists: a list of each part in turn, and then the production.
#[derive(Clone, Copy, Debug)]
pub struct Way<Part = NodeId> {
    /// Nodes that never lead back to this one.
    pub parts: [Option<Part>; 2],
    /// What it adds.
    pub production: Option<ProductionId>,
}

/// A forest that is being built.
pub type Nodes = IndexVec<NodeId, Vec<Way>>;

/// The trees of an input, each as a list of productions.
pub struct Forest {
    nodes: Nodes,
    root: NodeId,
    /// How many lists each node under the root has, or `u128::MAX` for that many or more.
    counts: IndexVec<NodeId, Option<u128>>,
    /// The order of the lists.
    pub order: Order,
}

impl Way {
    /// The empty list.
    pub const EMPTY: Way = Way { parts: [None; 2], production: None };

    /// The lists of `earlier`, each followed by `production`.
    pub fn after(earlier: NodeId, production: Option<ProductionId>) -> Way {
        Way { parts: [Some(earlier), None], production }
    }
}

impl Forest {
    /// The lists of `root`.
    pub fn new(nodes: Nodes, root: NodeId, order: Order) -> Forest {
        let mut forest = Forest { counts: IndexVec::filled(None, nodes.len()), nodes, root, order };
        let mut pending = vec![(root, false)];
        while let Some((node, has_parts_counted)) = pending.pop() {
            let ways = &forest.nodes[node];
            if has_parts_counted {
                forest.counts[node] = Some(ways.iter().map(|way| forest.count_of(way)).fold(0, u128::saturating_add));
            } else if forest.counts[node].is_none() {
                pending.push((node, true));
                pending.extend(ways.iter().flat_map(|way| way.parts).flatten().map(|part| (part, false)));
            }
        }
        forest
    }

    /// The one tree of a deterministic method.
    pub fn single(productions: Vec<ProductionId>, order: Order) -> Forest {
        let mut nodes = Nodes::default();
        let start = nodes.push(vec![Way::EMPTY]);
        let root =
            productions.into_iter().fold(start, |earlier, next| nodes.push(vec![Way::after(earlier, Some(next))]));
        Forest::new(nodes, root, order)
    }

    /// How many trees there are, unless that is beyond `u128`.
    pub fn count(&self) -> Option<u128> {
        self.counts[self.root].filter(|&count| count < u128::MAX)
    }

    /// Each tree in turn.
    pub fn trees(&self) -> impl Iterator<Item = Vec<ProductionId>> {
        (0..self.count().unwrap_or(u128::MAX)).map(|rank| self.tree(rank))
    }

    /// The list with this rank, which is built from its end.
    fn tree(&self, rank: u128) -> Vec<ProductionId> {
        let (mut productions, mut pending) = (Vec::new(), vec![(self.root, rank)]);
        while let Some((node, mut rank)) = pending.pop() {
            let mut ways = self.nodes[node].iter();
            let way = loop {
                let way = ways.next().expect("the rank is below the count");
                match rank.checked_sub(self.count_of(way)) {
                    Some(later) => rank = later,
                    None => break way,
                }
            };
            productions.extend(way.production);
            for part in way.parts.into_iter().flatten() {
                let count = self.counts[part].unwrap_or(1);
                pending.push((part, rank % count));
                rank /= count;
            }
        }
        productions.reverse();
        productions
    }

    fn count_of(&self, way: &Way) -> u128 {
        way.parts.iter().flatten().map(|&part| self.counts[part].unwrap_or(0)).fold(1, u128::saturating_mul)
    }
}
