//! Colours Lua from its lossless tree, broken or not: `cargo run --example highlight -- FILE…`.
//!
//! The text is printed as it is, with colours added. Syntax errors go to standard error, and are no failure.

#[allow(dead_code, reason = "a lossless tree runs no actions")]
#[path = "lua/ast.rs"]
mod ast;
#[path = "lua/grammar.rs"]
mod grammar;
mod support;

use grammar::lua::{self, Kind};
use grammar_runtime::Node;
use std::process::ExitCode;

const SAMPLE: &str = r#"-- One bracket is missing, and one word is too many.
local function greet(name)
  print(("Hello, %s!"):format(name)
end
for i = 1, 3 then do greet(people[i].name) end"#;

// The parameters of ANSI escape sequences.
const COMMENT: &str = "90";
const KEYWORD: &str = "35";
const STRING: &str = "32";
const NUMBER: &str = "33";
const FUNCTION: &str = "34";
const MISTAKE: &str = "4;31";

fn main() -> ExitCode {
    support::run(SAMPLE, |file| {
        let tree = lua::tree_chunk(file);
        for error in tree.errors() {
            eprintln!("{error}");
        }
        let coloured: String = tree.leaves().map(|leaf| paint(leaf.text(), colour(leaf))).collect();
        // Printing ends the last line.
        Ok(coloured.strip_suffix('\n').unwrap_or(&coloured).to_owned())
    })
}

fn colour(leaf: Node<Kind>) -> Option<&'static str> {
    match leaf.kind() {
        Kind::Comment | Kind::LongComment => Some(COMMENT),
        Kind::Skipped_ => None,
        _ if leaf.is_error() => Some(MISTAKE),
        Kind::StringToken | Kind::LongString => Some(STRING),
        Kind::Number => Some(NUMBER),
        Kind::Name if names_a_function(leaf) => Some(FUNCTION),
        Kind::Literal_ if leaf.text().starts_with(char::is_alphabetic) => Some(KEYWORD),
        _ => None,
    }
}

/// Whether arguments or a function's body come right after `name`. In a call, they follow the `var` and the `prefix`
/// that it ends.
fn names_a_function(name: Node<Kind>) -> bool {
    let next = |node| {
        std::iter::successors(Node::next_sibling(node), |next| next.next_sibling()).find(|next| !next.is_skipped())
    };
    let follower = std::iter::once(name).chain(name.ancestors().take(2)).find_map(next);
    follower.is_some_and(|follower| matches!(follower.kind(), Kind::Arguments | Kind::FunctionBody))
}

fn paint(text: &str, colour: Option<&str>) -> String {
    match colour {
        Some(colour) if !text.is_empty() => format!("\x1b[{colour}m{text}\x1b[0m"),
        _ => text.to_owned(),
    }
}

#[test]
fn a_broken_file_is_coloured_to_its_end() {
    let tree = lua::tree_chunk(SAMPLE);
    let coloured = |wanted| tree.leaves().filter(move |&leaf| colour(leaf) == Some(wanted)).map(Node::text);
    assert_eq!(coloured(FUNCTION).collect::<Vec<_>>(), ["greet", "print", "format", "greet"]);
    assert_eq!(coloured(MISTAKE).collect::<Vec<_>>(), ["then"]);
    assert_eq!(tree.errors().len(), 2);
}
