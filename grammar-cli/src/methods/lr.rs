//! Shift-reduce parsing on any of the LR automata, and their tables.

use super::run::stack_text;
use super::{Forest, Parser, Run, Stop};
use crate::names::{Names, number, spaced};
use crate::table::{Graph, MAX_COLUMNS, Node, Table, row};
use grammar_core::cfg::{Id, Symbol, TokenId};
use grammar_core::lr::{Action, Automaton, Goal, State, StateId};
use grammar_interpreter::Order;

pub struct Lr {
    pub names: Names,
    pub automaton: Automaton,
    pub entry: usize,
}

impl Parser for Lr {
    fn names(&self) -> &Names {
        &self.names
    }

    /// The automaton must have no conflict.
    fn parse(&self, run: &mut Run) -> Result<Forest, Stop> {
        run.head(["Stack", "Input", "Action"]);
        let Lr { names, automaton, entry } = self;
        let (mut stack, mut reductions, mut position) = (vec![(None, automaton.starts[*entry])], Vec::new(), 0);
        loop {
            let token = run.token(position);
            run.note(|run| [self.stack_text(stack.iter().rev().copied()), run.rest(names, position)]);
            match automaton.actions(stack[stack.len() - 1].1, token).next().ok_or_else(|| run.reject())? {
                Action::Shift(_) if token == TokenId::END => {
                    return run.finish(Some(Forest::single(reductions, Order::Right)));
                }
                Action::Shift(state) => {
                    run.act(|| format!("shift {}", state.0));
                    stack.push((Some(Symbol::Token(token)), state));
                    position += 1;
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

    fn table(&self) -> Table {
        let Lr { names, automaton, .. } = self;
        let (tokens, rules) = (names.columns(), names.live_rules());
        let is_narrow = tokens.len() + rules.len() <= MAX_COLUMNS;
        let mut table = Table::default().productions(names);
        for (id, state) in automaton.states.entries() {
            let items = self.items(state, is_narrow).into_iter().map(|item| vec![String::new(), item]);
            let moves = (!is_narrow).then(|| self.moves(id, &tokens)).into_iter().flatten();
            table = table.section(format!("State {}", id.0), items.chain(moves.map(|text| vec![String::new(), text])));
        }
        if !is_narrow {
            return table;
        }
        let titles = tokens.iter().map(|&token| names.token(token)).chain(rules.iter().map(|&rule| names.rule(rule)));
        let lines = automaton.states.ids().map(|id| {
            let goto = |&rule| automaton.goto(id, Symbol::Rule(rule)).map_or(String::new(), |to| to.0.to_string());
            row(id.0.to_string(), tokens.iter().map(|&token| self.cell(id, token)).chain(rules.iter().map(goto)))
        });
        table.section(
            format!("Actions and gotos: {} states", automaton.states.len()),
            std::iter::once(row("", titles)).chain(lines),
        )
    }

    fn graph(&self) -> Option<Graph> {
        let mut graph = Graph::default();
        for (id, state) in self.automaton.states.entries() {
            let lines = row(format!("State {}", id.0), self.items(state, false));
            let is_accepting = state.goal.is_some_and(|goal| goal.dot == 2);
            graph.nodes.push(Node { lines, is_start: self.automaton.starts.contains(&id), is_accepting });
            let edge = |&(symbol, to): &(_, StateId)| (id.index(), self.names.symbol(symbol).to_owned(), to.index());
            graph.edges.extend(kept_transitions(state).map(edge));
        }
        Some(graph)
    }
}

impl Lr {
    /// A stack, given from the top down: states with the symbols that led to them.
    pub fn stack_text(&self, stack: impl Iterator<Item = (Option<Symbol>, StateId)>) -> String {
        stack_text(stack.map(|(symbol, state)| match symbol {
            Some(symbol) => format!("{} {}", self.names.symbol(symbol), state.0),
            None => state.0.to_string(),
        }))
    }

    /// The kernel, the empty productions, and if `is_closed` the other items too. A complete item has its lookahead.
    fn items(&self, state: &State, is_closed: bool) -> Vec<String> {
        let names = &self.names;
        let items = state.items(&names.cfg).filter_map(|item| {
            match state.reductions.iter().find(|it| it.production == item.production && item.next(&names.cfg).is_none())
            {
                Some(reduction) => Some(format!("{}   [{}]", names.item(item), names.set(&reduction.lookahead))),
                None => (is_closed || item.dot > 0).then(|| names.item(item)),
            }
        });
        state.goal.map(|goal| goal_text(names, goal)).into_iter().chain(items).collect()
    }

    /// The transitions and conflicts of a state, where the table is too wide to be a matrix.
    fn moves(&self, id: StateId, tokens: &[TokenId]) -> Vec<String> {
        let takes = |&&token: &&TokenId| matches!(self.automaton.actions(id, token).next(), Some(Action::Shift(_)));
        let clashes = |&&token: &&TokenId| self.automaton.actions(id, token).nth(1).is_some();
        let actions = tokens.iter().filter(|token| takes(token) || clashes(token));
        let actions = actions.map(|&token| format!("on {}: {}", self.names.token(token), self.cell(id, token)));
        let gotos =
            self.automaton.states[id].gotos().map(|(rule, to)| format!("on {}: {}", self.names.rule(rule), to.0));
        actions.chain(gotos).collect()
    }

    fn cell(&self, state: StateId, token: TokenId) -> String {
        let text = |action| match action {
            Action::Shift(_) if token == TokenId::END => "acc".to_owned(),
            Action::Shift(to) => format!("s{}", to.0),
            Action::Reduce(production) => format!("r{}", number(production)),
        };
        self.automaton.actions(state, token).map(text).collect::<Vec<_>>().join("/")
    }
}

/// The transitions of `state`, without the shifts that precedence removed.
pub fn kept_transitions(state: &State) -> impl Iterator<Item = &(Symbol, StateId)> {
    let is_removed = |symbol| matches!(symbol, Symbol::Token(token) if state.removed_shifts.contains(token));
    state.transitions.iter().filter(move |(symbol, _)| !is_removed(*symbol))
}

/// The item of an entry's imaginary production.
pub fn goal_text(names: &Names, goal: Goal) -> String {
    let mut words = vec![names.rule(names.cfg.entries[goal.entry]), "$"];
    words.insert(goal.dot, "•");
    format!("⟨start⟩ → {}", spaced(words))
}
