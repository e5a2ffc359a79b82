//! Shift-reduce parsing on any of the LR automata.

use super::lr_layout::Layout;
use super::{Algorithm, Forest, Run, Stop, run};
use crate::names::Names;
use crate::table::{Graph, Table};
use grammar_core::cfg::{Symbol, TokenId};
use grammar_core::lr::{Action, Automaton, StateId};
use grammar_interpreter::Order;

pub struct Lr(pub Automaton);

impl Algorithm for Lr {
    /// The automaton must have no conflict.
    fn parse(&self, run: &mut Run) -> Result<Forest, Stop> {
        run.head(["Stack", "Input", "Action"]);
        let (names, automaton) = (run.names, &self.0);
        let (mut stack, mut reductions) = (vec![(None, automaton.starts[run.entry])], Vec::new());
        loop {
            let token = run.peek(0);
            run.note(|| [stack_text(names, stack.iter().rev().copied())]);
            match automaton.actions(stack[stack.len() - 1].1, token).next().ok_or_else(|| run.reject())? {
                Action::Shift(_) if token == TokenId::END => {
                    return run.finish(Some(Forest::single(reductions, Order::Right)));
                }
                Action::Shift(state) => {
                    run.act(|| format!("shift {}", state.0));
                    stack.push((Some(Symbol::Token(token)), state));
                    run.advance();
                }
                Action::Reduce(id) => {
                    run.act(|| format!("reduce {}", names.numbered(id)));
                    let production = &names.cfg.productions[id];
                    stack.truncate(stack.len() - production.symbols.len());
                    let symbol = Symbol::Rule(production.rule);
                    let state = automaton.goto(stack[stack.len() - 1].1, symbol).expect("the rule was predicted there");
                    stack.push((Some(symbol), state));
                    reductions.push(id);
                }
            }
        }
    }

    fn table(&self, names: &Names) -> Table {
        Layout::plain(names, &self.0).table()
    }

    fn graph(&self, names: &Names) -> Option<Graph> {
        Some(Layout::plain(names, &self.0).graph())
    }
}

/// A stack, given from the top down: states with the symbols that led to them.
pub fn stack_text(names: &Names, stack: impl Iterator<Item = (Option<Symbol>, StateId)>) -> String {
    run::stack_text(stack.map(|(symbol, state)| match symbol {
        Some(symbol) => format!("{} {}", names.symbol(symbol), state.0),
        None => state.0.to_string(),
    }))
}
