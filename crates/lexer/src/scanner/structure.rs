//! Turns a scanner's graph into blocks and loops, so that its state is the position in the code.
//!
//! This is Ramsey, "Beyond Relooper" (2022). It needs a reducible graph, which that of nearly every real token is.
//! An edge that enters a loop from the side gives up instead.

use super::graph::{Edge, Graph, Node};
use super::{Code, Exit, Label, Statement};
use grammar_cfg::{Collect, IndexVec};
use grammar_tables::lexer::PAST_END;

const ENTRY: Label = Label(0);

pub(super) fn structure(mut graph: Graph) -> Code {
    let order = Order::new(&graph);
    for &source in &order.labels {
        for (_, edge) in &mut graph.nodes[source].arms {
            if matches!(*edge, Edge::Go(target) if order.retreats(source, target) && !order.dominates(target, source)) {
                *edge = Edge::Exit(Exit::GiveUp);
            }
        }
    }
    let mut forward_edges = IndexVec::filled(0, graph.nodes.len());
    let mut is_loop = IndexVec::filled(false, graph.nodes.len());
    for (source, node) in graph.nodes.entries() {
        for target in node.successors() {
            if order.retreats(source, target) { is_loop[target] = true } else { forward_edges[target] += 1 }
        }
    }
    // A state that only exits is cheaper to repeat than to jump to.
    let is_trivial = |node: &Node| node.run.is_none() && matches!(*node.arms, [(_, Edge::Exit(_))]);
    let is_join = graph.nodes.entries().map(|(label, node)| forward_edges[label] > 1 && !is_trivial(node)).collect();
    Layout { graph: &graph, order, is_loop, is_join }.tree(ENTRY)
}

/// Reverse postorder, and the dominators by Cooper, Harvey and Kennedy's method.
struct Order {
    labels: Vec<Label>,
    ranks: IndexVec<Label, usize>,
    dominators: IndexVec<Label, Option<Label>>,
}

impl Order {
    fn new(graph: &Graph) -> Self {
        fn visit(graph: &Graph, label: Label, is_seen: &mut IndexVec<Label, bool>, finished: &mut Vec<Label>) {
            if !std::mem::replace(&mut is_seen[label], true) {
                graph.nodes[label].successors().rev().for_each(|next| visit(graph, next, is_seen, finished));
                finished.push(label);
            }
        }
        let count = graph.nodes.len();
        let mut labels = Vec::new();
        visit(graph, ENTRY, &mut IndexVec::filled(false, count), &mut labels);
        labels.reverse();
        let mut ranks = IndexVec::filled(0, count);
        labels.iter().enumerate().for_each(|(rank, &label)| ranks[label] = rank);

        let mut order = Self { labels, ranks, dominators: IndexVec::filled(None, count) };
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &source in &order.labels {
                for target in graph.nodes[source].successors() {
                    let common = order.dominators[target].map_or(source, |known| order.common_dominator(known, source));
                    has_changed |= order.dominators[target].replace(common) != Some(common);
                }
            }
        }
        order
    }

    fn common_dominator(&self, mut one: Label, mut other: Label) -> Label {
        while one != other {
            let later = if self.ranks[one] > self.ranks[other] { &mut one } else { &mut other };
            *later = self.dominators[*later].unwrap_or(ENTRY);
        }
        one
    }

    fn dominates(&self, above: Label, below: Label) -> bool {
        self.common_dominator(above, below) == above
    }

    fn retreats(&self, source: Label, target: Label) -> bool {
        self.ranks[target] <= self.ranks[source]
    }
}

struct Layout<'g> {
    graph: &'g Graph,
    order: Order,
    is_loop: IndexVec<Label, bool>,
    /// Whether a state comes after a block that several others break out of.
    is_join: IndexVec<Label, bool>,
}

impl Layout<'_> {
    /// The code of a state and of those that it dominates.
    fn tree(&self, label: Label) -> Code {
        let mut code = self.state(label);
        for &join in &self.order.labels {
            if self.is_join[join] && self.order.dominators[join] == Some(label) {
                code = vec![Statement::Block(join, code)];
                code.extend(self.tree(join));
            }
        }
        if self.is_loop[label] { vec![Statement::Loop(label, code)] } else { code }
    }

    fn state(&self, label: Label) -> Code {
        let node = &self.graph.nodes[label];
        let mut arms = node.arms.iter().collect_vec();
        let widest =
            (0..arms.len()).max_by_key(|&arm| (label != ENTRY && arms[arm].0.contains(PAST_END), arms[arm].0.len()));
        let otherwise = widest.map_or(Edge::Exit(Exit::GiveUp), |arm| arms.remove(arm).1);

        let mut code: Code = node.run.iter().map_vec(|run| Statement::Run(run.clone()));
        match (arms.as_slice(), otherwise) {
            ([], _) => code.extend(self.edge(label, otherwise)),
            (&[&(ref bytes, Edge::Go(next))], Edge::Exit(exit)) if bytes.len() == 1 => {
                code.extend(expect(bytes.0[0], exit, self.jump(label, next)));
            }
            _ => {
                let arms = arms.iter().map_vec(|(bytes, edge)| (bytes.clone(), self.edge(label, *edge)));
                code.push(Statement::Match(arms, self.edge(label, otherwise)));
            }
        }
        code
    }

    fn edge(&self, source: Label, edge: Edge) -> Code {
        match edge {
            Edge::Go(target) => {
                let mut code = self.jump(source, target);
                code.insert(0, Statement::Advance);
                code
            }
            Edge::Exit(exit) => vec![Statement::Exit(exit)],
        }
    }

    fn jump(&self, source: Label, target: Label) -> Code {
        if self.order.retreats(source, target) {
            vec![Statement::Continue(target)]
        } else if self.is_join[target] {
            vec![Statement::Break(target)]
        } else {
            self.tree(target)
        }
    }
}

/// Expects `byte` before `rest`. Bytes in a row are compared at once, if it does not matter which one differs.
fn expect(byte: u8, exit: Exit, mut rest: Code) -> Code {
    match rest.first_mut() {
        Some(Statement::Expect(bytes, next)) if *next == exit && !matches!(exit, Exit::Token { .. }) => {
            bytes.insert(0, byte);
        }
        _ => rest.insert(0, Statement::Expect(vec![byte], exit)),
    }
    rest
}
