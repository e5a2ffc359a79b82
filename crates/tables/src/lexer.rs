//! The lexer's tables: a DFA over classes of characters, and what is known of each token.

use crate::count::Count;
use crate::encoding::Encoding;
use crate::group::GroupMove;
use crate::ids::{NONE, TokenKind};
use crate::section::{U32s, table_format};

table_format! {
    /// A grammar's lexer. That of an `extern` grammar has no states, and cannot lex.
    LexerTables, LexerTablesBuilder {
        /// Whether the input is bytes, and not text.
        is_bytes: flag,
        /// Whether a byte-order mark is text like any other.
        keeps_bom: flag,
        /// Whether a first line that starts with `first_line_start` is passed over.
        skips_first_line: flag,
        /// See `skips_first_line`.
        first_line_start: bytes,
        /// How many states the DFA has.
        state_count: number,
        /// How many classes of characters it reads.
        class_count: number,
        /// By byte: where its class's column of `transitions` starts. In text, other bytes than ASCII have the dead column.
        columns: by_byte,
        /// The first character of each range of characters, ascending, and its class.
        ranges: pairs,
        /// A column for each class, and then one that is all [`DEAD`]. Finding the column does not wait for the
        /// state. A cell is a state, and perhaps [`LOOPS`].
        transitions: u16s,
        /// By mode: its first state.
        starts: u16s,
        /// By state: the token that it accepts, if that has no guard, no closer and no context; else `INVALID`.
        plain_tokens: u16s,
        /// By state: the tokens that it accepts, best first. All but the last have a guard, or are contextual.
        accepts: lists,
        /// By state: the tokens that more text could make of it.
        candidates: lists,
        /// By token: its [`ModeSwitch`]. Empty if no token has one.
        switches: u32s,
        /// By token: a bit for each class that may follow it, then one for the end of input. Empty with no guard.
        guards: lists,
        /// By token: the closing text of its `#[until]`, or nothing.
        closers: strings,
        /// By token: its [`Count`], or 0. Empty if no token has one.
        counts: u32s,
        /// By token: the first state of its opener alone, if it nests or is counted; else [`DEAD`].
        inner_starts: u16s,
        /// By token: [`OPENS_LINE`] and [`CLOSES_AS_LINE`]. Empty if no token has `#[until]`.
        until_flags: bytes,
        /// By token: the first of its lists in `group_moves`, if only they can find its group; else `NONE`.
        groups: u32s,
        /// The NFAs of those openers. For each state, a list of [`GroupMove`]s for each class, the preferred first,
        /// and then one for the opener's end.
        group_moves: lists,
        /// The [`GuideTables`](crate::guide::GuideTables), if the grammar needs any.
        guide: bytes,
    }
}

/// A state of the DFA.
pub type DfaState = u16;

/// The state from which nothing matches.
pub const DEAD: DfaState = 0;

/// The bit of a transition that says that its target loops on a space, as those of blanks, strings and comments do.
pub const LOOPS: u16 = 1 << 15;

/// What an emitted scanner reads past the end of the text. UTF-8 has no such byte. Among bytes, the tables tell the two apart.
pub const PAST_END: u8 = 0xFF;

/// What an emitted parser of bytes dispatches on there.
pub const PAST_BYTES: u32 = 0x100;

/// How far into a token an emitted scanner follows new states. That bounds the nesting of its code, and how far it can
/// look past the token that it gives.
pub const MAX_SCANNER_DEPTH: usize = 32;

/// The flag of an opener that counts only at the start of a line.
pub const OPENS_LINE: u8 = 1;

/// The flag of a closer that must be a whole line.
pub const CLOSES_AS_LINE: u8 = 2;

/// What a token does to the stack of modes. A mode is given by its number.
#[derive(Clone, Copy)]
pub enum ModeSwitch {
    /// Nothing.
    Stay,
    /// Leaves the innermost mode.
    Pop,
    /// Enters a mode that must be left before the input ends.
    Push(u32),
    /// Enters a mode that no token pops.
    PushForGood(u32),
    /// Replaces the innermost mode.
    Switch(u32),
}

impl ModeSwitch {
    /// Its number in a table: the low two bits say what it is, and the rest which one.
    pub fn encode(self) -> u32 {
        match self {
            ModeSwitch::Stay => 0,
            ModeSwitch::Pop => 1 << 2,
            ModeSwitch::Push(mode) => mode << 2 | 1,
            ModeSwitch::PushForGood(mode) => mode << 2 | 2,
            ModeSwitch::Switch(mode) => mode << 2 | 3,
        }
    }

