//! The steps of generalised LR parsing, for a trace. The trees come from the runtime's driver, which keeps none.
//!
//! This is Tomita's graph of stacks in its plainest form: reductions are repeated until nothing changes, which
//! also covers empty productions and cycles.

use super::lr::stack_text;
use super::{Run, Stop};
use grammar_core::cfg::{ProductionId, Symbol, TokenId};
use grammar_core::lr::{Action, Automaton, StateId};
use grammar_drivers::lr::gss::{Gss, NodeId};
use std::collections::HashSet;

struct Stacks<'s, 'r> {
    automaton: &'s Automaton,
    run: &'s mut Run<'r>,
    /// Each node has the symbol that led to it.
    gss: Gss<Option<Symbol>, ()>,
}

/// Traces all stacks over the input. Where stacks have merged, a line shows the first of them.
pub fn trace(automaton: &Automaton, run: &mut Run) -> Result<(), Stop> {
    run.head(["Stack", "Input", "Action"]);
    let (start, length) = (automaton.starts[run.entry], run.rest.len());
    let mut stacks = Stacks { automaton, run, gss: Gss::default() };
    let mut front = vec![stacks.add_node(None, start)];
    for _ in 0..=length {
        stacks.reduce_all(&mut front)?;
        let (token, mut ahead) = (stacks.run.peek(0), Vec::new());
        for top in front {
            let action = match automaton.actions(stacks.state(top), token).next() {
                Some(Action::Reduce(_)) => continue,
                Some(Action::Shift(state)) => {
                    let remark = stacks.link(&mut ahead, top, Symbol::Token(token), state).unwrap_or_default();
                    if token == TokenId::END { "accept".to_owned() } else { format!("shift {}{remark}", state.0) }
                }
                None => "dead end".to_owned(),
            };
            stacks.note(top, action);
        }
        if ahead.is_empty() {
            return Err(Stop::Rejected);
        }
        front = ahead;
        stacks.run.advance();
    }
    Ok(())
}

impl Stacks<'_, '_> {
    fn reduce_all(&mut self, front: &mut Vec<NodeId>) -> Result<(), Stop> {
        let (names, automaton, mut made) = (self.run.names, self.automaton, HashSet::new());
        loop {
            let (known, mut done) = (made.len(), 0);
            while let Some(&top) = front.get(done) {
                done += 1;
                for action in automaton.actions(self.state(top), self.run.peek(0)) {
                    let Action::Reduce(production) = action else { continue };
                    let symbol = Symbol::Rule(names.cfg.productions[production].rule);
                    let bases = self.bases(top, production)?;
                    for base in bases.into_iter().filter(|&base| made.insert((top, production, base))) {
                        let state = automaton.goto(self.state(base), symbol).expect("the rule was predicted there");
                        let remark =
                            self.link(front, base, symbol, state).unwrap_or("  (another reading of the same text)");
                        self.note(top, format!("reduce {}{remark}", names.numbered(production)));
                    }
                }
            }
            if made.len() == known {
                return Ok(());
            }
        }
    }

    /// What can lie under the symbols of `production`.
    fn bases(&mut self, top: NodeId, production: ProductionId) -> Result<Vec<NodeId>, Stop> {
        let mut reached = vec![top];
        for _ in &self.run.names.cfg.productions[production].symbols {
            self.run.spend(reached.iter().map(|&top| self.gss.edges(top).count()).sum())?;
            reached = self.gss.all_below(&reached);
        }
        Ok(reached)
    }

    /// Puts `state` on `base`, and gives a remark for the trace. There is none if it is on it already.
    fn link(&mut self, front: &mut Vec<NodeId>, base: NodeId, symbol: Symbol, state: StateId) -> Option<&'static str> {
        let known = front.iter().copied().find(|&top| self.state(top) == state);
        let top = known.unwrap_or_else(|| self.add_node(Some(symbol), state));
        if self.gss.edges(top).any(|edge| edge.below == base) {
            return None;
        }
        self.gss.add_edge(top, base, ());
        front.extend(known.is_none().then_some(top));
        Some(if known.is_some() { "  (merges with another stack)" } else { "" })
    }

    fn note(&mut self, top: NodeId, action: String) {
        // The oldest edge of a node leads to an older one, so this ends.
        let stack = std::iter::successors(Some(top), |&top| Some(self.gss.edges(top).last()?.below));
        let stack = stack.map(|top| (self.gss[top].data, StateId(self.gss[top].state.0)));
        let names = self.run.names;
        self.run.note(|| [stack_text(names, stack)]);
        self.run.act(|| action);
    }

    fn add_node(&mut self, symbol: Option<Symbol>, state: StateId) -> NodeId {
        self.gss.add_node(grammar_drivers::StateId(state.0), symbol)
    }

    fn state(&self, node: NodeId) -> StateId {
        StateId(self.gss[node].state.0)
    }
}
