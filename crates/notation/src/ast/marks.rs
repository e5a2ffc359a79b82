//! The marks that a language server reads. Nothing else does, so they are kept beside the rules, and never lowered.

use grammar_cfg::SpanRange;

/// The semantic token types of the Language Server Protocol.
#[rustfmt::skip]
pub const TOKEN_TYPES: &[&str] = &[
    "namespace", "type", "class", "enum", "interface", "struct", "typeParameter", "parameter", "variable", "property",
    "enumMember", "event", "function", "method", "macro", "keyword", "modifier", "comment", "string", "number", "regexp",
    "operator", "decorator",
];

/// Its symbol kinds, in the order of their numbers.
#[rustfmt::skip]
pub const SYMBOL_KINDS: &[&str] = &[
    "file", "module", "namespace", "package", "class", "method", "property", "field", "constructor", "enum", "interface",
    "function", "variable", "constant", "string", "number", "boolean", "array", "object", "key", "null", "enumMember",
    "struct", "event", "operator", "typeParameter",
];

/// One of them, and what it is on.
#[derive(Clone, Copy, Debug)]
pub struct EditorMark {
    /// What it says.
    pub role: Role,
    /// The span of the term, of the token's item, or of the rule's name.
    pub target: SpanRange,
}

/// What a mark says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// `#[highlight]`, with one of [`TOKEN_TYPES`].
    Highlight(&'static str),
    /// `#[defines]`, with any of [`SYMBOL_KINDS`].
    Defines(Option<&'static str>),
    /// `#[refers]`.
    Refers,
    /// `#[scope]`.
    Scope,
}
