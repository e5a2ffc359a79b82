//! A point between two tokens. Whatever makes a token depend on what came before it has its state here.

use grammar_tables::lexer::{DfaState, LexerTables};

/// A point between two tokens, with all that lexing on from it needs, apart from the parser's stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cursor {
    pub(crate) offset: usize,
    /// How many tokens of the text come before it, without skipped text.
    pub(crate) position: usize,
    /// Whether the end of input is among them.
    pub(crate) is_past_end: bool,
    /// The first state of the current mode.
    pub(crate) mode: DfaState,
    /// The modes that are pushed.
    pub(crate) frame: StackId,
    pub(crate) line: Line,
    /// The brackets of `layout` that are open.
    pub(crate) brackets: StackId,
    /// The levels of indentation that are open.
    pub(crate) levels: StackId,
}

/// A whole stack. Its entries are never changed or dropped, so the number of the top one saves them all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct StackId(pub u32);

impl StackId {
    /// The stack at the start of the input.
    pub const FIRST: StackId = StackId(0);
}

/// How far `layout` has got with the gap before the next token. It goes through these in order, and may pass over some.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Line {
    /// The last token was one after which a line end counts.
    Complete,
    /// It was another, so only `when_stuck` can end the line.
    Open,
    /// It was a `newline` token that the text or a repair has.
    Terminated,
    /// A line has ended, and the indentation of the next is yet to be compared.
    Starting,
    /// A repair calls for an indent.
    Indenting,
    /// There are levels to close.
    Dedenting,
    /// Nothing more comes before the next token.
    Settled,
    /// `@end` has been given.
    Ended,
}

impl Cursor {
    /// How far it is into the input. Two parses may make other tokens of the same text, so this counts bytes.
    #[inline]
    pub(crate) fn progress(&self) -> usize {
        self.offset + usize::from(self.is_past_end)
    }

    /// The point before the first token.
    #[inline]
    pub(crate) fn start(lexer: &LexerTables) -> Self {
        let (mode, first) = (lexer.starts.iter().next().unwrap_or_default(), StackId::FIRST);
        Self {
            offset: 0,
            position: 0,
            is_past_end: false,
            mode,
            frame: first,
            line: Line::Starting,
            brackets: first,
            levels: first,
        }
    }
}
