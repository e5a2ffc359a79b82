//! Finds a point of some input at which two tokens can both stand.
//!
//! A state cannot tell, since its lookaheads are merged from all the stacks that end in it. So the search walks down
//! those stacks, and keeps for each token the one rule that must still be completed for it to come.
//!
//! That is exact unless the parser forks. Whether two different stacks can then have read the same input is undecidable,
//! so only the points that `forks` finds are added.

use super::automaton::{Action, Automaton, Goal, StateId};
use super::forks::{self, Fork};
use grammar_cfg::{Budget, Cfg, Collect, IndexVec, Pair, RuleId, Set, Sets, Symbol, TokenId, TokenSet, TooLarge};

/// The most steps that all the searches in one automaton may take.
pub const MEETING_BUDGET: usize = 5_000_000;

/// What a stack must still do for a token to stand on it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Need {
    Nothing,
    /// Lose this many states, and then take the rule.
    Rule(RuleId, usize),
}

/// A state some way down a stack, and for two tokens what each needs from there.
type Node = (StateId, [(TokenId, Need); 2]);

/// The searches in one automaton.
pub struct Meetings<'a> {
    cfg: &'a Cfg,
    automaton: &'a Automaton,
    sets: Sets,
    /// Only those that an input can reach, and go on from. The first of each is the nearest to a start.
    predecessors: IndexVec<StateId, Vec<StateId>>,
    /// The states in which a token is lexed, with all that they have an action for.
    tops: Vec<(StateId, TokenSet)>,
    forks: Vec<Fork>,
    budget: Budget,
}

impl<'a> Meetings<'a> {
    /// Prepares.
    pub fn new(cfg: &'a Cfg, automaton: &'a Automaton) -> Self {
        let end_marker = cfg.end_marker().map(Symbol::Token);
        let mut predecessors = IndexVec::filled(Vec::new(), automaton.states.len());
        let (mut reached, mut tops) = (automaton.starts.iter().map_vec(|&start| (start, true)), Vec::new());
        let mut next = 0;
        while let Some(&(id, is_top)) = reached.get(next) {
            let (state, mut tokens) = (&automaton.states[id], TokenSet::empty());
            for (symbol, target) in state.kept_transitions().filter(|&(symbol, _)| Some(symbol) != end_marker) {
                symbol.token().into_iter().for_each(|token| _ = tokens.insert(token));
                if predecessors[target].is_empty() {
                    reached.push((target, symbol.token().is_some()));
                }
                predecessors[target].push(id);
            }
            state.reductions.iter().for_each(|reduction| _ = tokens.union_with(&reduction.lookahead));
            tops.extend(is_top.then_some((id, tokens)));
            next += 1;
        }
        let (sets, budget) = (Sets::new(cfg), Budget(MEETING_BUDGET));
        let meetings = Self { cfg, automaton, sets, predecessors, tops, forks: Vec::new(), budget };
        Self { forks: forks::explore(cfg, automaton, &|state| meetings.stack(&[state])), ..meetings }
    }

    /// The symbols of a stack on which both `tokens` can stand, if there is one.
    pub fn find(&mut self, tokens: [TokenId; 2]) -> Result<Option<Vec<Symbol>>, TooLarge> {
        self.budget.spend(self.tops.len())?;
        // Each node, in the order found, and the one that it was found from.
        let (mut nodes, mut sources) = (Set::<Node>::default(), Vec::new());
        for (top, _) in self.tops.iter().filter(|(_, acted)| acted.contains(tokens[0]) && acted.contains(tokens[1])) {
            let [firsts, seconds] = tokens.map_both(|token| self.needs(*top, token));
            for &first in &firsts {
                seconds.iter().for_each(|&second| _ = nodes.insert((*top, [(tokens[0], first), (tokens[1], second)])));
            }
        }
        sources.resize(nodes.len(), None);
        let mut position = 0;
        while position < nodes.len() {
            if nodes[position].1.iter().all(|&(_, need)| need == Need::Nothing) {
                // A node at which a rule is due is at the same height as the one after it.
                let is_due = |&at: &usize| nodes[at].1.iter().any(|(_, need)| matches!(need, Need::Rule(_, 0)));
                let way_up = std::iter::successors(Some(position), |&at| sources[at]).filter(|at| !is_due(at));
                return Ok(Some(self.stack(&way_up.map_vec(|at| nodes[at].0)).1));
            }
            let successors = self.successors(nodes[position]);
            self.budget.spend(1 + successors.len())?;
            successors.into_iter().for_each(|node| _ = nodes.insert(node));
            sources.resize(nodes.len(), Some(position));
            position += 1;
        }
        let fork = self.forks.iter().find(|fork| fork.tokens.contains(tokens[0]) && fork.tokens.contains(tokens[1]));
        Ok(fork.map(|fork| fork.symbols.clone()))
    }

    /// Takes a rule that is due, or else goes one state down.
    fn successors(&self, (state, pair): Node) -> Vec<Node> {
        let lower = |need| if let Need::Rule(rule, count) = need { Need::Rule(rule, count - 1) } else { need };
        for side in 0..2 {
            if let (token, Need::Rule(rule, 0)) = pair[side] {
                let target = self.automaton.goto(state, Symbol::Rule(rule));
                return target.map_or(Vec::new(), |target| self.needs(target, token)).into_iter().map_vec(|need| {
                    let mut pair = pair;
                    pair[side].1 = lower(need);
                    (state, pair)
                });
            }
        }
        self.predecessors[state].iter().map_vec(|&below| (below, pair.map_both(|(token, need)| (token, lower(need)))))
    }

    /// The ways in which `token` can come in `state`.
    fn needs(&self, id: StateId, token: TokenId) -> Vec<Need> {
        let (cfg, state) = (self.cfg, &self.automaton.states[id]);
        let actions = self.automaton.actions(id, token).collect_vec();
        let starts = |symbols: &[Symbol]| !actions.is_empty() && self.sets.first_of(symbols).contains(token);
        let mut needs = Vec::new();
        if let Some(Goal { entry, dot: 0 }) = state.goal {
            needs.extend(starts(&[Symbol::Rule(cfg.entries[entry])]).then_some(Need::Nothing));
        }
        for item in &state.kernel {
            let rest = item.rest(cfg);
            let is_removed = rest.first() == Some(&Symbol::Token(token)) && state.removed_shifts.contains(token);
            needs.extend((!is_removed && starts(rest)).then_some(Need::Nothing));
            let is_allowed = |&action: &Action| !rest.is_empty() || action == Action::Reduce(item.production);
            if actions.iter().any(is_allowed) && self.sets.nullable_of(rest) {
                needs.push(Need::Rule(cfg.productions[item.production].rule, item.dot));
            }
        }
        if needs.contains(&Need::Nothing) { vec![Need::Nothing] } else { needs }
    }

    /// A stack that ends in `states`, and its symbols.
    fn stack(&self, states: &[StateId]) -> (Vec<StateId>, Vec<Symbol>) {
        let mut stack =
            std::iter::successors(Some(states[0]), |&it| self.predecessors[it].first().copied()).collect_vec();
        stack.reverse();
        stack.extend_from_slice(&states[1..]);
        let symbol = |pair: &[StateId]| self.automaton.states[pair[0]].transitions.iter().find(|it| it.1 == pair[1]);
        let symbols = stack.windows(2).filter_map(symbol).map_vec(|&(symbol, _)| symbol);
        (stack, symbols)
    }
}
