//! A parser that runs beside the real one, only to be asked which tokens can stand.

use crate::event::Halt;
use crate::lexer::Lexer;
use crate::lr::{Advance, Branch, Expect, Frontier, ProbedStack, Recognizer};
use grammar_tables::grammar::GrammarTables;
use grammar_tables::guide::GuideTables;
use grammar_tables::lr::LrTables;
use grammar_tables::{END, StateId, TokenKind};

/// The fewest nodes that a recognizer makes before those that are no longer on a stack are dropped.
const LEAST_ROOM: u32 = 4096;

/// The tables that a guide runs on.
#[derive(Clone, Copy)]
pub(crate) struct Parts<'a> {
    pub lexer: &'a Lexer<'a>,
    pub lr: &'a LrTables<'a>,
    pub grammar: &'a GrammarTables<'a>,
    pub advance: Advance,
}

pub(crate) enum Shadow<'a> {
    /// Nothing is ever asked, or the parse is over.
    None,
    One(ProbedStack<'a>),
    /// For tables that fork, and for choosing among the answers of a test.
    Many {
        recognizer: Recognizer<'a>,
        frontier: Frontier,
        /// The number of nodes at which it is next made anew, if it is one stack then.
        room: u32,
    },
}

impl<'a> Shadow<'a> {
    pub fn new(parts: Parts<'a>, tables: &GuideTables, entry: usize) -> Self {
        match tables.asks_parser {
            false => Shadow::None,
            true if parts.lr.is_deterministic() && !tables.has_tests() => {
                Shadow::One(ProbedStack::new(parts.lr, entry))
            }
            true => Self::many(parts, &[parts.lr.start(entry)]),
        }
    }

    /// One that follows the parse whether or not the lexer asks it.
    pub fn following(parts: Parts<'a>, entry: usize) -> Self {
        match parts.lr.is_deterministic() {
            true => Shadow::One(ProbedStack::new(parts.lr, entry)),
            false => Self::many(parts, &[parts.lr.start(entry)]),
        }
    }

    /// Whether the tokens so far are a sentence that no token could go on with. `likely` is asked about first, and
    /// becomes one that could.
    pub fn is_over(&mut self, grammar: &GrammarTables, likely: &mut TokenKind) -> bool {
        if !self.can_stand(END) || *likely != END && self.can_stand(*likely) {
            return false;
        }
        grammar.tokens().find(|&token| token != END && self.can_stand(token)).map(|token| *likely = token).is_none()
    }

    fn many(parts: Parts<'a>, states: &[StateId]) -> Self {
        let (recognizer, frontier) = Recognizer::new(parts.lr, parts.advance, states);
        Shadow::Many { recognizer, frontier, room: LEAST_ROOM.saturating_add(2 * states.len() as u32) }
    }

    pub fn take(&mut self, parts: Parts<'a>, token: TokenKind) {
        let goes_on = match self {
            Shadow::None => false,
            Shadow::One(stack) => stack.take(token, |_| Ok::<_, Halt<()>>(())).is_ok(),
            Shadow::Many { recognizer, frontier, .. } => {
                recognizer.advance(*frontier, token).map(|next| *frontier = next).is_some()
            }
        };
        match self {
            _ if !goes_on || token == END => *self = Shadow::None,
            Shadow::Many { recognizer, frontier, room } if frontier.first.0 > *room => {
                match recognizer.only_stack(*frontier) {
                    Some(states) => *self = Self::many(parts, &states),
                    None => *room = room.saturating_add(*room / 8),
                }
            }
            _ => {}
        }
    }
}

impl Expect for Shadow<'_> {
    fn can_stand(&mut self, token: TokenKind) -> bool {
        match self {
            Shadow::None => false,
            Shadow::One(stack) => stack.can_stand(token),
            Shadow::Many { recognizer, frontier, .. } => recognizer.takes(*frontier, token),
        }
    }

    fn can_end_with(&mut self, token: TokenKind) -> bool {
        match self {
            Shadow::None => false,
            Shadow::One(stack) => stack.can_end_with(token),
            Shadow::Many { recognizer, frontier, .. } => Branch(recognizer, *frontier).can_end_with(token),
        }
    }
}
