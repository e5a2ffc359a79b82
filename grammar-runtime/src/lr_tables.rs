//! Packed LR tables, read in place.
//!
//! The rows of all states lie over one another in one array, each from its own base. A slot records its token,
//! and where that is not the token looked for, the state's default holds.

use crate::blob::{BlobReader, Lists, Words};
use crate::machine::TokenKind;

/// What a state does before a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// The token cannot stand here.
    Error,
    /// Takes the token and enters this state.
    Shift(u32),
    /// Completes this production.
    Reduce(u32),
    /// The input is a sentence, and has ended.
    Accept,
    /// Several actions, which [`LrTables::fork`] lists.
    Fork(u32),
}

type Word = [u8; 4];

/// The LR tables of all the entries of a grammar.
#[derive(Clone, Copy)]
pub struct LrTables<'t> {
    /// The base of each state's actions, its default action, and the base of its gotos.
    states: &'t [[Word; 3]],
    slot_tokens: &'t [[u8; 2]],
    slot_actions: Words<'t>,
    gotos: Words<'t>,
    /// The rule and the length of each production.
    productions: &'t [[Word; 2]],
    forks: Lists<'t>,
    starts: Words<'t>,
    /// The number of tokens, and whether a conflict was settled.
    summary: Words<'t>,
}

impl<'t> LrTables<'t> {
    /// Reads the tables from their blob.
    pub const fn new(blob: &'t [u8]) -> Self {
        let mut reader = BlobReader::new(blob);
        Self {
            states: reader.bytes().as_chunks().0.as_chunks().0,
            slot_tokens: reader.bytes().as_chunks().0,
            slot_actions: reader.words(),
            gotos: reader.words(),
            productions: reader.bytes().as_chunks().0.as_chunks().0,
            forks: reader.lists(),
            starts: reader.words(),
            summary: reader.words(),
        }
    }

    /// The state in which an entry starts.
    #[inline]
    pub fn start(&self, entry: usize) -> u32 {
        self.starts.get(entry)
    }

    /// What `state` does before a token of any kind.
    ///
    /// It may reduce before a token that cannot follow, but such reductions always end in [`Action::Error`].
    #[inline(always)]
    pub fn action(&self, state: u32, kind: TokenKind) -> Action {
        let [base, default, _] = self.states[state as usize];
        let slot = u32::from_le_bytes(base) as usize + usize::from(kind);
        decode(match self.slot_tokens.get(slot) {
            Some(&token) if u16::from_le_bytes(token) == kind => self.slot_actions.get(slot),
            _ => u32::from_le_bytes(default),
        })
    }

    /// The actions of an [`Action::Fork`]: the shift or the acceptance if there is one, then the reductions.
    #[inline]
    pub fn fork(&self, fork: u32) -> impl DoubleEndedIterator<Item = Action> + ExactSizeIterator + Clone + use<'t> {
        self.forks.get(fork as usize).iter().map(decode)
    }

    /// The state after `rule`, which must be one that can begin in `state`: nothing checks it.
    #[inline(always)]
    pub fn goto(&self, state: u32, rule: u32) -> u32 {
        self.gotos.get(u32::from_le_bytes(self.states[state as usize][2]) as usize + rule as usize)
    }

    /// The rule of a production, and its number of symbols.
    #[inline(always)]
    pub fn production(&self, production: u32) -> (u32, usize) {
        let [rule, length] = self.productions[production as usize];
        (u32::from_le_bytes(rule), u32::from_le_bytes(length) as usize)
    }

    /// How many states there are.
    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    /// How many kinds of token there are, the end of the input and skipped text among them.
    pub fn token_count(&self) -> usize {
        self.summary.get(0) as usize
    }

    /// Whether precedence or `#[greedy]` took any action away.
    pub fn has_settled(&self) -> bool {
        self.summary.get(1) != 0
    }
}

#[inline(always)]
fn decode(action: u32) -> Action {
    match (action & 3, action >> 2) {
        (0, state) => Action::Shift(state),
        (1, production) => Action::Reduce(production),
        (2, fork) => Action::Fork(fork),
        (_, 0) => Action::Error,
        _ => Action::Accept,
    }
}
