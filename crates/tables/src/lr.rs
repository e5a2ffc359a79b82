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
        /// Whether some production may start a long chain of unit reductions.
        has_chains: flag,
        /// Whether more than [`SHORT_CASCADE`] reductions in a row may each end in the rule of the one before.
        has_long_cascades: flag,
        /// By state: its default action, the base of its actions, and the base of its gotos.
        states: triples,
        /// By cell: its action, and its token or [`VACANT`].
        cells: cells,
        /// From a state's base, by rule: the state after that rule.
        gotos: u32s,
        /// By production, live or not: its rule, its number of symbols, and [`STARTS_CHAIN`], [`IS_RANKED`] or 0.
        productions: triples,
        /// By [`Action::Fork`]: the shift or the acceptance if there is one, then the reductions. If there are any, the
        /// `targets` of each rule follow, from the last rule to the first.
        forks: lists,
        /// By production: its `#[prefer]`, as the bits of an `i32`. Empty if none has one.
        preferences: u32s,
        /// By entry: its first state.
        starts: u32s,
    }
}

table_format! {
    /// The stretches of a parse that routines leave to the LR tables.
    PartTables, PartTablesBuilder {
        /// By part: the top of the stack when it starts.
        stacks: lists,
        /// By part: the state that ends it by standing on the first. With `NONE`, it ends when the first is popped.
        ends: u32s,
        /// By part: the tokens before which that state does not end it.
        grows: lists,
    }
}

impl PartTables<'_> {
    /// Whether `part` is over if `top` stands on its first state, and `token` is next.
    #[inline]
    pub fn ends_at(&self, part: u32, top: StateId, token: TokenKind) -> bool {
        self.ends.get(part as usize) == top.0 && self.grows.get(part as usize).iter().all(|it| it != u32::from(token))
    }
}

/// The token of a cell that no row uses. No parser is ever given it.
pub const VACANT: TokenKind = GAP;

/// The most forced reductions in a row that are not worth remembering on a graph of stacks.
pub const SHORT_CASCADE: usize = 16;

/// See [`LrTables::starts_chain`].
pub const STARTS_CHAIN: u32 = 1;

/// See [`LrTables::is_ranked`].
pub const IS_RANKED: u32 = 2;

/// The gotos of one state, as their base.
#[derive(Clone, Copy)]
pub struct Gotos(pub u32);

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

/// The bits that tell actions apart in a table.
const REDUCE: u32 = 1;
const SHIFT: u32 = 2;
const FORK: u32 = 4;

impl Action {
    /// Its number in a table: the low three bits say what it is, and the rest which one.
    #[inline(always)]
    pub fn encode(self) -> u32 {
        match self {
            Action::Reduce(production) => production.0 << 3 | REDUCE,
            Action::Shift(state) => state.0 << 3 | SHIFT,
            Action::Fork(fork) => fork << 3 | FORK,
            Action::Error => 0,
            Action::Accept => 1 << 3,
        }
    }

    /// The action with this number.
    #[inline(always)]
    pub fn decode(number: u32) -> Self {
        // Tests in this order, and not a table of jumps, merge with those of a driver's loop.
        if number & REDUCE != 0 {
            Action::Reduce(ProductionId(number >> 3))
        } else if number & SHIFT != 0 {
            Action::Shift(StateId(number >> 3))
        } else if number & FORK != 0 {
            Action::Fork(number >> 3)
        } else if number == 0 {
            Action::Error
        } else {
            Action::Accept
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
        Action::decode(self.encoded_action(state, token))
    }

    /// The same as a number, which a loop can keep in one register.
    #[inline(always)]
    pub fn encoded_action(&self, state: StateId, token: TokenKind) -> u32 {
        let cell = self.states.get(state.0 as usize, 1) as usize + usize::from(token);
        self.cells.get(cell, token).unwrap_or(self.states.get(state.0 as usize, 0))
    }

    /// The actions of an [`Action::Fork`].
    #[inline]
    pub fn fork(&self, fork: u32) -> impl Iterator<Item = Action> + use<'t> {
        self.encoded_fork(fork).map(Action::decode)
    }

    /// The same, encoded.
    #[inline]
    pub fn encoded_fork(&self, fork: u32) -> impl Iterator<Item = u32> + use<'t> {
        self.forks.get(fork as usize).iter()
    }

    /// The states that `rule` leads to. Only tables that fork have them.
    #[inline]
    pub fn targets(&self, rule: RuleId) -> impl Iterator<Item = StateId> + use<'t> {
        self.forks.get(self.forks.count() - 1 - rule.0 as usize).iter().map(StateId)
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
        self.goto_in(self.gotos_of(state), rule)
    }

    /// The first half of [`goto`](Self::goto).
    #[inline(always)]
    pub fn gotos_of(&self, state: StateId) -> Gotos {
        Gotos(self.states.get(state.0 as usize, 2))
    }

    /// Its second half.
    #[inline(always)]
    pub fn goto_in(&self, gotos: Gotos, rule: RuleId) -> StateId {
        StateId(self.gotos.get(gotos.0 as usize + rule.0 as usize))
    }

    /// The rule of a production, and its number of symbols.
    #[inline(always)]
    pub fn production(&self, production: ProductionId) -> (RuleId, usize) {
        let at = production.0 as usize;
        (RuleId(self.productions.get(at, 0)), self.productions.get(at, 1) as usize)
    }

    /// Whether a production has one symbol, and many more such reductions may follow it at once.
    #[inline(always)]
    pub fn starts_chain(&self, production: ProductionId) -> bool {
        self.productions.get(production.0 as usize, 2) == STARTS_CHAIN
    }

    /// Whether `#[prefer]` ranks a production against the others of its rule.
    #[inline(always)]
    pub fn is_ranked(&self, production: ProductionId) -> bool {
        self.productions.get(production.0 as usize, 2) == IS_RANKED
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
