//! Names, tokens and layout, as written.

use grammar_cfg::{Binding, Counted, Guard, SpanRange, Until};
use proc_macro2::{Group, Span, TokenStream};

/// The name of a rule, token, mode or precedence, without `r#` or `< >`.
#[derive(Clone, Debug)]
pub struct Name {
    /// The name.
    pub text: String,
    /// Where it stands.
    pub span: SpanRange,
    /// Where each of its words stands, if it is written in `< >`.
    pub words: Vec<Span>,
}

impl Name {
    /// One that is a single token.
    pub fn new(text: String, span: SpanRange) -> Self {
        Self { text, span, words: Vec::new() }
    }
}

/// A literal or a pattern.
#[derive(Clone, Debug)]
pub struct Text {
    /// What is between the quotes, with escapes undone.
    pub value: String,
    /// Whether it is a raw string.
    pub is_regex: bool,
    /// Whether it starts with `b`. Each character of `value` is then one byte.
    pub is_bytes: bool,
    /// Whether it has the suffix `i`.
    pub ignore_case: bool,
    /// Where it stands.
    pub span: SpanRange,
}

/// A `token` or `skip` item, or an arm of the `extern` block.
#[derive(Clone, Debug, Default)]
pub struct TokenItem {
    /// Its doc comment.
    pub docs: String,
    /// Its name. A `skip` may have none, and an `extern` arm may have a literal instead.
    pub name: Option<Name>,
    /// Its literal or pattern. A named `extern` arm has none, nor has a derived token.
    pub text: Option<Text>,
    /// Whether it is a `skip`.
    pub is_skipped: bool,
    /// The modes of the block that it stands in.
    pub modes: Vec<Name>,
    /// What it is made from, if it is not lexed.
    pub derived: Option<Derived>,
    /// How an `extern` lexer's token is told.
    pub arm: Option<ExternArm>,
    /// `#[display]`.
    pub display: Option<String>,
    /// `#[priority]`, or 0.
    pub priority: i64,
    /// `#[before]` or `#[not_before]`.
    pub guard: Option<Guard>,
    /// `#[until]`.
    pub until: Option<Until>,
    /// `#[counted]`.
    pub counted: Option<Counted>,
    /// `#[also]`.
    pub also: Vec<Text>,
    /// `#[push]`.
    pub push: Option<Name>,
    /// `#[switch]`.
    pub switch: Option<Name>,
    /// `#[pop]`.
    pub pop: bool,
    /// `#[joins_lines]`.
    pub joins_lines: bool,
    /// Its name, or else its text.
    pub span: SpanRange,
}

/// The right side of an arm of the `extern` block.
#[derive(Clone, Debug)]
pub struct ExternArm {
    /// A Rust pattern for the lexer's token.
    pub pattern: TokenStream,
    /// The type of its value and the block that makes it. Without them its value is its text.
    pub value: Option<(TokenStream, Group)>,
}

/// What a token is made from, where that is not the text that a lexer matches for it.
#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "a grammar has only a few")]
pub enum Derived {
    /// Line ends or indentation.
    Layout,
    /// Another token.
    Tested(Test),
}

/// `label:BASE if { … }`
#[derive(Clone, Debug)]
pub struct Test {
    /// What the block calls the token's text.
    pub label: Option<Binding>,
    /// The token that is lexed.
    pub base: Operator,
    /// The condition.
    pub block: Group,
}

/// `pattern NAME = …;`
#[derive(Clone, Debug)]
pub struct Piece {
    /// Its name.
    pub name: Name,
    /// Its literal or pattern.
    pub text: Text,
}

/// The `layout` block.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// The token of `newline`. Only a block with a mistake has none.
    pub newline: Option<Operator>,
    /// The tokens of `indent`.
    pub indent: Option<[Name; 2]>,
    /// The openers and closers of `not_within`, by turns.
    pub not_within: Vec<Operator>,
    /// The same for `within`.
    pub within: Vec<Operator>,
    /// The tokens of `after`.
    pub after: Option<Vec<Operator>>,
    /// The tokens of `when_stuck`.
    pub when_stuck: Option<Vec<Operator>>,
}

/// What a list of tokens, or `#[prec]`, can name.
#[derive(Clone, Debug)]
pub enum Operator {
    /// A token by its text.
    Text(Text),
    /// A named token, or a name that exists only in the `precedence` block.
    Name(Name),
}

impl Operator {
    /// Where it stands.
    pub fn span(&self) -> SpanRange {
        match self {
            Operator::Text(text) => text.span,
            Operator::Name(name) => name.span,
        }
    }
}
