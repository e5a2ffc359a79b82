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
    /// They may lead back to this node, if it also has some list without that.
    pub parts: [Option<Part>; 2],
    /// What it adds.
    pub production: Option<ProductionId>,
}

/// The count of a node with infinitely many lists, or with too many for any rank to reach the last.
const COUNTLESS: u128 = u128::MAX;

/// A forest that is being built.
pub type Nodes = IndexVec<NodeId, Vec<Way>>;

/// The trees of an input, each as a list of productions.
pub struct Forest {
    nodes: Nodes,
    root: NodeId,
    /// How many lists each node under the root has.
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
                // What meets this node before it is counted lies on a cycle with it.
                forest.counts[node] = Some(COUNTLESS);
                pending.push((node, true));
                pending.extend(ways.iter().flat_map(|way| way.parts).flatten().map(|part| (part, false)));
            }
        }
        if forest.count().is_none() {
            put_exits_first(&mut forest.nodes);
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

    /// How many trees there are, unless that is infinite or beyond `u128`.
    pub fn count(&self) -> Option<u128> {
        self.counts[self.root].filter(|&count| count < COUNTLESS)
    }

    /// Each tree in turn.
    pub fn trees(&self) -> impl Iterator<Item = Vec<ProductionId>> {
        (0..self.count().unwrap_or(COUNTLESS)).map(|rank| self.tree(rank))
    }

    /// The list with this rank, which is built from its end.
    fn tree(&self, rank: u128) -> Vec<ProductionId> {
        let (mut productions, mut pending) = (Vec::new(), vec![(self.root, rank)]);
        while let Some((node, rank)) = pending.pop() {
            let (way, rank) = self.way(node, rank);
            productions.extend(way.production);
            let ranks = match way.parts.map(|part| part.and_then(|part| self.counts[part]).unwrap_or(1)) {
                [COUNTLESS, COUNTLESS] => [even_bits(rank), even_bits(rank >> 1)],
                [COUNTLESS, second] => [rank / second, rank % second],
                [first, _] => [rank % first, rank / first],
            };
            pending.extend(way.parts.into_iter().zip(ranks).filter_map(|(part, rank)| Some((part?, rank))));
        }
        productions.reverse();
        productions
    }

    /// The way to the list of `node` with this rank, and the list's rank there. Countless ways come last, and take
    /// turns. So a rank falls on each round of a cycle, until it is 0 and takes the exit.
    fn way(&self, node: NodeId, mut rank: u128) -> (&Way, u128) {
        let mut countless = Vec::new();
        for way in &self.nodes[node] {
            match self.count_of(way) {
                COUNTLESS => countless.push(way),
                count if rank < count => return (way, rank),
                count => rank -= count,
            }
        }
        let turns = countless.len() as u128;
        (countless[(rank % turns) as usize], rank / turns)
    }

    fn count_of(&self, way: &Way) -> u128 {
        way.parts.iter().flatten().map(|&part| self.counts[part].unwrap_or(0)).fold(1, u128::saturating_mul)
    }
}

/// Orders the ways of each node so that following first ways never goes round a cycle.
fn put_exits_first(nodes: &mut Nodes) {
    let mut users = IndexVec::<NodeId, _>::filled(Vec::new(), nodes.len());
    let mut pending = Vec::new();
    for (node, ways) in nodes.entries() {
        for (position, way) in ways.iter().enumerate() {
            way.parts.into_iter().flatten().for_each(|part| users[part].push((node, position)));
            pending.extend((way.parts == [None; 2]).then_some((node, position)));
        }
    }
    let mut has_exit = IndexVec::<NodeId, _>::filled(false, nodes.len());
    while let Some((node, position)) = pending.pop() {
        if !has_exit[node] && nodes[node][position].parts.into_iter().flatten().all(|part| has_exit[part]) {
            has_exit[node] = true;
            nodes[node].swap(0, position);
            pending.append(&mut users[node]);
        }
    }
}

/// The number that bits 0, 2, 4, … of `number` make.
fn even_bits(number: u128) -> u128 {
    (0..64).map(|bit| (number >> (2 * bit) & 1) << bit).sum()
}
