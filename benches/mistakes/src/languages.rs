//! The three languages: their parsers, and what someone who knows another language would type.

#[allow(dead_code, reason = "the typed tree is not looked at")]
#[path = "../../../examples/lua/ast.rs"]
mod ast;
#[path = "../../../examples/lua/grammar.rs"]
mod lua;
#[path = "../../../examples/python/grammar.rs"]
mod python;

use crate::outline::Outline;

grammar_runtime::grammar! {
    mod json;
    skip r"[ \t\r\n]+";
    token STRING = r#""([^"\\\x00-\x1f]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#;
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    pub value = "null" | "true" | "false" | NUMBER | STRING | "[" item ** "," "]" | "{" member ** "," "}";
    member = STRING ":" value;
    item = value;
}

pub struct Language {
    pub extension: &'static str,
    /// Ours, and that of tree-sitter.
    pub parsers: [fn(&str) -> Outline; 2],
    /// For each of those, whether a node is a statement, given its kind and that of its parent.
    pub statements: [fn(&str, &str) -> bool; 2],
    pub keywords: &'static str,
    /// A token, and what stands for it elsewhere.
    pub foreign: &'static [(&'static str, &'static str)],
}

pub const LANGUAGES: [Language; 3] = [
    Language {
        extension: "lua",
        parsers: [
            |text| Outline::ours(&lua::lua::tree_chunk(text)),
            |text| Outline::theirs(tree_sitter_lua::LANGUAGE.into(), text),
        ],
        statements: [|_, parent| parent == "Block", |_, parent| parent == "block" || parent == "chunk"],
        keywords: "and break else elseif end false for function local nil not repeat return then true until while do if in or",
        foreign: &[
            ("~=", "!="),
            ("~=", "<>"),
            ("and", "&&"),
            ("or", "||"),
            ("not", "!"),
            ("==", "==="),
            ("==", "="),
            ("=", "+="),
            ("=", ":="),
            (".", "->"),
        ],
    },
    Language {
        extension: "json",
        parsers: [
            |text| Outline::ours(&json::tree_value(text)),
            |text| Outline::theirs(tree_sitter_json::LANGUAGE.into(), text),
        ],
        statements: [|kind, _| kind == "Member" || kind == "Item", |kind, parent| kind == "pair" || parent == "array"],
        keywords: "true false null",
        foreign: &[
            (":", " ="),
            (":", " =>"),
            (",", ";"),
            ("null", "None"),
            ("null", "nil"),
            ("true", "True"),
            ("false", "False"),
        ],
    },
    Language {
        extension: "py",
        parsers: [
            |text| Outline::ours(&python::python::tree_file(text)),
            |text| Outline::theirs(tree_sitter_python::LANGUAGE.into(), text),
        ],
        statements: [|kind, _| kind == "Statement", |_, parent| parent == "block" || parent == "module"],
        keywords: "and as assert class def del elif else except finally for from if import in is lambda not or raise return try while with yield",
        foreign: &[
            ("!=", "<>"),
            ("!=", "~="),
            ("and", "&&"),
            ("or", "||"),
            ("not", "!"),
            ("==", "==="),
            ("==", "="),
            ("=", ":="),
            (".", "->"),
            ("elif", "else if"),
        ],
    },
];
