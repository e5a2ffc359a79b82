//! What stands before the `:` of a symbol.

use crate::{Collect, SpanRange};
use proc_macro2::Ident;
use std::fmt;

/// A pattern for a symbol's value.
#[derive(Clone, Debug)]
pub enum Label {
    /// `_`.
    Ignored,
    /// `name`, or `mut name`.
    Name(Binding),
    /// `(a, b)`, which takes a tuple apart, and where it stands.
    Tuple(Vec<Label>, SpanRange),
}

/// A name that a label gives to a value.
#[derive(Clone, Debug)]
pub struct Binding {
    /// The name.
    pub name: Ident,
    /// The `mut` before it.
    pub mutability: Option<Ident>,
    /// Where the name stands.
    pub span: SpanRange,
}

impl Label {
    /// The names that it gives, from left to right.
    pub fn bindings(&self) -> Vec<&Binding> {
        match self {
            Label::Ignored => Vec::new(),
            Label::Name(binding) => vec![binding],
            Label::Tuple(parts, _) => parts.iter().map_vec(Label::bindings).concat(),
        }
    }

    /// The same with `_` for each name that is not wanted.
    pub fn keeping(&self, is_wanted: &dyn Fn(&Ident) -> bool) -> Label {
        match self {
            Label::Name(binding) if is_wanted(&binding.name) => self.clone(),
            Label::Ignored | Label::Name(_) => Label::Ignored,
            Label::Tuple(parts, span) => Label::Tuple(parts.iter().map_vec(|part| part.keeping(is_wanted)), *span),
        }
    }
}

/// As it is written.
impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Label::Ignored => f.write_str("_"),
            Label::Name(Binding { name, mutability: None, .. }) => write!(f, "{name}"),
            Label::Name(Binding { name, .. }) => write!(f, "mut {name}"),
            Label::Tuple(parts, _) => {
                let comma = if parts.len() == 1 { "," } else { "" };
                write!(f, "({}{comma})", parts.iter().map_vec(Label::to_string).join(", "))
            }
        }
    }
}
