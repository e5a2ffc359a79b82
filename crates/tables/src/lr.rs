//! The LR tables, packed by row displacement.
//!
//! The rows of all states lie over one another in one array, each from its own base. A cell records its token, and
//! where that is not the token looked for, the state's default holds.

use crate::ids::{GAP, ProductionId, RuleId, StateId, TokenKind};
use crate::section::table_format;

table_format! {
    /// The LR tables of all the entries of a grammar.
    LrTables, LrTablesBuilder {
        /// Whether precedence or `#[greedy]` took any action away.
        has_resolved_conflicts: flag,
        /// By state: the base of its actions, its default action, and the base of its gotos.
        states: triples,
        /// By cell: its token, or [`VACANT`].
        cell_tokens: u16s,
        /// By cell: its action.
        cell_actions: u32s,
        /// From a state's base, by rule: the state after that rule.
        gotos: u32s,
        /// By production, live or not: its rule and its number of symbols.
        productions: pairs,
        /// By [`Action::Fork`]: the shift or the acceptance if there is one, then the reductions.
        forks: lists,
        /// By production: its `#[prefer]`, as the bits of an `i32`. Empty if none has one.
        preferences: u32s,
        /// By entry: its first state.
        starts: u32s,
    }
}

/// The token of a cell that no row uses. No parser is ever given it.
pub const VACANT: TokenKind = GAP;

/// What a state does before a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Takes the token and enters this state.
    Shift(StateId),
    /// Completes this production.
    Reduce(ProductionId),
    /// Several actions, which [`LrTables::fork`] lists.
    Fork(u32),
    /// The token cannot stand here.
    Error,
    /// The input is a sentence, and has ended.
    Accept,
}

impl Action {
    /// Its number in a table: the low two bits say what it is, and the rest which one.
    #[inline(always)]
    pub fn encode(self) -> u32 {
        match self {
            Action::Shift(state) => state.0 << 2,
            Action::Reduce(production) => production.0 << 2 | 1,
            Action::Fork(fork) => fork << 2 | 2,
            Action::Error => 3,
            Action::Accept => 1 << 2 | 3,
        }
    }

    #[inline(always)]
    fn decode(number: u32) -> Self {
        match (number & 3, number >> 2) {
            (0, state) => Action::Shift(StateId(state)),
            (1, production) => Action::Reduce(ProductionId(production)),
            (2, fork) => Action::Fork(fork),
            (_, 0) => Action::Error,
            _ => Action::Accept,
        }
    }
}

impl<'t> LrTables<'t> {
    /// The state in which an entry starts.
    #[inline]
    pub fn start(&self, entry: usize) -> StateId {
        StateId(self.starts.get(entry))
    }

    /// What `state` does before a token of any kind.
    ///
    /// It may reduce before a token that cannot follow, but such reductions always end in [`Action::Error`].
    #[inline(always)]
    pub fn action(&self, state: StateId, token: TokenKind) -> Action {
        let cell = self.states.get(state.0 as usize, 0) as usize + usize::from(token);
        let is_listed = cell < self.cell_tokens.len() && self.cell_tokens.get(cell) == token;
        Action::decode(if is_listed { self.cell_actions.get(cell) } else { self.states.get(state.0 as usize, 1) })
    }

    /// The actions of an [`Action::Fork`].
    #[inline]
    pub fn fork(&self, fork: u32) -> impl Iterator<Item = Action> + use<'t> {
        self.forks.get(fork as usize).iter().map(Action::decode)
    }

    /// Calls `act` with each thing that `state` does before `token`. None of them is a fork.
    #[inline(always)]
    pub fn for_each_action(&self, state: StateId, token: TokenKind, mut act: impl FnMut(Action)) {
        match self.action(state, token) {
            Action::Fork(fork) => self.fork(fork).for_each(act),
            action => act(action),
        }
    }

    /// The state after `rule`, which must be one that can begin in `state`: nothing checks it.
    #[inline(always)]
    pub fn goto(&self, state: StateId, rule: RuleId) -> StateId {
        StateId(self.gotos.get(self.states.get(state.0 as usize, 2) as usize + rule.0 as usize))
    }

    /// The rule of a production, and its number of symbols.
    #[inline(always)]
    pub fn production(&self, production: ProductionId) -> (RuleId, usize) {
        let at = production.0 as usize;
        (RuleId(self.productions.get(at, 0)), self.productions.get(at, 1) as usize)
    }

    /// The `#[prefer]` of a production.
    #[inline]
    pub fn preference(&self, production: ProductionId) -> i32 {
        if self.preferences.is_empty() { 0 } else { self.preferences.get(production.0 as usize) as i32 }
    }

    /// How many states there are.
    #[inline]
    pub fn state_count(&self) -> usize {
        self.states.indices().len()
    }

    /// Whether no state forks, so that one stack can run the tables.
    #[inline]
    pub const fn is_deterministic(&self) -> bool {
        self.forks.are_all_empty()
    }
}
