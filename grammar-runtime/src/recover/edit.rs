//! Edits to the list of tokens, and how an error tells of them.

use super::progress::Progress;
use crate::error::wording::quote;
use crate::info::Info;
use crate::machine::TokenKind;
use alloc::{format, string::String, vec::Vec};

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
}

/// Edits that let a parse go on.
pub(super) struct Repair {
    /// How many tokens before the error they start.
    pub back: usize,
    pub edits: Vec<Edit>,
    /// The position of the word that stops the parse next.
    pub reach: usize,
}

impl Repair {
    /// How many tokens it inserts and deletes.
    pub fn cost(&self) -> usize {
        self.edits.iter().filter(|&&edit| edit != Edit::Keep).count()
    }
}

impl Edit {
    /// Decides between repairs that get as far. Missing punctuation is likelier than a stray token, and either is
    /// better than making up a word or a value.
    pub fn oddness(self, info: &Info) -> u32 {
        let is_punctuation =
            |name: &str| name.starts_with('`') && !name.bytes().any(|byte| byte.is_ascii_alphanumeric());
        match self {
            Edit::Keep => 0,
            Edit::Insert(token) if is_punctuation(info.token_name(token)) => 1,
            Edit::Delete => 2,
            Edit::Insert(_) => 3,
        }
    }
}

/// What `edits` assume, if they are made from the next token on.
pub(super) fn describe(progress: &Progress, edits: &[Edit]) -> String {
    let source = progress.source;
    let text = |words| quote(&source.text[source.span_of(words)]);
    let mut phrases = Vec::new();
    let mut next = progress.next;
    for run in edits.split(|&edit| edit == Edit::Keep) {
        let deleted = next..next + run.iter().filter(|&&edit| edit == Edit::Delete).count();
        match (inserted_names(progress, run), deleted.is_empty()) {
            (None, true) => {}
            (None, false) => phrases.push(format!("skipped {}", text(deleted.clone()))),
            (Some(names), false) => phrases.push(format!("replaced {} by {names}", text(deleted.clone()))),
            (Some(names), true) if next == progress.next => phrases.push(format!("missing {names}")),
            (Some(names), true) => phrases.push(format!("missing {names} after {}", text(next - 1..next))),
        }
        next = deleted.end + 1;
    }
    if phrases.is_empty() { String::from("gave up the whole input") } else { phrases.join(", ") }
}

fn inserted_names(progress: &Progress, run: &[Edit]) -> Option<String> {
    let mut names = run.iter().filter_map(|edit| match *edit {
        Edit::Insert(token) => Some(progress.graph.tables.info.token_name(token)),
        Edit::Keep | Edit::Delete => None,
    });
    let named = names.by_ref().take(NAMED_LIMIT).collect::<Vec<_>>().join(" ");
    match names.count() {
        0 => (!named.is_empty()).then_some(named),
        more => Some(format!("{named} and {more} more")),
    }
}
