//! Trees as text.

use super::raw::{RawTree, RawVisit, Tag};
use alloc::{format, string::String};
use core::fmt;

/// The subtree at `root` as `(rule child "token" …)`.
pub(super) fn sexpr(tree: &RawTree, root: usize) -> String {
    let grammar = &tree.tables.grammar;
    let mut out = String::new();
    for visit in tree.walk(root) {
        match visit {
            RawVisit::Enter(index) => {
                let space = if index == root { "" } else { " " };
                match tree.nodes[index].tag() {
                    Tag::Rule(key) => out.extend([space, "(", grammar.rule_name(tree.rule(key))]),
                    Tag::GivenUp(_) => out.extend([space, "(ERROR"]),
                    Tag::Inserted(token) => out.extend([space, "(MISSING ", grammar.token_name(token), ")"]),
                    Tag::Token(token) if grammar.is_skipped(token) => {}
                    Tag::Token(_) => out += &format!("{space}{}", leaf(tree, index)),
                }
            }
            RawVisit::Leave(index) if matches!(tree.nodes[index].tag(), Tag::Rule(_) | Tag::GivenUp(_)) => {
                out.push(')')
            }
            RawVisit::Leave(_) => {}
        }
    }
    out
}

/// One node with its span, such as `expr@0..5` or `"+"@2..3`.
pub(super) fn summary(tree: &RawTree, index: usize, f: &mut fmt::Formatter) -> fmt::Result {
    let (grammar, span) = (&tree.tables.grammar, tree.span(index));
    match tree.nodes[index].tag() {
        Tag::Rule(key) => f.write_str(grammar.rule_name(tree.rule(key))),
        Tag::GivenUp(_) => f.write_str("ERROR"),
        Tag::Inserted(token) => write!(f, "MISSING {}", grammar.token_name(token)),
        Tag::Token(_) => f.write_str(&leaf(tree, index)),
    }?;
    write!(f, "@{span:?}")
}

fn leaf(tree: &RawTree, index: usize) -> String {
    literal(&tree.text[tree.span(index)], tree.tables.lexer.tables.is_bytes)
}

/// The text of a token in quotes, as Rust would write it.
pub fn literal(text: &[u8], is_bytes: bool) -> String {
    match str::from_utf8(text) {
        Ok(text) if !is_bytes => format!("{text:?}"),
        _ => format!("\"{}\"", text.escape_ascii()),
    }
}
