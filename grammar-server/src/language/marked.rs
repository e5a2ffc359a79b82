//! Finds the stretches of a text that stand under the marks of its grammar.

use super::compiled::{Node, Parsed};
use super::matching::{Child, Matcher};
use super::shapes::{Capture, ShapeId, Step};
use grammar_core::notation::Role;
use std::cmp::Reverse;
use std::ops::Range;

/// Some text, and what a mark says of it.
pub struct Marked {
    pub capture: Capture,
    pub span: Range<usize>,
    /// That of the node whose rule has the mark.
    pub node: Range<usize>,
}

/// Those that are not empty, in the order of the text, each before those inside it.
pub fn marked(parsed: &Parsed) -> Vec<Marked> {
    let (shapes, mut found, mut matcher) = (&parsed.language.shapes, Vec::new(), Matcher::default());
    let (mut children, mut symbols, mut open) = (Vec::<(Node, Option<ShapeId>)>::new(), Vec::new(), Vec::new());
    let mut pending = vec![(parsed.tree.root(), None)];
    while let Some((node, instance)) = pending.pop() {
        children.clear();
        children.extend(node.children().filter(|it| !it.is_skipped() && !it.is_error()).map(|child| (child, None)));
        let shape = instance.or_else(|| shapes.of_kinds.get(&node.kind()).copied()).map(|shape| &shapes.all[shape]);
        if shape.is_some_and(|shape| shape.is_scope) {
            found.push(Marked { capture: Capture::Marked(Role::Scope), span: node.span(), node: node.span() });
        }
        if let Some(shape) = shape.filter(|shape| shape.is_telling) {
            let symbol = |child: Node| parsed.token(child).map_or(Child::Rule(child.kind()), Child::Token);
            symbols.clear();
            symbols.extend(children.iter().map(|&(child, _)| symbol(child)));
            for &(step, taken) in matcher.run(&shape.steps, &symbols).unwrap_or_default() {
                match shape.steps[step] {
                    Step::Rule(_, instance) => children[taken].1 = instance,
                    Step::Open(capture) => {
                        open.push((found.len(), taken));
                        found.push(Marked { capture, span: 0..0, node: node.span() });
                    }
                    Step::Close => {
                        if let Some((capture, first)) = open.pop().filter(|&(_, first)| first < taken) {
                            found[capture].span = children[first].0.span().start..children[taken - 1].0.span().end;
                        }
                    }
                    Step::Token(_) | Step::Fork(_) | Step::Jump(_) => {}
                }
            }
        }
        pending.extend(children.iter().rev().filter(|(child, _)| !child.is_leaf()));
    }
    found.retain(|marked| !marked.span.is_empty());
    found.sort_by_key(|marked| (marked.span.start, Reverse(marked.span.end)));
    found
}
