//! An LR automaton as a table or a graph.

use crate::names::{Names, number};
use crate::table::{Graph, MAX_COLUMNS, Table, row};
use grammar_core::cfg::{IndexVec, Symbol, TokenId, TokenSet};
use grammar_core::lr::{Action, Automaton, Goal, Item, Reduction, State, StateId};
use itertools::chain;

/// What is to be shown.
pub struct Layout<'l> {
    /// The grammar.
    pub names: &'l Names,
    /// It has the items, the shifts and the gotos.
    pub automaton: &'l Automaton,
    /// The items that each state reduces, with their lookaheads.
    pub reductions: IndexVec<StateId, Vec<(Item, TokenSet)>>,
}

impl<'l> Layout<'l> {
    /// With the automaton's own reductions.
    pub fn plain(names: &'l Names, automaton: &'l Automaton) -> Self {
        let complete = |it: &Reduction| (Item::complete(&names.cfg, it.production), it.lookahead.clone());
        let of_state = |state: &State| state.reductions.iter().map(complete).collect();
        Layout { names, automaton, reductions: automaton.states.iter().map(of_state).collect() }
    }

    /// The productions, the states, and the actions and gotos.
    pub fn table(&self) -> Table {
        let Layout { names, automaton, .. } = *self;
        let (tokens, rules) = (names.columns(), names.live_rules());
        let is_narrow = tokens.len() + rules.len() <= MAX_COLUMNS;
        let mut table = Table::default().productions(names);
        for id in automaton.states.ids() {
            let moves = if is_narrow { Vec::new() } else { self.moves(id, &tokens) };
            table.indented(format!("State {}", id.0), chain(self.items(id, is_narrow), moves).map(|it| vec![it]));
        }
        if !is_narrow {
            return table;
        }
        let titles = tokens.iter().map(|&token| names.token(token)).chain(rules.iter().map(|&rule| names.rule(rule)));
        let lines = automaton.states.ids().map(|id| {
            let goto = |&rule| automaton.goto(id, Symbol::Rule(rule)).map_or(String::new(), |to| to.0.to_string());
            row(id.0, tokens.iter().map(|&token| self.actions(id, token).join("/")).chain(rules.iter().map(goto)))
        });
        table.section(format!("Actions and gotos: {} states", automaton.states.len()), chain([row("", titles)], lines))
    }

    /// The states and their transitions.
    pub fn graph(&self) -> Graph {
        let mut graph = Graph::default();
        for (id, state) in self.automaton.states.entries() {
            let lines = row(format!("State {}", id.0), self.items(id, false));
            graph.node(id.0, &lines, self.automaton.starts.contains(&id), state.goal.is_some_and(|goal| goal.dot == 2));
            state.kept_transitions().for_each(|(symbol, to)| graph.edge(id.0, self.names.symbol(symbol), to.0));
        }
        graph
    }

    /// The transitions and conflicts of a state, where the table is too wide to be a matrix.
    fn moves(&self, id: StateId, tokens: &[TokenId]) -> Vec<String> {
        let actions = tokens.iter().filter_map(|&token| {
            let actions = self.actions(id, token);
            let is_shown = actions.len() > 1 || self.shift(id, token).is_some();
            is_shown.then(|| format!("on {}: {}", self.names.token(token), actions.join("/")))
        });
        let gotos =
            self.automaton.states[id].gotos().map(|(rule, to)| format!("on {}: {}", self.names.rule(rule), to.0));
        chain(actions, gotos).collect()
    }

    fn actions(&self, state: StateId, token: TokenId) -> Vec<String> {
        let reductions = self.reductions[state].iter().filter(|(_, lookahead)| lookahead.contains(token));
        chain(self.shift(state, token), reductions.map(|&(item, _)| reduction_text(self.names, item))).collect()
    }

    fn shift(&self, state: StateId, token: TokenId) -> Option<String> {
        match self.automaton.actions(state, token).next()? {
            Action::Shift(_) if token == TokenId::END => Some("acc".to_owned()),
            Action::Shift(to) => Some(format!("s{}", to.0)),
            Action::Reduce(_) => None,
        }
    }

    /// The kernel, what is reduced with its lookahead, and if `is_closed` the other items too.
    fn items(&self, id: StateId, is_closed: bool) -> Vec<String> {
        let (names, state) = (self.names, &self.automaton.states[id]);
        let items =
            state.items(&names.cfg).filter_map(|item| match self.reductions[id].iter().find(|it| it.0 == item) {
                Some((_, lookahead)) => Some(format!("{}   [{}]", names.item(item), names.set(lookahead))),
                None => (is_closed || item.dot > 0).then(|| names.item(item)),
            });
        chain(state.goal.map(|goal| goal_text(names, goal)), items).collect()
    }
}

/// `r3` for the reduction of production 3, and `r3.1` if it is made after one symbol, before its end.
pub fn reduction_text(names: &Names, item: Item) -> String {
    let dot = if item.next(&names.cfg).is_some() { format!(".{}", item.dot) } else { String::new() };
    format!("r{}{dot}", number(item.production))
}

/// The item of an entry's imaginary production.
pub fn goal_text(names: &Names, goal: Goal) -> String {
    let mut words = vec![names.rule(names.cfg.entries[goal.entry]), "$"];
    words.insert(goal.dot, "•");
    format!("⟨start⟩ → {}", words.join(" "))
}
