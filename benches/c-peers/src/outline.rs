//! What both kinds of tree must agree on: the items of a file and of each function's body. To tell a declaration from
//! a statement there, a parser must know which names are types.

use crate::example::ast::{Declaration, External, Statement};
use lang_c::ast::{self as theirs, BlockItem, ExternalDeclaration, TranslationUnit};

#[derive(Debug, PartialEq)]
pub enum Item {
    /// With so many declarators.
    Declaration(usize),
    Function(Vec<Item>),
    Other,
}

pub fn of_ours(unit: &[External]) -> Vec<Item> {
    let declaration = |declaration: &Declaration| match declaration {
        Declaration::Names { declarators, .. } => Item::Declaration(declarators.len()),
        Declaration::Assertion(_) => Item::Other,
    };
    let statement = |statement: &Statement| match statement {
        Statement::Declaration(it) => declaration(it),
        _ => Item::Other,
    };
    let items = unit.iter().filter_map(|external| match external {
        External::Declaration(it) => Some(declaration(it)),
        External::Function(it) => Some(Item::Function(it.body.iter().map(statement).collect())),
        External::Assembly(_) => Some(Item::Other),
        // lang-c keeps no stray `;`.
        External::Empty => None,
    });
    items.collect()
}

pub fn of_lang_c(unit: &TranslationUnit) -> Vec<Item> {
    let block_item = |item: &BlockItem| match item {
        BlockItem::Declaration(it) => Item::Declaration(it.node.declarators.len()),
        _ => Item::Other,
    };
    let items = unit.0.iter().map(|external| match &external.node {
        ExternalDeclaration::Declaration(it) => Item::Declaration(it.node.declarators.len()),
        ExternalDeclaration::FunctionDefinition(it) => match &it.node.statement.node {
            theirs::Statement::Compound(body) => Item::Function(body.iter().map(|it| block_item(&it.node)).collect()),
            _ => Item::Other,
        },
        ExternalDeclaration::StaticAssert(_) => Item::Other,
    });
    items.collect()
}
