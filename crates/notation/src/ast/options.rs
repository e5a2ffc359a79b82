//! What the `#![…]` lines ask for.

use grammar_cfg::SpanRange;
use std::fmt;

/// The greatest `k` of a class `ll(k)` or `strong_ll(k)`.
pub const MAX_LOOKAHEAD: usize = 16;

/// What the `#![…]` lines ask for.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// `#![engine]`.
    pub engine: Option<(Engine, SpanRange)>,
    /// Each `#![class]`.
    pub classes: Vec<(Class, SpanRange)>,
    /// `#![ignore_case]`.
    pub ignore_case: bool,
    /// `#![contextual]`.
    pub contextual: bool,
    /// `#![lalr]`.
    pub lalr: bool,
    /// `#![syntax]`.
    pub syntax: bool,
    /// `#![bytes]`.
    pub bytes: bool,
    /// `#![keep_bom]`.
    pub keep_bom: bool,
    /// `#![skip_first_line]`.
    pub skip_first_line: Option<String>,
    /// `#![allow(unused)]`.
    pub allow_unused: bool,
    /// `#![max_depth]`.
    pub max_depth: Option<usize>,
    /// `#![max_forest]`.
    pub max_forest: Option<usize>,
    /// Whether the parser will run no Rust, so that any engine may have tokens with tests. No line sets it.
    pub runs_no_rust: bool,
}

/// The kind of parser that runs a grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// Recursive descent.
    Descent,
    /// A predictive table.
    Ll,
    /// Shift-reduce.
    Lr,
    /// Generalised shift-reduce.
    Glr,
}

/// A class of grammars.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// `ll(k)`.
    Ll(usize),
    /// `strong_ll(k)`.
    StrongLl(usize),
    /// `simple_ll(1)`.
    SimpleLl,
    /// `lr(0)`.
    Lr0,
    /// `slr(1)`.
    Slr,
    /// `lalr(1)`.
    Lalr,
    /// `lr(1)`.
    Lr1,
    /// `operator_precedence`.
    OperatorPrecedence,
    /// `simple_precedence`.
    SimplePrecedence,
    /// `regular`.
    Regular,
}

impl Engine {
    /// Every engine.
    pub const ALL: [Engine; 4] = [Engine::Descent, Engine::Ll, Engine::Lr, Engine::Glr];

    /// As it is written in `#![engine]`.
    pub fn name(self) -> &'static str {
        match self {
            Engine::Descent => "descent",
            Engine::Ll => "ll",
            Engine::Lr => "lr",
            Engine::Glr => "glr",
        }
    }
}

/// As it is written in `#![class]`.
impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Class::Ll(k) => write!(f, "ll({k})"),
            Class::StrongLl(k) => write!(f, "strong_ll({k})"),
            Class::SimpleLl => f.write_str("simple_ll(1)"),
            Class::Lr0 => f.write_str("lr(0)"),
            Class::Slr => f.write_str("slr(1)"),
            Class::Lalr => f.write_str("lalr(1)"),
            Class::Lr1 => f.write_str("lr(1)"),
            Class::OperatorPrecedence => f.write_str("operator_precedence"),
            Class::SimplePrecedence => f.write_str("simple_precedence"),
            Class::Regular => f.write_str("regular"),
        }
    }
}
