//! Runs examples on an automaton, so that nothing is claimed that the parser would not do.

use super::Reading;
use super::reading::EXAMPLE_BUDGET;
use grammar_automata::lr::{Action, Automaton, StateId};
use grammar_cfg::{Budget, Cfg, Collect, Step, Symbol, TokenId};
use std::collections::VecDeque;

/// Two ways through a conflict.
#[derive(Clone, Debug)]
pub struct Example {
    /// The position of the entry rule that the first reading starts from.
    pub entry: usize,
    /// In an LR conflict the first reduces, and the second shifts if the conflict has a shift.
    pub readings: [Reading; 2],
    /// Whether they are two trees of one input, both of which the automaton was seen to build.
    pub is_ambiguous: bool,
}

impl Example {
    /// Calls the readings ambiguous only after replaying both on `automaton`.
    pub(crate) fn new(cfg: &Cfg, automaton: &Automaton, entry: usize, readings: [Reading; 2]) -> Self {
        let is_ambiguous = readings[0].steps != readings[1].steps
            && readings[0].tokens() == readings[1].tokens()
            && readings.iter().all(|reading| builds(cfg, automaton, entry, reading));
        Example { entry, readings, is_ambiguous }
    }
}

/// Whether every step of `reading` is one that `automaton` may take, after what precedence has resolved.
fn builds(cfg: &Cfg, automaton: &Automaton, entry: usize, reading: &Reading) -> bool {
    let tokens = reading.tokens();
    let mut run = Run::new(automaton, entry);
    reading.steps.iter().chain([&Step::Symbol(Symbol::Token(TokenId::END))]).all(|step| {
        let action = run.actions(automaton, &tokens).into_iter().find(|action| match *step {
            Step::Symbol(_) => matches!(action, Action::Shift(_)),
            Step::Reduce(production) => *action == Action::Reduce(production),
        });
        action.and_then(|action| run.take(cfg, automaton, &tokens, action)).is_some()
    })
}

/// The derivations of `tokens`, children first: as many as a few times [`EXAMPLE_BUDGET`] steps find.
pub(crate) fn parse(cfg: &Cfg, automaton: &Automaton, entry: usize, tokens: &[TokenId]) -> Vec<Vec<Step>> {
    let (mut derivations, mut budget) = (Vec::new(), Budget(4 * EXAMPLE_BUDGET));
    // Breadth first, since one branch of a conflict may reduce for ever.
    let mut runs = VecDeque::from([Run::new(automaton, entry)]);
    while let Some(mut run) = runs.pop_front().filter(|_| budget.0 > 0) {
        if run.position > tokens.len() {
            run.steps.pop();
            derivations.push(run.steps);
            continue;
        }
        let actions = run.actions(automaton, tokens);
        _ = budget.spend(1 + actions.len().saturating_sub(1) * run.steps.len() / 8);
        for (&action, mut run) in actions.iter().zip(std::iter::repeat_n(run, actions.len())) {
            runs.extend(run.take(cfg, automaton, tokens, action).map(|()| run));
        }
    }
    derivations
}

#[derive(Clone)]
struct Run {
    stack: Vec<StateId>,
    position: usize,
    steps: Vec<Step>,
}

impl Run {
    fn new(automaton: &Automaton, entry: usize) -> Self {
        Run { stack: vec![automaton.starts[entry]], position: 0, steps: Vec::new() }
    }

    fn next(&self, tokens: &[TokenId]) -> TokenId {
        tokens.get(self.position).copied().unwrap_or(TokenId::END)
    }

    fn actions(&self, automaton: &Automaton, tokens: &[TokenId]) -> Vec<Action> {
        automaton.actions(self.stack[self.stack.len() - 1], self.next(tokens)).collect_vec()
    }

    fn take(&mut self, cfg: &Cfg, automaton: &Automaton, tokens: &[TokenId], action: Action) -> Option<()> {
        let (step, state) = match action {
            Action::Shift(state) => {
                let token = self.next(tokens);
                self.position += 1;
                (Step::Symbol(Symbol::Token(token)), state)
            }
            Action::Reduce(id) => {
                let production = &cfg.productions[id];
                self.stack.truncate(self.stack.len().checked_sub(production.symbols.len())?);
                (Step::Reduce(id), automaton.goto(*self.stack.last()?, Symbol::Rule(production.rule))?)
            }
        };
        self.steps.push(step);
        self.stack.push(state);
        Some(())
    }
}
