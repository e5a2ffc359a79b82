//! What the three kinds of tree must agree on: where functions and classes are defined, and how they nest.

use crate::python::Kind;
use grammar_runtime::{Tree, Visit};
use ruff_python_ast::Stmt;
use ruff_python_ast::statement_visitor::{StatementVisitor, walk_stmt};

/// The definitions so far, in the order of the text.
#[derive(Debug, Default, PartialEq)]
pub struct Definitions {
    /// Where each name starts, and how many definitions are around it.
    names: Vec<(usize, usize)>,
    depth: usize,
}

impl Definitions {
    fn enter(&mut self, name_start: usize) {
        self.names.push((name_start, self.depth));
        self.depth += 1;
    }

    fn leave(&mut self) {
        self.depth -= 1;
    }
}

pub fn of_ours(tree: &Tree<Kind>) -> Definitions {
    let mut definitions = Definitions::default();
    for visit in tree.walk() {
        match visit {
            Visit::Enter(node) if matches!(node.kind(), Kind::FunctionDef | Kind::ClassDef) => {
                let name = node.children().find(|child| child.kind() == Kind::Name);
                definitions.enter(name.expect("a definition has a name").span().start);
            }
            Visit::Leave(node) if matches!(node.kind(), Kind::FunctionDef | Kind::ClassDef) => definitions.leave(),
            _ => {}
        }
    }
    definitions
}

pub fn of_ruff(module: &[Stmt]) -> Definitions {
    let mut definitions = Definitions::default();
    definitions.visit_body(module);
    definitions
}

impl StatementVisitor<'_> for Definitions {
    fn visit_stmt(&mut self, statement: &Stmt) {
        let name = match statement {
            Stmt::FunctionDef(function) => &function.name,
            Stmt::ClassDef(class) => &class.name,
            _ => return walk_stmt(self, statement),
        };
        self.enter(name.range.start().into());
        walk_stmt(self, statement);
        self.leave();
    }
}

pub fn of_tree_sitter(tree: &tree_sitter::Tree) -> Definitions {
    let mut definitions = Definitions::default();
    visit(tree.root_node(), &mut definitions);
    definitions
}

fn visit(node: tree_sitter::Node, definitions: &mut Definitions) {
    let is_definition = matches!(node.kind(), "function_definition" | "class_definition");
    if is_definition {
        definitions.enter(node.child_by_field_name("name").expect("a definition has a name").start_byte());
    }
    node.named_children(&mut node.walk()).for_each(|child| visit(child, definitions));
    if is_definition {
        definitions.leave();
    }
}
