//! A parser that runs beside the real one, only to be asked which tokens can stand.

use crate::event::Halt;
use crate::lexer::Lexer;
use crate::lr::{Advance, Frontier, ProbedStack, Recognizer};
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

pub(super) enum Shadow<'a> {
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
