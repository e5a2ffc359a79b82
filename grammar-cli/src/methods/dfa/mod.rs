//! A left- or right-linear grammar as a finite automaton. The minimal DFA gives the verdict, and the paths through
//! the NFA give the trees.

mod minimal;
mod nfa;

use super::{Algorithm, Forest, Run, Stop};
use crate::names::Names;
use crate::table::{Graph, Table, row};
use grammar_core::cfg::analysis::classes;
use grammar_core::cfg::{Diagnostic, Id, RuleId, TokenId};
use itertools::{Itertools, chain};
use minimal::{Dfa, START};
use nfa::Nfa;

pub struct Regular {
    nfa: Nfa,
    /// The DFA of the subset construction.
    subsets: Dfa,
    minimal: Dfa,
}

impl Regular {
    /// Fails unless the grammar, which must have no cycle, is linear.
    pub fn new(names: &Names, root: RuleId) -> Result<Regular, Vec<Diagnostic>> {
        classes::regular(&names.cfg)?;
        let nfa = Nfa::new(names, root);
        let subsets = minimal::determinise(&nfa).ok_or_else(|| {
            let message = format!("the DFA of this grammar has more than {} states", minimal::STATE_BUDGET);
            [Diagnostic::error(names.cfg.rules[root].span, message).help("the method `glr` parses any grammar")]
        })?;
        Ok(Regular { minimal: minimal::minimise(&subsets), subsets, nfa })
    }
}

impl Algorithm for Regular {
    fn parse(&self, run: &mut Run) -> Result<Forest, Stop> {
        run.head(["State", "Input", "Action"]);
        let (tokens, mut state) = (run.rest, START);
        loop {
            run.note(|| [state.0.to_string()]);
            let Some(&next) = self.minimal[state].next.get(&run.peek(0)) else { break };
            run.act(|| format!("go to {}", next.0));
            run.advance();
            state = next;
        }
        let accepts = run.rest.is_empty() && self.minimal[state].is_accepting;
        run.finish(accepts.then(|| self.nfa.paths(tokens)).flatten())
    }

    fn table(&self, names: &Names) -> Table {
        let subsets = rows(names, &self.subsets, "NFA states", |it| self.nfa.states[Id::new(*it)].name.clone());
        let minimal = rows(names, &self.minimal, "DFA states", usize::to_string);
        (self.nfa.table(names))
            .section(format!("DFA: {} states", self.subsets.len()), subsets)
            .section(format!("Minimal DFA: {} states", self.minimal.len()), minimal)
    }

    fn graph(&self, names: &Names) -> Option<Graph> {
        let mut graph = Graph::default();
        for (id, state) in self.minimal.entries() {
            graph.node(id.0, &[id.0.to_string()], id == START, state.is_accepting);
            state.next.iter().for_each(|(&token, to)| graph.edge(id.0, names.token(token), to.0));
        }
        Some(graph)
    }
}

/// A row for each state of `dfa`, with its members last.
fn rows(names: &Names, dfa: &Dfa, members_title: &str, member: impl Fn(&usize) -> String) -> Vec<Vec<String>> {
    let columns = names.columns().into_iter().filter(|&token| token != TokenId::END).collect_vec();
    let titles = columns.iter().map(|&token| names.token(token)).chain(["Accepts", members_title]);
    let states = dfa.entries().map(|(id, state)| {
        let targets = columns.iter().map(|token| state.next.get(token).map_or(String::new(), |to| to.0.to_string()));
        let accepts = if state.is_accepting { "yes" } else { "" };
        row(id.0, targets.chain([accepts.to_owned(), state.members.iter().map(&member).join(" ")]))
    });
    chain([row("State", titles)], states).collect()
}
