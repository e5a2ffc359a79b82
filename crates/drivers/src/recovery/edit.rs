//! Repairs, as edits to the tokens of the input.

use crate::guide::Reindent;
use alloc::{format, string::String, vec::Vec};
use grammar_tables::grammar::GrammarTables;
use grammar_tables::{END, TokenKind};

/// How many tokens of the input must follow a repair for the parse to count as going on.
pub(super) const GOING_ON: usize = 3;

/// The most inserted tokens that a message names in a row.
const NAMED_LIMIT: usize = 8;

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
}

/// Edits that let a parse go on.
pub(super) struct Repair {
    /// How many tokens before the error they start.
    pub back: usize,
    pub edits: Vec<Edit>,
    pub reach: Reach,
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
    /// How many changes it makes.
    pub fn cost(&self) -> usize {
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
            Edit::Keep | Edit::Reindent(_) => 0,
            Edit::Insert(token) if is_punctuation(grammar.token_name(token)) => 1,
            Edit::Delete => 2,
            Edit::Insert(_) => 3,
        }
    }
}

/// The tokens that `edits` insert, as a message lists them.
pub(super) fn inserted_names(grammar: &GrammarTables, edits: &[Edit]) -> Option<String> {
    let mut names = edits.iter().filter_map(|edit| match *edit {
        Edit::Insert(token) => Some(grammar.token_name(token)),
        _ => None,
    });
    let named = names.by_ref().take(NAMED_LIMIT).collect::<Vec<_>>().join(" ");
    match names.count() {
        0 => (!named.is_empty()).then_some(named),
        more => Some(format!("{named} and {more} more")),
    }
}
