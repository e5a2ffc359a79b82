//! What a parser may do next, given the part of its stack that is known.

use super::corners::{self, Corner};
use crate::lr::{Action, Automaton, State, StateId};
use crate::routines::Part;
use grammar_cfg::{Cfg, Collect, IndexVec, ProductionId, RuleId, Symbol, TokenId, TokenSet};

/// The known top of the stack.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Stack {
    /// The rule to read in the first state. With none, the job is to finish that state's items.
    pub reads: Option<RuleId>,
    pub states: Vec<StateId>,
    /// Whether a call has just read the rule on top, and so has taken all that was sure to make that longer.
    pub is_grown: bool,
}

impl Stack {
    pub fn new(reads: Option<RuleId>, state: StateId) -> Self {
        Self { reads, states: vec![state], is_grown: false }
    }

    pub fn top(&self) -> StateId {
        self.states[self.states.len() - 1]
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Move {
    Shift(TokenId),
    Reduce(ProductionId),
    /// Reads a corner, by a call.
    Announce(RuleId),
    /// Does one of the things that the conflict before this token allows.
    Fork(TokenId),
    /// The rule has been read, and the caller goes on.
    Leave,
}

/// An automaton, as recursive ascent asks it.
pub(super) struct Moves<'a> {
    cfg: &'a Cfg,
    pub automaton: &'a Automaton,
    /// The symbol that leads to each state.
    pub symbols: IndexVec<StateId, Symbol>,
    /// The tokens before which each state has a conflict.
    conflicts: IndexVec<StateId, TokenSet>,
    corners: Option<IndexVec<StateId, Vec<Corner>>>,
}

impl<'a> Moves<'a> {
    /// Moves that never announce a rule.
    pub fn new(cfg: &'a Cfg, automaton: &'a Automaton) -> Self {
        let mut symbols = IndexVec::filled(Symbol::Token(TokenId::END), automaton.states.len());
        for state in automaton.states.iter() {
            state.transitions.iter().for_each(|&(symbol, to)| symbols[to] = symbol);
        }
        let mut conflicts = IndexVec::filled(TokenSet::empty(), automaton.states.len());
        automaton.conflicts.iter().for_each(|conflict| _ = conflicts[conflict.state].insert(conflict.token));
        Self { cfg, automaton, symbols, conflicts, corners: None }
    }

    /// Moves that announce a rule as early as they can.
    pub fn with_corners(cfg: &'a Cfg, automaton: &'a Automaton) -> Self {
        let corners = automaton.states.ids().map(|state| corners::of(cfg, automaton, state)).collect();
        Self { corners: Some(corners), ..Self::new(cfg, automaton) }
    }

    pub fn has_corners(&self) -> bool {
        self.corners.is_some()
    }

    pub fn goto(&self, state: StateId, symbol: Symbol) -> StateId {
        self.automaton.goto(state, symbol).expect("the state has an item for the symbol")
    }

    /// Whether only the rule that is being read stands on the first state.
    pub fn has_read(&self, stack: &Stack) -> bool {
        stack.states.len() == 2 && stack.reads.map(Symbol::Rule) == Some(self.symbols[stack.top()])
    }

    /// Whether, after `rule` in a state of one item, one token tells going on with that item from growing the rule.
    pub fn can_tell_end(&self, state: StateId, rule: RuleId) -> bool {
        let after = self.goto(state, Symbol::Rule(rule));
        let State { kernel, removed_shifts, .. } = &self.automaton.states[after];
        match kernel.iter().find(|item| item.dot > 1).and_then(|item| item.next(self.cfg)) {
            _ if kernel.len() > 1 && !self.conflicts[after].is_empty() => false,
            None => true,
            Some(Symbol::Token(token)) => {
                !removed_shifts.contains(token)
                    && self.automaton.states[self.goto(after, Symbol::Token(token))].kernel.len() == 1
            }
            Some(Symbol::Rule(_)) => kernel.len() == 1,
        }
    }

