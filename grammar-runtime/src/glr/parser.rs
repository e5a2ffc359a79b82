//! Plain LR wherever there is one stack and one action, as in McPeak and Necula's Elkhound.
//!
//! The plain stack stands on one node of the graph of stacks, and only logs its moves. At a fork its entries become
//! nodes of the graph, each at most once, and the graph takes tokens until a single stack top is left.

use super::stacks::{Outcome, Stacks, TopId};
use super::store::{Content, NodeId, Store};
use crate::cold::moves::Move;
use crate::lr_tables::Action;
use crate::machine::TokenKind;
use crate::tables::Tables;
use alloc::vec::Vec;

/// Why there is no forest.
pub(super) enum Failure {
    Syntax,
    /// It outgrew its limit before the token at this position.
    TooLarge {
        word: usize,
    },
}

/// The forest of `tokens`, the last of which is the end of input or invalid.
pub(super) fn parse(tables: &Tables, entry: usize, tokens: &[TokenKind], limit: usize) -> Result<Store, Failure> {
    let (stacks, mut top) = Stacks::new(tables, entry, limit);
    let mut parser = Parser { tables, tokens, word: 0, stacks, entries: Vec::new() };
    loop {
        // A cycle could complete a rule in the graph that the plain stack has completed too, and make two nodes of it.
        if !tables.info.has_cycles {
            top = parser.run_alone(top)?;
        }
        parser.stacks.begin(top);
        top = loop {
            let outcome = parser.stacks.take(tokens[parser.word])?;
            parser.word += 1;
            match outcome {
                Outcome::Accepted => return Ok(parser.stacks.store),
                Outcome::One(top) => break top,
                Outcome::Several => {}
            }
        };
    }
}

struct Parser<'a> {
    tables: &'a Tables<'a>,
    tokens: &'a [TokenKind],
    /// The position of the next token.
    word: usize,
    stacks: Stacks<'a>,
    /// The plain stack. Its first entry only repeats the state of the node that it stands on.
    entries: Vec<Entry>,
}

/// A symbol on the plain stack, with the state after it and where it starts.
#[derive(Clone, Copy)]
struct Entry {
    state: u32,
    first_move: u32,
    first_word: u32,
}

impl Parser<'_> {
    /// Goes on from `base` until the graph is needed, and gives the top that it is to go on from.
    fn run_alone(&mut self, mut base: TopId) -> Result<TopId, Failure> {
        let mut head = NodeId::NONE;
        self.push(self.stacks.state(base));
        loop {
            let action = self.run_plain();
            if action == Action::Error {
                return Err(Failure::Syntax);
            }
            let top = self.flush(base, head)?;
            let Action::Reduce(production) = action else { return Ok(top) };
            let Some(reduced) = self.stacks.reduce_alone(top, production) else { return Ok(top) };
            (base, head) = reduced;
            let state = self.stacks.state(base);
            self.push(state);
            self.push(self.tables.lr.goto(state, self.tables.lr.production(production).0));
            self.entries[1].first_word = self.stacks.store[head].words.start;
        }
    }

    /// Runs the plain stack up to an action that it cannot take, and gives that.
    fn run_plain(&mut self) -> Action {
        let (lr, tokens, mut word) = (self.tables.lr, self.tokens, self.word);
        // In locals, the vectors' lengths can stay in registers.
        let (mut entries, mut moves) =
            (core::mem::take(&mut self.entries), core::mem::take(&mut self.stacks.store.moves));
        let (mut state, mut token) = (entries[entries.len() - 1].state, tokens[word]);
        let stop = loop {
            let (first_move, first_word) = (moves.len() as u32, word as u32);
            match lr.action(state, token) {
                Action::Shift(target) => {
                    state = target;
                    entries.push(Entry { state, first_move, first_word });
                    moves.push(Move::SHIFT);
                    word += 1;
                    token = tokens[word];
                }
                Action::Reduce(production) => {
                    let (rule, len) = lr.production(production);
                    let Some(below) = entries.len().checked_sub(len + 1) else { break Action::Reduce(production) };
                    state = lr.goto(entries[below].state, rule);
                    match entries.get_mut(below + 1) {
                        Some(first) => first.state = state,
                        None => entries.push(Entry { state, first_move, first_word }),
                    }
                    entries.truncate(below + 2);
                    moves.push(Move::reduce(production));
                }
                other => break other,
            }
        };
        (self.entries, self.stacks.store.moves, self.word) = (entries, moves, word);
        stop
    }

    fn push(&mut self, state: u32) {
        let first_move = self.stacks.store.moves.len() as u32;
        self.entries.push(Entry { state, first_move, first_word: self.word as u32 });
    }

    /// Moves the plain stack into the graph, on `top`. `head` is the node that its first symbol started from.
    fn flush(&mut self, mut top: TopId, mut head: NodeId) -> Result<TopId, Failure> {
        if self.stacks.store.moves.len().max(self.word) >= u32::MAX as usize || self.stacks.is_full() {
            return Err(Failure::TooLarge { word: self.word });
        }
        // One more entry says where the last ends.
        self.push(0);
        for pair in self.entries[1..].windows(2) {
            let (words, moves) = (pair[0].first_word..pair[1].first_word, pair[0].first_move..pair[1].first_move);
            let symbol =
                if moves.is_empty() { head } else { self.stacks.store.add(Content::Run { head }, words, moves) };
            top = self.stacks.push(top, symbol, pair[0].state);
            head = NodeId::NONE;
        }
        self.entries.clear();
        Ok(top)
    }
}
