//! Reads the lexer's blob.

use super::until::{UNTIL, Until};
use crate::blob::{BlobReader, Halves, Lists, Strings, Words};
use crate::machine::TokenKind;

/// A state of the DFA.
pub(super) type State = u16;

/// The state from which nothing matches.
pub(super) const DEAD: State = 0;

/// The bit of a transition that says that its target loops on a space, as those of blanks, strings and comments do.
const LINGERS: u16 = 1 << 15;

/// The mark of a field that a token does not have.
const NONE: u16 = u16::MAX;

/// The `switch` of a token with `#[pop]`.
const POP: u16 = u16::MAX - 1;

/// What a token does to the stack of modes.
pub(super) enum Switch {
    /// Enters the mode with this start state.
    Push(State),
    Pop,
}

/// A grammar's DFA over classes of characters, and what it knows of each token.
#[derive(Clone, Copy)]
pub struct LexerTables<'t> {
    state_count: usize,
    class_count: usize,
    pub(super) keeps_bom: bool,
    /// A first line that starts with this is passed over.
    pub(super) skip_first_line: Option<&'t [u8]>,
    /// For each byte, where its class's column of `transitions` starts. Other bytes than ASCII have the dead column.
    columns: &'t [[u8; 4]; 256],
    /// The first character of each range of characters, ascending, and its class.
    range_starts: Words<'t>,
    range_classes: Words<'t>,
    /// A column for each class, so that finding the column does not wait for the state.
    transitions: Halves<'t>,
    /// By mode.
    starts: Halves<'t>,
    /// By state: the token that it accepts, if that has no guard and no closer; else `INVALID`.
    plain_tokens: Halves<'t>,
    /// By state: the tokens that it accepts, best first. All but the last have a guard.
    accepts: Lists<'t>,
    /// By state: the tokens that more text could make of it.
    candidates: Lists<'t>,
    /// By token: the mode that it pushes, or `POP`. Empty if no token does either.
    switches: Halves<'t>,
    /// By token: a bit for each class that may follow it, then one for the end of input. Empty with no guard.
    guards: Lists<'t>,
    /// By token: its closer, or nothing.
    closers: Strings<'t>,
    /// By token: the start state of its opener alone, if it nests.
    inner_starts: Halves<'t>,
    /// By token: the first of its lists in `group_moves`, if its closer has `$1`.
    groups: Words<'t>,
    /// The NFAs of those openers: for each state, a list of moves for each class, then one for the opener's end.
    group_moves: Lists<'t>,
    until: Option<&'static Until>,
}

impl<'t> LexerTables<'t> {
    /// Reads `blob` in place. That of an `extern` grammar is empty, and cannot lex.
    pub const fn new(blob: &'t [u8]) -> Self {
        let mut reader = BlobReader::new(blob);
        let header = reader.words();
        let [state_count, class_count, keeps_bom, skips_first_line] =
            if header.is_empty() { [0; 4] } else { [header.get(0), header.get(1), header.get(2), header.get(3)] };
        let line_start = reader.bytes();
        let mut tables = Self {
            state_count: state_count as usize,
            class_count: class_count as usize,
            keeps_bom: keeps_bom != 0,
            skip_first_line: if skips_first_line != 0 { Some(line_start) } else { None },
            columns: match reader.bytes().as_chunks().0.first_chunk() {
                Some(columns) => columns,
                None => &[[0; 4]; 256],
            },
            range_starts: reader.words(),
            range_classes: reader.words(),
            transitions: reader.halves(),
            starts: reader.halves(),
            plain_tokens: reader.halves(),
            accepts: reader.lists(),
            candidates: reader.lists(),
            switches: reader.halves(),
            guards: reader.lists(),
            closers: reader.strings(),
            inner_starts: reader.halves(),
            groups: reader.words(),
            group_moves: reader.lists(),
            until: None,
        };
        if !tables.closers.are_all_empty() {
            tables.until = Some(UNTIL);
        }
        tables
    }

