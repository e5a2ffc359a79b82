//! The typed views that `#![syntax]` gives of a tree.
//!
//! A tree has no nodes for EBNF, so a rule's children are one flat list. To tell which of them has a label, each has a
//! *mark* beside its symbol: 0, unless its alternative names that symbol in several places that must be told apart. A
//! production adds to the marks of the nodes in each of its symbols, so a helper that is shared need not know its users.

use crate::{RuleId, Symbol, index_type};

index_type!(
    /// A view.
    pub ViewId
);

/// The greatest mark.
pub const MAX_MARK: u32 = 255;

/// A type of the module `syntax`.
#[derive(Clone, Debug)]
pub struct View {
    /// Its name in Rust.
    pub name: String,
    /// The user's doc comment, or else a line that says what it is.
    pub docs: String,
    /// What it is a view of, in the notation.
    pub definition: String,
    /// The rule of its nodes.
    pub rule: RuleId,
    /// The position of their alternative, if it is for only one.
    pub alternative: Option<usize>,
    /// What it has.
    pub members: Members,
}

/// What a view has.
#[derive(Clone, Debug)]
pub enum Members {
    /// It is a struct with these methods.
    Fields(Vec<Field>),
    /// It is an enum with one of these for each alternative.
    Variants(Vec<Variant>),
}

/// A method that gives some of a node's children.
#[derive(Clone, Debug)]
pub struct Field {
    /// Its name in Rust, without any `r#`.
    pub name: String,
    /// The symbols that it gives, in the notation.
    pub symbols: Vec<String>,
    /// How many children it gives.
    pub arity: Arity,
    /// Whether fewer children come after them than before, so that a search should start at the end.
    pub is_near_end: bool,
    /// Their view, if they are all of one rule.
    pub view: Option<ViewId>,
    /// The symbols and marks that they have, and no others do.
    pub children: Vec<(Symbol, u32)>,
}

/// How many children a field has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arity {
    /// Exactly one.
    One,
    /// None or one.
    Optional,
    /// Perhaps several.
    Many,
}

/// An alternative of a rule that is an enum.
#[derive(Clone, Debug)]
pub struct Variant {
    /// Its name in Rust.
    pub name: String,
    /// The user's doc comment, or else the alternative in the notation.
    pub docs: String,
    /// What it holds: the view of this alternative, or that of the lone rule which is the node's only child.
    pub view: ViewId,
}
