//! How productions build their values: types, and the user's actions with what each is given.
//!
//! It is the same on every engine. Shifting a token that has a value pushes it; reducing a production pops
//! the values of its symbols and pushes its own. So the order of the reductions is the whole meaning of a parse.

use crate::{IndexVec, Label, SpanRange, Symbol, View, ViewId, index_type};
use proc_macro2::{Group, TokenStream};

index_type!(
    /// A type. Two that are spelt alike have one id.
    pub TypeId,
    /// An action, an effect or a template.
    pub ActionId
);

/// The types and actions that a grammar's productions refer to.
#[derive(Clone, Debug, Default)]
pub struct Values {
    /// Every type.
    pub types: IndexVec<TypeId, Type>,
    /// Every action. A rule with parameters has its own for each list of arguments.
    pub actions: IndexVec<ActionId, Action>,
    /// The types that `#![syntax]` asks for, which stand in for actions.
    pub views: IndexVec<ViewId, View>,
}

/// The type of a value.
#[derive(Clone, Debug)]
pub enum Type {
    /// `&'input str`.
    Text,
    /// `Range<usize>`.
    Span,
    /// The result of a template.
    Output,
    /// An optional's value.
    Option(TypeId),
    /// A repetition's value.
    Vec(TypeId),
    /// Several values, or `()`.
    Tuple(Vec<TypeId>),
    /// The user's own tokens, and the types that the rule's parameters stand for in them.
    Written(TokenStream, Vec<(String, TypeId)>),
}

/// How a base production makes its value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Build {
    /// It has none.
    Nothing,
    /// One operand as it is, or any other number as a tuple.
    Pass(Vec<Operand>),
    /// `None`.
    Absent,
    /// `Some` of the first symbol.
    Present,
    /// An empty list.
    EmptyList,
    /// A list of the first symbol alone.
    FirstItem,
    /// The list that is the first symbol, with the last symbol added.
    NextItem,
    /// The result of an action, given one operand for each of its parameters.
    Action(ActionId, Vec<Operand>),
    /// An effect. Its production is empty, so its operands count within the symbols to its left, which are
    /// listed here and stay where they are.
    Effect(ActionId, Vec<Operand>, Vec<Symbol>),
}

/// A value that a production can use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    /// The value of the symbol at this position, or `()` if it has none.
    Symbol(usize),
    /// The span of this many symbols from the start.
    Span(usize),
    /// The text of this many symbols from the start.
    Text(usize),
}

/// What becomes one function of the generated module.
#[derive(Clone, Debug)]
pub struct Action {
    /// What it is given.
    pub parameters: Vec<Parameter>,
    /// What it gives. An effect gives nothing.
    pub result: Option<TypeId>,
    /// What it does.
    pub body: Body,
    /// Whether it may end the parse with an error of its own.
    pub is_fallible: bool,
    /// Its alternative.
    pub span: SpanRange,
}

/// A parameter of an action.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// The user's label, with only the names that this action is given. With none, it has the value whole.
    pub label: Option<Label>,
    /// The type of the value. An effect gets a reference to it.
    pub value: TypeId,
}

/// What an action does.
#[derive(Clone, Debug)]
pub enum Body {
    /// The user's block, after `=>`.
    Rust(Group),
    /// The user's block, after `@`.
    Effect(Group),
    /// Joins text.
    Template(Vec<TemplatePart>),
    /// Passes on its parameters, which are taken apart first, or whose types are not spelt like its result.
    Pass,
}

/// A part of a template.
#[derive(Clone, Debug)]
pub enum TemplatePart {
    /// Fixed text.
    Text(String),
    /// The value at this position, once the labels have taken the parameters apart, and where the template names it.
    Value(usize, SpanRange),
}

impl Build {
    /// The action that it runs, if any.
    pub fn action(&self) -> Option<ActionId> {
        match *self {
            Build::Action(action, _) | Build::Effect(action, ..) => Some(action),
            _ => None,
        }
    }

    /// The operands that it names.
    pub fn operands(&self) -> &[Operand] {
        match self {
            Build::Pass(operands) | Build::Action(_, operands) | Build::Effect(_, operands, _) => operands,
            _ => &[],
        }
    }
}

impl Action {
    /// Whether it runs the user's Rust, so that a program can tell when it ran.
    pub fn is_observable(&self) -> bool {
        matches!(self.body, Body::Rust(_) | Body::Effect(_))
    }
}
