//! Plain LR wherever there is one stack and one action, as in McPeak and Necula's Elkhound.
//!
//! The plain stack stands on one node of the graph of stacks, and only logs its moves. At a fork its entries become
//! nodes of the graph, each at most once, and the graph takes tokens until a single stack top is left.

use crate::foresight::Upcoming;
use crate::sppf::{Content, Sppf, SppfId};
use crate::stacks::{NoForest, Stacks, Survivors};
use alloc::vec::Vec;
use grammar_drivers::lr::gss::NodeId;
use grammar_drivers::lr::reduce_before;
use grammar_drivers::{Move, Tables, Token};
use grammar_tables::StateId;
use grammar_tables::lr::{Action, LrTables};

/// The forest of the tokens that `next` gives, or why there is none and at which token that showed.
pub(crate) fn parse(
    tables: &Tables,
    entry: usize,
    limit: usize,
    next: impl FnMut() -> Token,
) -> Result<Sppf, (NoForest, Token)> {
    let mut tokens = Upcoming::new(next);
    let (stacks, start) = Stacks::new(&tables.lr, entry, limit);
    let mut parser = Parser { lr: &tables.lr, token: tokens.next(), position: 0, stacks, entries: Vec::new() };
    // A cycle could complete a rule in the graph that the plain stack has completed too, and make two nodes of it.
    match parser.run(start, !tables.grammar.has_cycles, &mut tokens) {
        Ok(()) => Ok(parser.stacks.sppf),
        Err(reason) => Err((reason, parser.token)),
    }
}

struct Parser<'a> {
    lr: &'a LrTables<'a>,
    /// The next token, and how many come before it.
    token: Token,
    position: usize,
    stacks: Stacks<'a>,
    /// The plain stack. Its first entry only repeats the state of the node that it stands on.
    entries: Vec<Entry>,
}

/// A symbol on the plain stack, with the state after it and where it starts.
#[derive(Clone, Copy)]
struct Entry {
    state: StateId,
    first_move: u32,
    first_token: u32,
}

impl Parser<'_> {
    fn run(
        &mut self,
        mut top: NodeId,
        may_run_alone: bool,
        tokens: &mut Upcoming<impl FnMut() -> Token>,
    ) -> Result<(), NoForest> {
        loop {
            if may_run_alone {
                top = self.run_alone(top, tokens)?;
            }
            self.stacks.begin(top);
            top = loop {
                let survivors = self.stacks.take(self.token.kind, &mut |count| tokens.peek(count))?;
                if let Survivors::Accepted = survivors {
                    return Ok(());
                }
                (self.token, self.position) = (tokens.next(), self.position + 1);
                if let Survivors::One(top) = survivors {
                    break top;
                }
            };
        }
    }

    /// Goes on from `base` until the graph is needed, and gives the top that it is to go on from.
    fn run_alone(
        &mut self,
        mut base: NodeId,
        tokens: &mut Upcoming<impl FnMut() -> Token>,
    ) -> Result<NodeId, NoForest> {
        let mut head = SppfId::NONE;
        self.push(self.stacks.state(base));
        loop {
            let action = self.run_plain(tokens);
            if action == Action::Error {
                return Err(NoForest::Rejected);
            }
            let top = self.flush(base, head)?;
            let Action::Reduce(production) = action else { return Ok(top) };
            let Some(reduced) = self.stacks.reduce_alone(top, production) else { return Ok(top) };
            (base, head) = reduced;
            let state = self.stacks.state(base);
            self.push(state);
            self.push(self.lr.goto(state, self.lr.production(production).0));
            self.entries[1].first_token = self.stacks.sppf[head].tokens.start;
        }
    }

    /// Runs the plain stack up to an action that it cannot take, and gives that.
    fn run_plain(&mut self, tokens: &mut Upcoming<impl FnMut() -> Token>) -> Action {
        // In locals, the vectors' lengths can stay in registers.
        let (lr, mut token, mut position) = (*self.lr, self.token, self.position);
        let mut entries = core::mem::take(&mut self.entries);
        let mut moves = core::mem::take(&mut self.stacks.sppf.moves);
        let mut state = entries[entries.len() - 1].state;
        let stop = loop {
            let first_token = position as u32;
            let action = reduce_before(&lr, state, token.kind, |production| {
                let (rule, length) = lr.production(production);
                let below = entries.len().checked_sub(length + 1).ok_or(Action::Reduce(production))?;
                let state = lr.goto(entries[below].state, rule);
                match entries.get_mut(below + 1) {
                    Some(first) => first.state = state,
                    None => entries.push(Entry { state, first_move: moves.len() as u32, first_token }),
                }
                entries.truncate(below + 2);
                moves.push(Move::reduce(production));
                Ok(state)
            });
            state = match action {
                Ok(Action::Shift(state)) => state,
                Ok(other) | Err(other) => break other,
            };
            entries.push(Entry { state, first_move: moves.len() as u32, first_token });
            moves.push(Move::SHIFT);
            (token, position) = (tokens.next(), position + 1);
        };
        (self.entries, self.stacks.sppf.moves, self.token, self.position) = (entries, moves, token, position);
        stop
    }

    fn push(&mut self, state: StateId) {
        let first_move = self.stacks.sppf.moves.len() as u32;
        self.entries.push(Entry { state, first_move, first_token: self.position as u32 });
    }

    /// Moves the plain stack into the graph, on `top`. `head` is the node that its first symbol started from.
    fn flush(&mut self, mut top: NodeId, mut head: SppfId) -> Result<NodeId, NoForest> {
        if self.stacks.sppf.moves.len().max(self.position) >= u32::MAX as usize || self.stacks.is_full() {
            return Err(NoForest::TooLarge);
        }
        // One more entry says where the last ends.
        self.push(StateId(0));
        for pair in self.entries[1..].windows(2) {
            let (tokens, moves) = (pair[0].first_token..pair[1].first_token, pair[0].first_move..pair[1].first_move);
            let symbol =
                if moves.is_empty() { head } else { self.stacks.sppf.add(Content::Run { head }, tokens, moves) };
            top = self.stacks.push(top, symbol, pair[0].state);
            head = SppfId::NONE;
        }
        self.entries.clear();
        Ok(top)
    }
}
