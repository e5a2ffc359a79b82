//! Looks ahead for the head of a rule or of another item, without reading it.

use super::cursor::Cursor;
use crate::rust::unraw;
use proc_macro2::{Delimiter, TokenTree};

/// The words that open an item which is no rule.
pub const OPENERS: [&str; 14] = [
    "mod",
    "use",
    "context",
    "error",
    "token",
    "skip",
    "mode",
    "extern",
    "precedence",
    "pattern",
    "contextual",
    "reserved",
    "layout",
    "include",
];

/// Whether what comes next can only be the start of an item, so that a `;` is missing before it.
pub(super) fn starts_item(cursor: &mut Cursor) -> bool {
    let start = cursor.position;
    skip_attributes(cursor);
    let found = cursor.is_word(0, "pub")
        || starts_rule(cursor)
        || ["token", "skip", "pattern"].iter().any(|word| cursor.is_word(0, word))
            && cursor.is_ident(1)
            && cursor.is_definition(2);
    cursor.position = start;
    found
}

pub(super) fn skip_attributes(cursor: &mut Cursor) {
    while cursor.is_punct(0, "#") && cursor.is_group(1, Delimiter::Bracket) {
        cursor.position += 2;
    }
}

/// Says whether there was a `pub`.
pub(super) fn skip_visibility(cursor: &mut Cursor) -> bool {
    let is_pub = cursor.eat_word("pub");
    if is_pub {
        cursor.group(Delimiter::Parenthesis);
    }
    is_pub
}

/// Whether a rule's head stands next, after any `pub`.
pub(super) fn starts_rule(cursor: &mut Cursor) -> bool {
    if cursor.is_ident(0) {
        return ends_head(cursor, 1) || parameters_end(cursor, 1).is_some_and(|end| ends_head(cursor, end));
    }
    let start = cursor.position;
    let found = cursor.is_punct(0, "<") && cursor.name("a name").is_ok() && ends_head(cursor, 0);
    cursor.position = start;
    found
}

/// The rules that are declared with parameters.
pub(super) fn names_with_parameters(cursor: &Cursor) -> Vec<String> {
    let mut names = Vec::new();
    for ahead in 0.. {
        match cursor.peek(ahead) {
            None => break,
            // `-> Vec<X> =` ends as a rule's head does, but has punctuation before its name.
            Some(TokenTree::Ident(name))
                if parameters_end(cursor, ahead + 1).is_some_and(|end| ends_head(cursor, end))
                    && (ahead == 0
                        || cursor.is_punct(ahead - 1, ";")
                        || !matches!(cursor.peek(ahead - 1), Some(TokenTree::Punct(_)))) =>
            {
                names.push(unraw(name));
            }
            Some(_) => {}
        }
    }
    names
}

fn ends_head(cursor: &Cursor, ahead: usize) -> bool {
    cursor.is_definition(ahead) || cursor.is_extension(ahead) || cursor.is_punct(ahead, "->")
}

/// The position after `<A, B>`, if that stands there.
fn parameters_end(cursor: &Cursor, mut ahead: usize) -> Option<usize> {
    if !cursor.is_punct(ahead, "<") {
        return None;
    }
    ahead += 1;
    while cursor.is_ident(ahead) {
        ahead += if cursor.is_punct(ahead + 1, ",") { 2 } else { 1 };
    }
    cursor.is_punct(ahead, ">").then_some(ahead + 1)
}