    /// What the top state may do, and before which tokens.
    pub fn of(&self, stack: &Stack) -> Vec<(TokenSet, Move)> {
        let (state, mut open) = (&self.automaton.states[stack.top()], TokenSet::full(self.cfg.tokens.len()));
        if self.has_read(stack) && state.kernel.len() + state.goal.iter().len() == 1 {
            return vec![(open, Move::Leave)];
        }
        let mut moves = self.announcements(stack, &mut open);
        self.add_forks(stack.top(), &mut open, &mut moves);
        // Without corners, a rule is read by a call only in a state of one item, and the longer items are that one.
        let may_leave = self.has_read(stack) && !self.has_corners();
        for (symbol, target) in state.kept_transitions() {
            if let Some(token) = symbol.token().filter(|&token| open.contains(token)) {
                let leaves = may_leave && self.automaton.states[target].kernel.iter().all(|item| item.dot > 2);
                moves.push((TokenSet::only(token), if leaves { Move::Leave } else { Move::Shift(token) }));
            }
        }
        for reduction in &state.reductions {
            let leaves = may_leave && self.cfg.productions[reduction.production].symbols.len() > 1;
            let next = if leaves { Move::Leave } else { Move::Reduce(reduction.production) };
            moves.push((reduction.lookahead.intersection(&open), next));
        }
        if self.has_corners() {
            moves.retain(|(tokens, _)| !tokens.is_empty());
        }
        moves
    }

    /// The moves of a [`Move::Fork`], in the order of the tables.
    pub fn of_fork(&self, state: StateId, token: TokenId) -> Vec<Move> {
        self.automaton.actions(state, token).map_vec(|action| match action {
            Action::Shift(_) => Move::Shift(token),
            Action::Reduce(production) => Move::Reduce(production),
        })
    }

    /// The rest of the job of `stack`, for the tables to run.
    pub fn part(&self, stack: &Stack) -> Part {
        let end = |rule| (self.goto(stack.states[0], rule), self.corner(stack.states[0], rule).grows.clone());
        Part { states: stack.states.clone(), end: stack.reads.map(Symbol::Rule).map(end) }
    }

    /// The moves that corners add. Takes their tokens out of those that are `open`, and those that cannot be next too.
    fn announcements(&self, stack: &Stack, open: &mut TokenSet) -> Vec<(TokenSet, Move)> {
        let (Some(corners), mut moves) = (&self.corners, Vec::new()) else { return Vec::new() };
        let mut corners = &corners[stack.top()][..];
        match (&*stack.states, stack.reads) {
            (&[only], Some(rule)) => {
                open.intersect_with(&self.corner(only, Symbol::Rule(rule)).starts);
                corners = &corners[corners.iter().take_while(|corner| corner.rule != rule).count() + 1..];
            }
            (&[.., under, top], _) if stack.is_grown || self.has_read(stack) => {
                let grows = &self.corner(under, self.symbols[top]).grows;
                open.subtract(grows);
                if !stack.is_grown {
                    moves.push((std::mem::replace(open, grows.clone()), Move::Leave));
                }
            }
            _ => {}
        }
        for Corner { rule, starts, .. } in corners {
            moves.push((open.intersection(starts), Move::Announce(*rule)));
            open.subtract(starts);
        }
        moves
    }

    /// Adds a move for each kind of conflict before an `open` token, which then is not.
    fn add_forks(&self, state: StateId, open: &mut TokenSet, moves: &mut Vec<(TokenSet, Move)>) {
        for token in self.conflicts[state].intersection(open).iter() {
            let ways = self.of_fork(state, token);
            match moves.iter_mut().find(|it| matches!(it.1, Move::Fork(other) if self.of_fork(state, other) == ways)) {
                Some((tokens, _)) => _ = tokens.insert(token),
                None => moves.push((TokenSet::only(token), Move::Fork(token))),
            }
            open.remove(token);
        }
    }

    fn corner(&self, state: StateId, rule: Symbol) -> &Corner {
        let corners = self.corners.as_ref().map_or(&[][..], |corners| &corners[state]);
        corners
            .iter()
            .find(|corner| Symbol::Rule(corner.rule) == rule)
            .expect("each rule that is predicted is a corner")
    }
}
