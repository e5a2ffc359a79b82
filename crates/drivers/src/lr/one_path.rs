//! A whole parse on one stack, for any tables. Where they fork, [`Scouts`] find the only way that goes on.

use super::buffer::{BATCH, Buffer, Fill};
use super::scouts::{Scouts, Stop};
use super::shortcuts::{Shortcut, Shortcuts};
use super::stack::pop;
use crate::derivation::Move;
use crate::token::Token;
use alloc::vec::Vec;
use grammar_tables::grammar::GrammarTables;
use grammar_tables::lr::{Action, LrTables};
use grammar_tables::{END, INVALID, ProductionId, RuleId, TokenKind};

/// What is told of the parse. It hears of no branch that dies, unless all do.
pub(crate) trait Listener {
    /// A production of `rule` is complete, over `len` symbols.
    fn reduce(&mut self, production: ProductionId, rule: RuleId, len: usize);

    /// All the productions of a chain are complete.
    fn reduce_chain(&mut self, shortcuts: &Shortcuts, chain: &Shortcut);

    /// Text comes between the last reduction and the next token, or the end.
    fn skip(&mut self, token: &Token);

    fn shift(&mut self, token: &Token);
}

/// Parses the tokens that `fill` gives as an entry, if they have exactly one derivation and that is cheap to find.
/// Gives the steps that the scouts took.
#[inline(always)]
pub(crate) fn follow_one_path(
    lr: &LrTables,
    grammar: &GrammarTables,
    entry: usize,
    fill: Fill,
    listener: &mut impl Listener,
) -> Result<usize, Stop> {
    let (mut buffer, mut scouts) = (Buffer::new(grammar, fill), Scouts::default());
    let mut shortcuts = Shortcuts::new(lr, Some(grammar));
    // Of a state under the top, only its gotos are ever needed.
    let (mut top, mut below) = (lr.start(entry), Vec::with_capacity(64));
    // The position in the buffer of the first token that the listener has not had.
    let mut untold = 0;
    loop {
        let (next, token) = buffer.next_terminal(&mut untold);
        let mut action = lr.encoded_action(top, token);
        loop {
            match Action::decode(action) {
                Action::Reduce(production) if lr.starts_chain(production) => {
                    let chain = shortcuts.get(below[below.len() - 1], production, token);
                    listener.reduce_chain(&shortcuts, &chain);
                    (top, action) = (chain.top, chain.action);
                }
                Action::Reduce(production) => {
                    let (rule, len) = lr.production(production);
                    top = lr.goto_in(pop(&mut below, len, || lr.gotos_of(top)), rule);
                    listener.reduce(production, rule, len);
                    action = lr.encoded_action(top, token);
                }
                Action::Fork(_) => action = scouts.choose(lr, &mut shortcuts, top, &below, &mut buffer, next)?,
                _ => break,
            }
        }

        let tokens = &buffer.tokens[..=next];
        tokens[untold..next].iter().for_each(|skipped| listener.skip(skipped));
        let Action::Shift(target) = Action::decode(action) else {
            return if action == Action::Accept.encode() { Ok(scouts.steps) } else { Err(Stop::Rejected) };
        };
        listener.shift(&tokens[next]);
        below.push(lr.gotos_of(top));
        (top, untold) = (target, next + 1);
    }
}

/// The only derivation of some tokens.
pub struct OnlyDerivation {
    /// Its moves on the tables.
    pub moves: Vec<Move>,
    /// How many symbols were pushed or popped to decide forks, on all branches together.
    pub tried: usize,
}

/// The derivation of the tokens that `next` gives, if they have exactly one and that is cheap to find. It may ask for
/// more tokens than it takes.
///
/// # Errors
/// If they have none, or it cannot tell.
pub fn only_derivation(
    lr: &LrTables,
    grammar: &GrammarTables,
    entry: usize,
    next: &mut dyn FnMut() -> TokenKind,
) -> Result<OnlyDerivation, Stop> {
    let mut fill = |tokens: &mut Vec<Token>| {
        for _ in 0..BATCH {
            let kind = next();
            tokens.push(Token { kind, start: 0, end: 0 });
            if matches!(kind, END | INVALID) {
                break;
            }
        }
    };
    let mut moves = Vec::new();
    let tried = follow_one_path(lr, grammar, entry, &mut fill, &mut moves)?;
    Ok(OnlyDerivation { moves, tried })
}

impl Listener for Vec<Move> {
    #[inline(always)]
    fn reduce(&mut self, production: ProductionId, _: RuleId, _: usize) {
        self.push(Move::reduce(production));
    }

    #[inline(always)]
    fn reduce_chain(&mut self, shortcuts: &Shortcuts, chain: &Shortcut) {
        shortcuts.productions(chain).iter().for_each(|&it| self.push(Move::reduce(it)));
    }

    #[inline(always)]
    fn skip(&mut self, _: &Token) {}

    #[inline(always)]
    fn shift(&mut self, _: &Token) {
        self.push(Move::SHIFT);
    }
}
