//! The NFA of a linear grammar: a state for each rule, and a chain of edges for each production.

use crate::methods::forest::{Forest, NodeId, Nodes, Way};
use crate::methods::operands::skeleton;
use crate::names::{Names, number};
use crate::table::{Table, row};
use grammar_core::cfg::{IndexVec, ProductionId, RuleId, Symbol, TokenId, index_type};
use grammar_interpreter::Order;
use std::collections::BTreeMap;

index_type!(
    /// A state of the NFA. The first ones are the rules, with the same numbers.
    pub StateId
);

pub struct Nfa {
    pub states: IndexVec<StateId, State>,
    pub start: StateId,
    pub end: StateId,
    /// A path gives the productions of a right-linear grammar from the root down, and of a left-linear one upwards.
    order: Order,
}

pub struct State {
    pub name: String,
    pub edges: Vec<Edge>,
}

pub struct Edge {
    /// `None` takes no token.
    pub token: Option<TokenId>,
    pub to: StateId,
    /// The production whose chain ends with this edge.
    production: Option<ProductionId>,
}

impl Nfa {
    pub fn new(names: &Names, entry: RuleId) -> Nfa {
        let (cfg, live) = (&names.cfg, names.cfg.live_productions());
        let is_token = |symbol: &Symbol| matches!(symbol, Symbol::Token(_));
        let is_right_linear = live.iter().all(|&id| cfg.productions[id].symbols.iter().rev().skip(1).all(is_token));
        let state = |name: &str| State { name: name.to_owned(), edges: Vec::new() };
        let mut states: IndexVec<StateId, _> = cfg.rules.ids().map(|rule| state(names.rule(rule))).collect();
        let outside = states.push(state(if is_right_linear { "⟨end⟩" } else { "⟨start⟩" }));
        for id in live {
            let production = &cfg.productions[id];
            let own = StateId(production.rule.0);
            let other = production.rules().next().map_or(outside, |it| StateId(it.0));
            let (mut from, last) = if is_right_linear { (own, other) } else { (other, own) };
            let mut tokens: Vec<_> = skeleton(&production.symbols).into_iter().flatten().collect();
            let token = tokens.pop();
            for (position, token) in tokens.into_iter().enumerate() {
                let to = states.push(state(&format!("{}.{}", number(id), position + 1)));
                states[from].edges.push(Edge { token: Some(token), to, production: None });
                from = to;
            }
            states[from].edges.push(Edge { token, to: last, production: Some(id) });
        }
        match is_right_linear {
            true => Nfa { states, start: StateId(entry.0), end: outside, order: Order::Left },
            false => Nfa { states, start: outside, end: StateId(entry.0), order: Order::Right },
        }
    }

    /// Every path from the start to the end that spells `tokens`.
    pub fn paths(&self, tokens: &[TokenId]) -> Option<Forest> {
        let mut nodes = Nodes::default();
        let mut here = BTreeMap::from([(self.start, nodes.push(vec![Way::EMPTY]))]);
        for token in tokens.iter().copied().map(Some).chain([None]) {
            let mut ahead = BTreeMap::new();
            let mut pending: Vec<(StateId, NodeId)> = here.clone().into_iter().collect();
            while let Some((state, node)) = pending.pop() {
                for edge in self.states[state].edges.iter().filter(|edge| edge.token.is_none() || edge.token == token) {
                    let front = if edge.token.is_some() { &mut ahead } else { &mut here };
                    let target = *front.entry(edge.to).or_insert_with(|| {
                        pending.extend(edge.token.is_none().then_some((edge.to, nodes.next_id())));
                        nodes.push(Vec::new())
                    });
                    nodes[target].push(Way::after(node, edge.production));
                }
            }
            if token.is_some() {
                here = ahead;
            }
        }
        here.get(&self.end).map(|&root| Forest::new(nodes, root, self.order))
    }

    /// A row for each edge.
    pub fn table(&self, names: &Names) -> Table {
        let (name, mut rows) =
            (|state: StateId| &*self.states[state].name, vec![row("From", ["On", "To", "Production"])]);
        for (from, state) in self.states.entries() {
            for edge in &state.edges {
                let production = edge.production.map_or(String::new(), |production| names.numbered(production));
                rows.push(row(name(from), [edge.token.map_or("ε", |it| names.token(it)), name(edge.to), &production]));
            }
        }
        Table::default().section(format!("NFA, from {} to {}", name(self.start), name(self.end)), rows)
    }
}