    /// Runs the DFA from `state` as far as it goes. Gives its last live state, and where that was.
    #[inline(always)]
    pub(super) fn run(&self, mut state: State, text: &str, mut at: usize) -> (State, usize) {
        while let Some(&byte) = text.as_bytes().get(at) {
            let next = self.transition(state, byte);
            if (1..LINGERS).contains(&next) {
                (state, at) = (next, at + 1);
            } else if next == DEAD {
                return if byte.is_ascii() { (state, at) } else { self.run_wide(state, text, at) };
            } else {
                // While the state stays the same, no look-up has to wait for the one before.
                (state, at) = (next & !LINGERS, at + 1);
                while text.as_bytes().get(at).is_some_and(|&byte| self.transition(state, byte) == next) {
                    at += 1;
                }
            }
        }
        (state, at)
    }

    #[inline(never)]
    fn run_wide(&self, mut state: State, text: &str, mut at: usize) -> (State, usize) {
        for character in text[at..].chars() {
            match self.step(state, character) {
                DEAD => break,
                next => (state, at) = (next, at + character.len_utf8()),
            }
        }
        (state, at)
    }

    /// Where `state` goes on `byte`. It is dead if that is not ASCII.
    #[inline(always)]
    pub(super) fn step_ascii(&self, state: State, byte: u8) -> State {
        self.transition(state, byte) & !LINGERS
    }

    #[inline(always)]
    fn transition(&self, state: State, byte: u8) -> u16 {
        self.transitions.get(u32::from_le_bytes(self.columns[byte as usize]) as usize + state as usize)
    }

    /// Where `state` goes on `character`.
    #[inline]
    pub(super) fn step(&self, state: State, character: char) -> State {
        if character.is_ascii() {
            return self.step_ascii(state, character as u8);
        }
        self.transitions.get(self.class(Some(character)) * self.state_count + state as usize) & !LINGERS
    }

    /// The class of a character. The end of the text comes after all classes.
    fn class(&self, character: Option<char>) -> usize {
        let Some(character) = character else { return self.class_count };
        let (mut low, mut high) = (0, self.range_starts.len());
        while high - low > 1 {
            let middle = low + (high - low) / 2;
            if self.range_starts.get(middle) <= character as u32 { low = middle } else { high = middle }
        }
        self.range_classes.get(low) as usize
    }

    #[inline]
    pub(super) fn start(&self, mode: usize) -> State {
        self.starts.get(mode)
    }

    #[inline(always)]
    pub(super) fn plain_token(&self, state: State) -> TokenKind {
        self.plain_tokens.get(state as usize)
    }

    pub(super) fn accepts(&self, state: State) -> Words<'t> {
        self.accepts.get(state as usize)
    }

    pub(super) fn candidates(&self, state: State) -> Words<'t> {
        self.candidates.get(state as usize)
    }

    #[inline(always)]
    pub(super) fn has_modes(&self) -> bool {
        !self.switches.is_empty()
    }

    pub(super) fn switch(&self, token: TokenKind) -> Option<Switch> {
        match if (token as usize) < self.switches.len() { self.switches.get(token as usize) } else { NONE } {
            NONE => None,
            POP => Some(Switch::Pop),
            mode => Some(Switch::Push(self.start(mode as usize))),
        }
    }

    /// Whether the guard of `token` holds before `next`, if it has one.
    pub(super) fn guard(&self, token: TokenKind, next: Option<char>) -> Option<bool> {
        let bits = self.guards.get(token as usize);
        (!bits.is_empty()).then(|| self.class(next)).map(|class| bits.get(class / 32) >> (class % 32) & 1 != 0)
    }

    /// How to finish `token`, if it has a closer.
    pub(super) fn until(&self, token: TokenKind) -> Option<&'static Until> {
        self.until.filter(|_| !self.closer(token).is_empty())
    }

    pub(super) fn closer(&self, token: TokenKind) -> &'t str {
        self.closers.get(token as usize)
    }

    pub(super) fn inner_start(&self, token: TokenKind) -> Option<State> {
        Some(self.inner_starts.get(token as usize)).filter(|&start| start != NONE)
    }

    pub(super) fn has_group(&self, token: TokenKind) -> bool {
        self.groups.get(token as usize) != u32::MAX
    }

    /// The moves on `next` from a state of the NFA of `token`'s opener, the preferred first.
    pub(super) fn group_moves(&self, token: TokenKind, state: usize, next: Option<char>) -> Words<'t> {
        let first = self.groups.get(token as usize) as usize;
        self.group_moves.get(first + state * (self.class_count + 1) + self.class(next))
    }
}
