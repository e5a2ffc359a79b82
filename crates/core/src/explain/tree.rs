//! A derivation as a tree of base productions, and which of its nodes are worth showing.

use super::{Example, Reading};
use grammar_cfg::{
    Cfg, Collect, IndexVec, Origin, Production, ProductionId, Set, SpanRange, Step, TokenId, index_type, sorted_set,
};
use std::ops::Range;

index_type!(
    /// A node of a [`Tree`]. Children come before their parents.
    pub(super) NodeId
);

pub(super) struct Tree<'c> {
    cfg: &'c Cfg,
    pub tokens: Vec<TokenId>,
    pub nodes: IndexVec<NodeId, Node>,
    /// How many tokens come before the conflict.
    pub point: usize,
    /// The node that the conflict is about.
    pub focus: NodeId,
}

pub(super) struct Node {
    pub production: ProductionId,
    /// The positions of its tokens.
    pub tokens: Range<usize>,
    /// Where each child ends.
    ends: Vec<usize>,
    parent: Option<NodeId>,
    /// Which child of its parent it is, if it is a helper: the same EBNF may stand twice in one alternative.
    slot: usize,
}

/// The tokens of a subtree, and its root unless it is a token.
type Subtree = (Range<usize>, Option<NodeId>);

/// The tokens of each node, with its written alternative if it has one. Equal for a reading before and after a fix.
pub(super) type Outline = Vec<(usize, usize, Option<(usize, usize)>)>;

impl<'c> Tree<'c> {
    pub fn new(cfg: &'c Cfg, reading: &Reading) -> Self {
        let (tokens, point) = (reading.tokens(), reading.point);
        let mut tree = Tree { cfg, tokens, nodes: IndexVec::default(), point, focus: NodeId(0) };
        let (mut subtrees, mut passed) = (Vec::new(), 0);
        for (position, &step) in reading.steps.iter().enumerate() {
            let Step::Reduce(production) = step else {
                subtrees.push((passed..passed + 1, None));
                passed += 1;
                continue;
            };
            let children = subtrees.split_off(subtrees.len().saturating_sub(cfg.productions[production].symbols.len()));
            let (mut end, mut children) = (children.first().map_or(passed, |it| it.0.start), children.into_iter());
            for step in cfg.steps(production) {
                let subtree = match step {
                    Step::Symbol(_) => children.next(),
                    Step::Reduce(base) => Some(tree.add(base, end, &mut subtrees)),
                };
                end = subtree.as_ref().map_or(end, |(range, _)| range.end);
                subtrees.extend(subtree);
            }
            if position == reading.focus {
                tree.focus = NodeId(tree.nodes.next_id().0 - 1);
            }
        }
        tree
    }

    fn add(&mut self, production: ProductionId, end: usize, subtrees: &mut Vec<Subtree>) -> Subtree {
        let children =
            subtrees.split_off(subtrees.len().saturating_sub(self.cfg.productions[production].symbols.len()));
        let range = children.first().map_or(end, |(range, _)| range.start)..end;
        let ends = children.iter().map_vec(|(range, _)| range.end);
        let id = self.nodes.push(Node { production, tokens: range.clone(), ends, parent: None, slot: 0 });
        for (slot, child) in children.iter().enumerate().filter_map(|(slot, child)| Some((slot, child.1?))) {
            self.nodes[child].slot = if self.is_written(child) { 0 } else { slot };
            self.nodes[child].parent = Some(id);
        }
        (range, Some(id))
    }

    pub fn production(&self, node: NodeId) -> &'c Production {
        &self.cfg.productions[self.nodes[node].production]
    }

    pub fn is_written(&self, node: NodeId) -> bool {
        self.cfg.rules[self.production(node).rule].kind.is_some()
    }

    /// Whether this reading ends its focus at the conflict, rather than going on with it.
    pub fn ends_at_point(&self) -> bool {
        self.nodes[self.focus].tokens.end == self.point
    }

    /// `node` and all that it is in, innermost first.
    fn ancestors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(node), |&node| self.nodes[node].parent)
    }

    /// The node of the written alternative that `node` is, or is a part of.
    fn owner(&self, node: NodeId) -> NodeId {
        self.ancestors(node).find(|&node| self.is_written(node)).unwrap_or(node)
    }

    /// The written alternative that `node` is, or is a part of.
    pub fn alternative(&self, node: NodeId) -> Origin {
        self.production(self.owner(node)).origin
    }

    /// Where `node` is in the grammar. A helper knows only its first use, which may be in another alternative.
    pub fn span(&self, node: NodeId) -> SpanRange {
        let (own, around) = (self.production(node).origin, self.alternative(node));
        if (own.rule, own.alternative) == (around.rule, around.alternative) { own.span } else { around.span }
    }

    pub fn outline(&self) -> Outline {
        let entry = |(id, node): (NodeId, &Node)| {
            let origin = self.production(id).origin;
            (node.tokens.start, node.tokens.end, self.is_written(id).then_some((origin.rule, origin.alternative)))
        };
        sorted_set(self.nodes.entries().map_vec(entry))
    }

    /// The focus, and the alternatives around it up to one that holds the next token too.
    fn around_focus(&self) -> Vec<NodeId> {
        let mut rows = Vec::new();
        for node in self.ancestors(self.focus).filter(|&node| node == self.focus || self.is_written(node)) {
            rows.push(node);
            let range = &self.nodes[node].tokens;
            if self.is_written(node) && range.end > self.point && (range.start < self.point || rows.len() > 1) {
                break;
            }
        }
        rows
    }

    /// The productions of the nodes that `other` lacks.
    pub fn differing_productions(&self, other: &Tree) -> Vec<ProductionId> {
        self.differences(other, Detail::Everything).into_iter().map_vec(|node| self.nodes[node].production)
    }

    /// The nodes that `other` lacks, each with the alternative that it is a part of.
    fn differences(&self, other: &Tree, detail: Detail) -> Vec<NodeId> {
        let identity = |node: &Node| (node.production, node.tokens.clone(), node.ends.clone(), node.slot);
        let shared: Set<_> = other.nodes.iter().map(identity).collect();
        let mut rows = Vec::new();
        for (id, node) in self.nodes.entries().filter(|(_, node)| !shared.contains(&identity(node))) {
            let is_outermost = node.parent.is_none_or(|parent| self.is_written(parent));
            rows.push(self.owner(id));
            rows.extend((detail == Detail::Everything || detail == Detail::Ebnf && is_outermost).then_some(id));
        }
        sorted_set(rows)
    }
}

/// How much of an alternative's inside is shown.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Detail {
    Alternatives,
    Ebnf,
    Everything,
}

/// The nodes to draw of each tree: as few as tell the two apart.
pub(super) fn rows(example: &Example, trees: &[Tree; 2]) -> [Vec<NodeId>; 2] {
    let [first, second] = trees;
    let look = |tree: &Tree, rows: &[NodeId]| -> Vec<_> {
        rows.iter().map_vec(|&row| (tree.nodes[row].production, tree.nodes[row].tokens.clone()))
    };
    let differences = |detail| [first.differences(second, detail), second.differences(first, detail)];
    let details = [Detail::Alternatives, Detail::Ebnf, Detail::Everything].into_iter().filter(|_| example.is_ambiguous);
    details
        .map(differences)
        .find(|rows| !rows[0].is_empty() && !rows[1].is_empty() && look(first, &rows[0]) != look(second, &rows[1]))
        .unwrap_or_else(|| [first.around_focus(), second.around_focus()])
}
