//! Lexing that hears from the parser, or that makes tokens of what is not text.
//!
//! A *guided* lexer has contextual tokens, layout, `@end`, tests or `^`. `lexing` gives its next token for any parser
//! that can be asked. A driver with one stack hands it that. All others get their tokens through a [`Guide`], which
//! follows the parse on a `shadow` of its own, so every engine sees the same tokens however far it looks ahead.

mod blame;
mod choice;
mod levels;
mod lexing;
mod repairs;
mod shadow;
mod stacks;

pub(crate) use blame::Blame;
pub(crate) use lexing::{Lexing, Suspended, can_stand};
pub(crate) use repairs::Reindent;
pub(crate) use shadow::{Parts, Shadow};

use crate::input::{Cursor, Input, Line, Modes};
use crate::lr::{Anything, Branch, Expect, Frontier, Recognizer};
use crate::token::Token;
use alloc::boxed::Box;
use grammar_tables::lexer::DfaState;
use grammar_tables::{NONE, TokenKind};

/// A guided lexer. It is behind a pointer so that a program whose grammars need none links none of it.
pub(crate) trait Guide {
    /// Goes back to before the first token.
    fn restart(&mut self);

    /// The token after the last that this gave, whose cursor was `cursor`, and the cursor after it. `skipped` is given
    /// the text before it.
    fn next(&mut self, cursor: Cursor, skipped: &mut dyn FnMut(Token)) -> (Token, Cursor);

    /// The same from any cursor, for the stacks of `frontier`.
    fn next_for(&mut self, recognizer: &mut Recognizer, frontier: Frontier, cursor: Cursor) -> (Token, Cursor);

    /// The skipped text before the last token given.
    fn gap(&self) -> &[Token];

    fn modes(&self) -> &Modes;

    fn modes_mut(&mut self) -> &mut Modes;

    /// The state from which the token at `start` is lexed in `mode`.
    fn first_state(&self, mode: DfaState, start: usize) -> DfaState;

    /// The furthest byte at which a run of the DFA has stopped, of those that went past their token.
    fn reach(&self) -> usize;

    /// Whether an error at `cursor` should name `token` as expected.
    fn expects(&self, recognizer: &mut Recognizer, frontier: Frontier, cursor: Cursor, token: TokenKind) -> bool;

    /// What an error should say of `token`, which ends at `cursor`.
    fn blame(&mut self, token: Token, cursor: Cursor) -> Blame;

    /// Whether the grammar's `layout` has `indent`.
    fn has_indentation(&self) -> bool;

    /// Whether `token` is an indent, a dedent or an indentation that is neither.
    fn is_indentation(&self, token: TokenKind) -> bool;

    /// The cursor after a token that a repair inserts at `cursor`.
    fn inserted(&mut self, cursor: Cursor, token: TokenKind) -> Cursor;

    /// The cursor after a token that a repair deletes, given those `before` and `after` it if it is kept. One that
    /// `@error` stands for still `fills_line`.
    fn deleted(&mut self, before: Cursor, token: TokenKind, after: Cursor, fills_line: bool) -> Cursor;

    /// The cursor at which the line that starts at `cursor` has another indentation, and how unlikely that is.
    fn reindented(&mut self, cursor: Cursor, how: Reindent) -> Option<(Cursor, u32)>;

    /// How the line that starts at `cursor` is to be taken, if the lines before it have had the same mistake.
    fn excuse(&mut self, cursor: Cursor) -> Option<Reindent>;
}

/// [`new`], for the tables of a guided grammar to point to.
pub(crate) type NewGuide = for<'a> fn(Parts<'a>, Input<'a, 'a>, usize) -> Box<dyn Guide + 'a>;

/// The guide through `input` as an entry.
pub(crate) fn new<'a>(parts: Parts<'a>, input: Input<'a, 'a>, entry: usize) -> Box<dyn Guide + 'a> {
    Box::new(Shadowed { parts, entry, lexing: Lexing::new(parts.lexer, parts.grammar, input), shadow: Shadow::None })
}

struct Shadowed<'a> {
    parts: Parts<'a>,
    entry: usize,
    lexing: Lexing<'a>,
    shadow: Shadow<'a>,
}

impl Guide for Shadowed<'_> {
    fn restart(&mut self) {
        self.shadow = Shadow::new(self.parts, &self.lexing.tables, self.entry);
    }

    fn next(&mut self, cursor: Cursor, skipped: &mut dyn FnMut(Token)) -> (Token, Cursor) {
        let (token, after) = match &mut self.shadow {
            Shadow::None => self.lexing.next(cursor, &mut Anything),
            Shadow::One(stack) => self.lexing.next(cursor, stack),
            Shadow::Many { recognizer, frontier, .. } => choice::next(&mut self.lexing, recognizer, *frontier, cursor),
        };
        self.shadow.take(self.parts, token.kind);
        self.lexing.gap.iter().copied().for_each(skipped);
        (token, after)
    }

    fn next_for(&mut self, recognizer: &mut Recognizer, frontier: Frontier, cursor: Cursor) -> (Token, Cursor) {
        choice::next(&mut self.lexing, recognizer, frontier, cursor)
    }

    fn gap(&self) -> &[Token] {
        &self.lexing.gap
    }

    fn modes(&self) -> &Modes {
        &self.lexing.modes
    }

    fn modes_mut(&mut self) -> &mut Modes {
        &mut self.lexing.modes
    }

    fn first_state(&self, mode: DfaState, start: usize) -> DfaState {
        self.lexing.first_state(mode, start)
    }

    fn reach(&self) -> usize {
        self.lexing.memo.reach
    }

    fn expects(&self, recognizer: &mut Recognizer, frontier: Frontier, cursor: Cursor, token: TokenKind) -> bool {
        let mut parser = Branch(recognizer, frontier);
        match u32::from(token) == self.lexing.tables.end_marker {
            true => cursor.line != Line::Ended && parser.can_end_with(token),
            false => parser.can_stand(token),
        }
    }

    fn blame(&mut self, token: Token, cursor: Cursor) -> Blame {
        blame::blame(&mut self.lexing, token, cursor)
    }

    fn has_indentation(&self) -> bool {
        self.lexing.tables.indent != NONE
    }

    fn is_indentation(&self, token: TokenKind) -> bool {
        self.lexing.is_indentation(token)
    }

    fn inserted(&mut self, cursor: Cursor, token: TokenKind) -> Cursor {
        repairs::inserted(&mut self.lexing, cursor, token)
    }

    fn deleted(&mut self, before: Cursor, token: TokenKind, after: Cursor, fills_line: bool) -> Cursor {
        repairs::deleted(&mut self.lexing, before, token, after, fills_line)
    }

    fn reindented(&mut self, cursor: Cursor, how: Reindent) -> Option<(Cursor, u32)> {
        repairs::reindented(&mut self.lexing, cursor, how)
    }

    fn excuse(&mut self, cursor: Cursor) -> Option<Reindent> {
        repairs::excuse(&mut self.lexing, cursor)
    }
}
