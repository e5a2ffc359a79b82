//! Repairs, as edits to the tokens of the input.

use crate::guide::Reindent;
use alloc::vec::Vec;
use grammar_tables::grammar::GrammarTables;
use grammar_tables::{END, TokenKind};

/// How many tokens of the input must follow a repair for the parse to count as going on.
pub(super) const GOING_ON: usize = 3;

/// About how many bytes those are.
pub(super) const GOING_ON_BYTES: usize = 8;

/// One step of a repair.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Edit {
    /// The next token of the input stays.
    Keep,
    /// The next token of the input goes.
    Delete,
    Insert(TokenKind),
    /// The line that starts here has another indentation.
    Reindent(Reindent),
    /// The text from the next token up to this byte goes, whatever tokens it has. If it `is_line`, layout never sees it.
    Cut {
        end: usize,
        is_line: bool,
    },
}

/// Edits that let a parse go on.
pub(super) struct Repair {
    /// How many tokens before the error they start.
    pub back: usize,
    pub edits: Vec<Edit>,
    /// How unlikely it is. An edit is about 12.
    pub cost: u32,
    pub reason: Reason,
    pub reach: Reach,
}

/// Which kind of mistake a repair assumes. An `opener` is the position of the first terminal of a construct.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reason {
    /// Tokens are missing, or too many.
    Edits,
    /// This literal was meant.
    Spelling(TokenKind),
    /// A token has gone wrong.
    Malformed,
    /// A line or a construct lacks its end.
    Unfinished { opener: Option<usize> },
    /// The whole input does.
    Ended { opener: Option<usize> },
    /// A line does not belong.
    StrayLine,
}

/// How far a parse gets: the token that stops it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Reach {
    /// The progress before that token.
    pub position: usize,
    pub token: TokenKind,
}

impl Reach {
    /// That of a parse that nothing stops.
    pub const ACCEPTS: Reach = Reach { position: usize::MAX, token: END };
}

impl Repair {
    /// One whose reach is not yet known.
    pub fn new(back: usize, edits: Vec<Edit>, cost: u32, reason: Reason) -> Self {
        Self { back, edits, cost, reason, reach: Reach { position: 0, token: END } }
    }

    /// One that a search has found, whose edits have this `penalty` between them. A replacement is hardly two,
    /// and an indentation hardly one.
    pub fn found(back: usize, edits: Vec<Edit>, penalty: u32, reach: Reach) -> Self {
        let replacements = edits
            .windows(2)
            .filter(|pair| matches!(pair, [Edit::Insert(_), Edit::Delete] | [Edit::Delete, Edit::Insert(_)]))
            .count();
        let reindents = edits.iter().filter(|edit| matches!(edit, Edit::Reindent(_))).count();
        let repair = Self { back, edits, cost: 0, reason: Reason::Edits, reach };
        Self {
            cost: (10 * repair.changes() - 7 * replacements - 4 * reindents) as u32 + penalty + u32::from(back > 0) * 4,
            ..repair
        }
    }

    /// How many changes it makes.
    pub fn changes(&self) -> usize {
        self.edits.iter().filter(|&&edit| edit != Edit::Keep).count()
    }
}

impl Edit {
    /// Decides between repairs that get as far. Missing punctuation is likelier than a stray token, and either is
    /// better than making up a word or a value.
    pub fn penalty(self, grammar: &GrammarTables) -> u32 {
        let is_punctuation =
            |name: &str| name.starts_with('`') && !name.bytes().any(|byte| byte.is_ascii_alphanumeric());
        match self {
            // That of an indentation depends on the line, and its guide gives it.
            Edit::Keep | Edit::Reindent(_) | Edit::Cut { .. } => 0,
            Edit::Insert(token) if is_punctuation(grammar.token_name(token)) => 1,
            Edit::Delete => 2,
            Edit::Insert(_) => 3,
        }
    }
}
