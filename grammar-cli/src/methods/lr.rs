//! Shift-reduce parsing on any of the LR automata, and their tables.

use super::{Algorithm, Forest, Run, Stop, run};
use crate::names::{Names, number};
use crate::table::{Graph, MAX_COLUMNS, Table, row};
use grammar_core::cfg::{Symbol, TokenId};
use grammar_core::lr::{Action, Automaton, Goal, State, StateId};
use grammar_interpreter::Order;
use itertools::{Itertools, chain};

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
        let (automaton, tokens, rules) = (&self.0, names.columns(), names.live_rules());
        let is_narrow = tokens.len() + rules.len() <= MAX_COLUMNS;
        let mut table = Table::default().productions(names);
        for (id, state) in automaton.states.entries() {
            let moves = if is_narrow { Vec::new() } else { self.moves(names, id, &tokens) };
            table.indented(format!("State {}", id.0), chain(items(names, state, is_narrow), moves).map(|it| vec![it]));
        }
        if !is_narrow {
            return table;
        }
        let titles = tokens.iter().map(|&token| names.token(token)).chain(rules.iter().map(|&rule| names.rule(rule)));
        let lines = automaton.states.ids().map(|id| {
            let goto = |&rule| automaton.goto(id, Symbol::Rule(rule)).map_or(String::new(), |to| to.0.to_string());
            row(id.0, tokens.iter().map(|&token| self.cell(id, token)).chain(rules.iter().map(goto)))
        });
        table.section(format!("Actions and gotos: {} states", automaton.states.len()), chain([row("", titles)], lines))
    }

    fn graph(&self, names: &Names) -> Option<Graph> {
        let mut graph = Graph::default();
        for (id, state) in self.0.states.entries() {
            let lines = row(format!("State {}", id.0), items(names, state, false));
            graph.node(id.0, &lines, self.0.starts.contains(&id), state.goal.is_some_and(|goal| goal.dot == 2));
            state.kept_transitions().for_each(|(symbol, to)| graph.edge(id.0, names.symbol(symbol), to.0));
        }
        Some(graph)
    }
}

impl Lr {
    /// The transitions and conflicts of a state, where the table is too wide to be a matrix.
    fn moves(&self, names: &Names, id: StateId, tokens: &[TokenId]) -> Vec<String> {
        let takes = |token| matches!(self.0.actions(id, token).next(), Some(Action::Shift(_)));
        let shown = tokens.iter().filter(|&&token| takes(token) || self.0.actions(id, token).count() > 1);
        let actions = shown.map(|&token| format!("on {}: {}", names.token(token), self.cell(id, token)));
        actions
            .chain(self.0.states[id].gotos().map(|(rule, to)| format!("on {}: {}", names.rule(rule), to.0)))
            .collect()
    }

    fn cell(&self, state: StateId, token: TokenId) -> String {
        let text = |action| match action {
            Action::Shift(_) if token == TokenId::END => "acc".to_owned(),
            Action::Shift(to) => format!("s{}", to.0),
            Action::Reduce(production) => format!("r{}", number(production)),
        };
        self.0.actions(state, token).map(text).join("/")
    }
}

/// A stack, given from the top down: states with the symbols that led to them.
pub fn stack_text(names: &Names, stack: impl Iterator<Item = (Option<Symbol>, StateId)>) -> String {
    run::stack_text(stack.map(|(symbol, state)| match symbol {
        Some(symbol) => format!("{} {}", names.symbol(symbol), state.0),
        None => state.0.to_string(),
    }))
}

/// The kernel, the empty productions, and if `is_closed` the other items too. A complete item has its lookahead.
fn items(names: &Names, state: &State, is_closed: bool) -> Vec<String> {
    let items = state.items(&names.cfg).filter_map(|item| {
        match state.reductions.iter().find(|it| it.production == item.production && item.next(&names.cfg).is_none()) {
            Some(reduction) => Some(format!("{}   [{}]", names.item(item), names.set(&reduction.lookahead))),
            None => (is_closed || item.dot > 0).then(|| names.item(item)),
        }
    });
    chain(state.goal.map(|goal| goal_text(names, goal)), items).collect()
}

/// The item of an entry's imaginary production.
pub fn goal_text(names: &Names, goal: Goal) -> String {
    let mut words = vec![names.rule(names.cfg.entries[goal.entry]), "$"];
    words.insert(goal.dot, "•");
    format!("⟨start⟩ → {}", words.join(" "))
}