    #[inline]
    fn decode(number: u32) -> Self {
        match (number & 3, number >> 2) {
            _ if number == 0 => ModeSwitch::Stay,
            (0, _) => ModeSwitch::Pop,
            (1, mode) => ModeSwitch::Push(mode),
            (2, mode) => ModeSwitch::PushForGood(mode),
            (_, mode) => ModeSwitch::Switch(mode),
        }
    }
}

impl<'t> LexerTables<'t> {
    /// How the input is read.
    #[inline(always)]
    pub fn encoding(&self) -> Encoding {
        if self.is_bytes { Encoding::Bytes } else { Encoding::Utf8 }
    }

    /// How to read the count of `token`, if it has one.
    #[inline]
    pub fn count(&self, token: TokenKind) -> Option<Count> {
        let number = if usize::from(token) < self.counts.len() { self.counts.get(token.into()) } else { 0 };
        (number != 0).then(|| Count::decode(number))
    }

    /// Whether the pattern of `token` only opens it.
    #[inline]
    pub fn is_opener(&self, token: TokenKind) -> bool {
        self.count(token).is_some() || !self.closers.get(token.into()).is_empty()
    }

    /// The cell of `transitions` for `state` and `byte`. It is dead if that is part of a wider character.
    #[inline(always)]
    pub fn transition(&self, state: DfaState, byte: u8) -> u16 {
        self.transitions.get(u32::from_le_bytes(self.columns[byte as usize]) as usize + state as usize)
    }

    /// Where `state` goes on `byte`. It is dead if that is part of a wider character.
    #[inline(always)]
    pub fn step_ascii(&self, state: DfaState, byte: u8) -> DfaState {
        self.transition(state, byte) & !LOOPS
    }

    /// Where `state` goes on `character`.
    #[inline]
    pub fn step(&self, state: DfaState, character: char) -> DfaState {
        if character.is_ascii() {
            return self.step_ascii(state, character as u8);
        }
        self.transitions.get(self.class(Some(character)) * self.state_count as usize + state as usize) & !LOOPS
    }

    /// The tokens that `state` accepts, best first.
    #[inline]
    pub fn accepts(&self, state: DfaState) -> U32s<'t> {
        self.accepts.get(state as usize)
    }

    /// What a token of any kind does to the stack of modes.
    #[inline]
    pub fn switch(&self, token: TokenKind) -> ModeSwitch {
        let is_listed = usize::from(token) < self.switches.len();
        if is_listed { ModeSwitch::decode(self.switches.get(token.into())) } else { ModeSwitch::Stay }
    }

    /// Whether the guard of `token` holds before `next`, if it has one.
    pub fn guard(&self, token: TokenKind, next: Option<char>) -> Option<bool> {
        let bits = self.guards.get(token.into());
        (!bits.is_empty()).then(|| self.class(next)).map(|class| bits.get(class / 32) >> (class % 32) & 1 != 0)
    }

    /// The same before the byte `at`.
    #[inline]
    pub fn guard_at(&self, token: TokenKind, text: &[u8], at: usize) -> Option<bool> {
        if self.has_guard(token) { self.guard(token, self.encoding().char_at(text, at)) } else { None }
    }

    /// Whether `token` depends on the character after it.
    #[inline]
    pub fn has_guard(&self, token: TokenKind) -> bool {
        !self.guards.get(token.into()).is_empty()
    }

    /// Whether the `#[until]` of `token` has `flag`.
    #[inline]
    pub fn has_until_flag(&self, token: TokenKind, flag: u8) -> bool {
        self.until_flags.get(usize::from(token)).is_some_and(|flags| flags & flag != 0)
    }

    /// Whether `token` has an NFA to find its group.
    pub fn has_group(&self, token: TokenKind) -> bool {
        self.groups.get(token.into()) != NONE
    }

    /// The moves on `next` from a state of the NFA of `token`'s opener, the preferred first.
    pub fn group_moves(&self, token: TokenKind, state: usize, next: Option<char>) -> impl Iterator<Item = GroupMove> {
        let row = self.groups.get(token.into()) as usize + state * (self.class_count as usize + 1);
        self.group_moves.get(row + self.class(next)).iter().map(GroupMove::decode)
    }

    /// The class of a character. The end of the text comes after all classes.
    fn class(&self, character: Option<char>) -> usize {
        let Some(character) = character else { return self.class_count as usize };
        let (mut low, mut high) = (0, self.ranges.indices().len());
        while high - low > 1 {
            let middle = low + (high - low) / 2;
            if self.ranges.get(middle, 0) <= character as u32 { low = middle } else { high = middle }
        }
        self.ranges.get(low, 1) as usize
    }
}
