//! The steps of generalised LR parsing, for a trace. The trees come from the runtime's driver, which keeps none.
//!
//! This is Tomita's graph of stacks in its plainest form: reductions are repeated until nothing changes, which
//! also covers empty productions and cycles.

use super::lr::Lr;
use super::{Run, Stop};
use grammar_core::cfg::{ProductionId, Symbol, TokenId};
use grammar_core::lr::{Action, StateId};
use grammar_drivers::lr::gss::{Gss, NodeId};
use std::collections::HashSet;

struct Stacks<'l> {
    lr: &'l Lr,
    /// Each node has the symbol that led to it.
    gss: Gss<Option<Symbol>, ()>,
}

/// Traces all stacks over the input. Where stacks have merged, a line shows the first of them.
pub fn trace(lr: &Lr, run: &mut Run) -> Result<(), Stop> {
    run.head(["Stack", "Input", "Action"]);
    let mut stacks = Stacks { lr, gss: Gss::default() };
    let mut front = vec![stacks.add_node(None, lr.automaton.starts[lr.entry])];
    for position in 0..=run.tokens.len() {
        stacks.reduce_all(&mut front, position, run)?;
        let (token, mut ahead) = (run.token(position), Vec::new());
        for top in front {
            let action = match lr.automaton.actions(stacks.state(top), token).next() {
                Some(Action::Reduce(_)) => continue,
                Some(Action::Shift(state)) => {
                    let remark = stacks.link(&mut ahead, top, Symbol::Token(token), state).unwrap_or_default();
                    if token == TokenId::END { "accept".to_owned() } else { format!("shift {}{remark}", state.0) }
                }
                None => "dead end".to_owned(),
            };
            stacks.note(top, position, run, action);
        }
        if ahead.is_empty() {
            return Err(Stop::Rejected);
        }
        front = ahead;
    }
    Ok(())
}

impl Stacks<'_> {
    fn reduce_all(&mut self, front: &mut Vec<NodeId>, position: usize, run: &mut Run) -> Result<(), Stop> {
        let (Lr { names, automaton, .. }, mut made) = (self.lr, HashSet::new());
        loop {
            let (known, mut done) = (made.len(), 0);
            while let Some(&top) = front.get(done) {
                done += 1;
                for action in automaton.actions(self.state(top), run.token(position)) {
                    let Action::Reduce(production) = action else { continue };
                    let symbol = Symbol::Rule(names.cfg.productions[production].rule);
                    for base in self
                        .bases(top, production, run)?
                        .into_iter()
                        .filter(|&base| made.insert((top, production, base)))
                    {
                        let state = automaton.goto(self.state(base), symbol).expect("the rule was predicted there");
                        let remark =
                            self.link(front, base, symbol, state).unwrap_or("  (another reading of the same text)");
                        self.note(top, position, run, format!("reduce {}{remark}", names.numbered(production)));
                    }
                }
            }
            if made.len() == known {
                return Ok(());
            }
        }
    }

    /// What can lie under the symbols of `production`.
    fn bases(&self, top: NodeId, production: ProductionId, run: &mut Run) -> Result<Vec<NodeId>, Stop> {
        let mut reached = vec![top];
        for _ in &self.lr.names.cfg.productions[production].symbols {
            run.spend(reached.iter().map(|&top| self.gss.edges(top).count()).sum())?;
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

    fn note(&self, top: NodeId, position: usize, run: &mut Run, action: String) {
        // The oldest edge of a node leads to an older one, so this ends.
        let stack = std::iter::successors(Some(top), |&top| Some(self.gss.edges(top).last()?.below));
        let stack = stack.map(|top| (self.gss[top].data, self.state(top)));
        run.note(|run| [self.lr.stack_text(stack), run.rest(&self.lr.names, position), action]);
    }

    fn add_node(&mut self, symbol: Option<Symbol>, state: StateId) -> NodeId {
        self.gss.add_node(grammar_drivers::StateId(state.0), symbol)
    }

    fn state(&self, node: NodeId) -> StateId {
        StateId(self.gss[node].state.0)
    }
}
