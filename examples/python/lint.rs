//! Finds unused imports, on the typed views. A broken file needs no code of its own, but for the text that was given up.

use super::grammar::python::Kind;
use super::grammar::python::syntax::*;
use grammar_runtime::{Tree, Visit};
use std::collections::HashSet;

type Node<'t> = grammar_runtime::Node<'t, Kind>;

/// The module, or the body of a function.
#[derive(Default)]
struct Scope<'t> {
    /// The name that each import binds, and what a warning shows of it.
    imports: Vec<(&'t str, Node<'t>)>,
    /// The names that are read here or in a function inside.
    uses: HashSet<&'t str>,
}

/// The imports whose name is never read in their function or module, in the order of the text.
pub fn unused_imports<'t>(tree: &'t Tree<Kind>) -> Vec<Node<'t>> {
    let is_scope =
        |node: Node| node.parent().is_none_or(|it| FunctionDef::cast(it).is_some_and(|it| it.body().node() == node));
    let (mut scopes, mut unused) = (Vec::<Scope>::new(), Vec::new());
    for visit in tree.walk() {
        match visit {
            Visit::Enter(node) => {
                scopes.extend(is_scope(node).then(Scope::default));
                let scope = scopes.last_mut().expect("the root is a scope");
                scope.imports.extend(Import::cast(node).map(bindings).unwrap_or_default());
                scope.uses.extend(uses(node));
            }
            Visit::Leave(node) if is_scope(node) => {
                let Scope { imports, mut uses } = scopes.pop().unwrap_or_default();
                unused.extend(imports.iter().filter(|(name, _)| !uses.contains(name)).map(|import| import.1));
                uses.retain(|name| imports.iter().all(|import| import.0 != *name));
                scopes.last_mut().into_iter().for_each(|outer| outer.uses.extend(&uses));
            }
            _ => {}
        }
    }
    // A name that recovery has assumed has no text.
    unused.retain(|node| !node.text().is_empty());
    unused.sort_by_key(|node| node.span().start);
    unused
}

fn bindings(import: Import<'_>) -> Vec<(&str, Node<'_>)> {
    match import {
        Import::Modules(import) => (import.modules())
            .map(|module| match (module.alias(), module.original()) {
                (Some(alias), _) => (alias.node().text(), alias.node()),
                // `import a.b` binds `a`.
                (None, path) => (path.parts().next().map_or("", |first| first.node().text()), path.node()),
            })
            .collect(),
        Import::From(import) if import.source().node().text() == "__future__" => Vec::new(),
        Import::From(import) => {
            let names = import.names().chain(import.enclosed().into_iter().flat_map(|list| list.items()));
            names.map(|it| it.alias().unwrap_or(it.original()).node()).map(|name| (name.text(), name)).collect()
        }
    }
}

/// The names that `node` reads, or may.
fn uses(node: Node<'_>) -> Vec<&str> {
    let name = match (Atom::cast(node), DelTarget::cast(node), Assignment::cast(node)) {
        (Some(Atom::Name(name)), ..) | (_, Some(DelTarget::PlainTarget(PlainTarget::Name(name))), _) => name.node(),
        (.., Some(Assignment::Augmented(assignment))) => assignment.target().node(),
        (Some(Atom::Strings(strings)), ..) if holds_names(strings) => {
            return node.text().split(|it: char| !it.is_alphanumeric() && it != '_').collect();
        }
        _ if node.is_error() && node.is_leaf() => node,
        _ => return Vec::from_iter(first_name_of_pattern(node).map(|name| name.text())),
    };
    vec![name.text()]
}

fn first_name_of_pattern(node: Node<'_>) -> Option<Node<'_>> {
    PatternName::cast(node).map(PatternName::first).or_else(|| KeyPattern::cast(node)?.first())
}

/// Whether it is an f-string, an annotation, or on a line that starts with `__all__`.
fn holds_names(strings: Strings) -> bool {
    let is_formatted =
        |part: Node| part.text().chars().take_while(char::is_ascii_alphabetic).any(|it| "fF".contains(it));
    let is_annotation = |node: Node| {
        let annotation = node.parent().and_then(|parent| {
            let of_variable = || AssignmentAnnotated::cast(parent).map(AssignmentAnnotated::annotation);
            Parameter::cast(parent)
                .and_then(Parameter::annotation)
                .or(FunctionDef::cast(parent).and_then(FunctionDef::returns))
                .or_else(of_variable)
        });
        annotation.is_some_and(|annotation| annotation.node() == node)
    };
    let is_export = |node: Node| node.kind() == Kind::SimpleStatement && node.text().starts_with("__all__");
    // A string that deep in is no name, and looking further would take time by the square.
    strings.parts().any(is_formatted)
        || strings.node().ancestors().take(64).any(|it| is_annotation(it) || is_export(it))
}
