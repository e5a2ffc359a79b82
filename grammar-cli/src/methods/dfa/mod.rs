//! A left- or right-linear grammar as a finite automaton. The minimal DFA gives the verdict, and the paths through
//! the NFA give the trees.

mod minimal;
mod nfa;

use super::{Forest, Parser, Run, Stop};
use crate::names::{Names, spaced};
use crate::table::{Graph, Node, Table, row};
use grammar_core::cfg::{Cfg, Diagnostic, Id, TokenId};
use minimal::{Dfa, StateId};
use nfa::Nfa;

pub struct Regular {
    names: Names,
    nfa: Nfa,
    /// The DFA of the subset construction.
    subsets: Dfa,
    minimal: Dfa,
}

impl Regular {
    /// `cfg` must be linear, and have no cycle.
    pub fn new(cfg: Cfg, entry: usize) -> Result<Regular, Diagnostic> {
        let (entry, names) = (cfg.entries[entry], Names::new(cfg));
        let nfa = Nfa::new(&names, entry);
        let subsets = Dfa::of_subsets(&nfa).ok_or_else(|| {
            let message = format!("the DFA of this grammar has more than {} states", minimal::STATE_BUDGET);
            Diagnostic::error(names.cfg.rules[entry].span, message).help("the method `glr` parses any grammar")
        })?;
        Ok(Regular { minimal: subsets.minimised(), subsets, nfa, names })
    }

    /// A row for each state of `dfa`, with `origin` last.
    fn rows(&self, dfa: &Dfa, origin_title: &str, origin: impl Fn(&[usize]) -> String) -> Vec<Vec<String>> {
        let mut columns = self.names.columns();
        columns.retain(|&token| token != TokenId::END);
        let titles = columns.iter().map(|&token| self.names.token(token)).chain(["Accepts", origin_title]);
        let states = dfa.states.entries().map(|(id, state)| {
            let targets =
                columns.iter().map(|token| state.next.get(token).map_or(String::new(), |to| to.0.to_string()));
            let accepts = if state.is_accepting { "yes" } else { "" };
            row(id.0.to_string(), targets.chain([accepts.to_owned(), origin(&state.members)]))
        });
        std::iter::once(row("State", titles)).chain(states).collect()
    }
}

impl Parser for Regular {
    fn names(&self) -> &Names {
        &self.names
    }

    fn parse(&self, run: &mut Run) -> Result<Forest, Stop> {
        run.head(["State", "Input", "Action"]);
        let (mut state, mut position) = (StateId::START, 0);
        while let Some(&next) = self.minimal.states[state].next.get(&run.token(position)) {
            run.note(|run| [state.0.to_string(), run.rest(&self.names, position), format!("go to {}", next.0)]);
            (state, position) = (next, position + 1);
        }
        let accepts = position == run.tokens.len() && self.minimal.states[state].is_accepting;
        run.note(|run| [state.0.to_string(), run.rest(&self.names, position)]);
        run.finish(accepts.then(|| self.nfa.paths(run.tokens)).flatten())
    }

    fn table(&self) -> Table {
        let nfa_states =
            |members: &[usize]| spaced(members.iter().map(|&member| &self.nfa.states[Id::new(member)].name));
        let numbers = |members: &[usize]| spaced(members.iter().map(usize::to_string));
        Table::default()
            .section(self.nfa.title(), self.nfa.rows(&self.names))
            .section(
                format!("DFA: {} states", self.subsets.states.len()),
                self.rows(&self.subsets, "NFA states", nfa_states),
            )
            .section(
                format!("Minimal DFA: {} states", self.minimal.states.len()),
                self.rows(&self.minimal, "DFA states", numbers),
            )
    }

    fn graph(&self) -> Option<Graph> {
        let mut graph = Graph::default();
        for (id, state) in self.minimal.states.entries() {
            let lines = vec![id.0.to_string()];
            graph.nodes.push(Node { lines, is_start: id == StateId::START, is_accepting: state.is_accepting });
            let edge = |(&token, to): (_, &StateId)| (id.index(), self.names.token(token).to_owned(), to.index());
            graph.edges.extend(state.next.iter().map(edge));
        }
        Some(graph)
    }
}
