//! What the nesting of a tree gives: folds, growing selections and the outline.

use super::compiled::{Node, Parsed};
use super::names::{Name, Names};
use crate::protocol::{Text, symbol};
use grammar_core::notation::SYMBOL_KINDS;
use grammar_drivers::Visit;
use lsp_types::{DocumentSymbol, FoldingRange, FoldingRangeKind, SelectionRange, SymbolKind};
use std::collections::BTreeMap;
use std::ops::Range;

/// How deep an answer may nest. Editors read JSON by recursion, and some stop at 128 levels.
const MAX_DEPTH: usize = 48;

/// For each line, the longest node or comment that starts on it and goes on.
pub fn folds(parsed: &Parsed, text: &Text) -> Vec<FoldingRange> {
    let mut folds = BTreeMap::new();
    let mut fold = |start: usize, end: usize, kind| {
        if start < end {
            let (start_line, end_line) = (start as u32, end as u32);
            folds.insert(start, FoldingRange { start_line, end_line, kind, ..FoldingRange::default() });
        }
    };
    // Where each open node starts, the last token so far, and the first and last line of the comments after it.
    let (mut starts, mut last, mut comments) = (Vec::new(), None::<Node>, None::<(usize, usize)>);
    for visit in parsed.tree.walk() {
        match visit {
            Visit::Enter(node) if !node.is_leaf() => starts.push(text.line_of(node.span().start)),
            Visit::Enter(leaf) if !leaf.text().trim().is_empty() => {
                let (first, end) = (text.line_of(leaf.span().start), last_line(leaf, text));
                let follows_token = last.is_some_and(|token| last_line(token, text) == first);
                if leaf.is_skipped() && (!follows_token || first < end) {
                    let first = comments.filter(|run| first <= run.1 + 1).map_or(first, |run| run.0);
                    comments = Some((first, end));
                    fold(first, end, Some(FoldingRangeKind::Comment));
                } else if !leaf.is_skipped() {
                    (last, comments) = (Some(leaf), None);
                    fold(first, end, None);
                }
            }
            Visit::Leave(node) if !node.is_leaf() => {
                let (start, Some(last)) = (starts.pop().expect("it was entered"), last) else { continue };
                let end = last_line(last, text);
                if start < end && !starts.is_empty() && is_construct(node) {
                    fold(start, end - usize::from(is_closer(parsed, last, text)), None);
                }
            }
            _ => {}
        }
    }
    folds.into_values().collect()
}

fn last_line(leaf: Node, text: &Text) -> usize {
    text.line_of(leaf.span().start + leaf.text().trim_end().len())
}

/// Whether `node` is more than one child again, or a list, whose fold would hide that of its first item.
fn is_construct(node: Node) -> bool {
    let mut children = node.children().filter(|child| !child.is_skipped());
    let (Some(first), Some(second)) = (children.next(), children.next()) else { return false };
    let is_alike = |other: Node| other.kind() == first.kind() || other.kind() == node.kind();
    let third = children.next().filter(|_| second.is_leaf());
    first.is_leaf() || first.kind() != node.kind() && !is_alike(second) && !third.is_some_and(is_alike)
}

/// Whether `token` is a literal that opens its line, as `}` or `end` does. A fold leaves that line in sight.
fn is_closer(parsed: &Parsed, token: Node, text: &Text) -> bool {
    let start = token.span().start;
    let opens_line = text.line(text.line_of(start)).start + text.indentation(start).len() == start;
    let has_own_opener = token.parent().and_then(Node::first_child).is_some_and(|first| first.span().end <= start);
    opens_line && has_own_opener && parsed.token(token).is_some_and(|it| parsed.cfg().tokens[it].literal.is_some())
}

/// The token at `offset`, and then each larger node around it.
pub fn selection(parsed: &Parsed, text: &Text, offset: usize) -> SelectionRange {
    let (at, before) = (parsed.tree.node_at(offset), offset.checked_sub(1).and_then(|at| parsed.tree.node_at(at)));
    let is_solid = |leaf: &Node| !leaf.text().trim().is_empty();
    let first = at.filter(is_solid).or(before.filter(is_solid)).or(at.and_then(Node::parent));
    let first = first.unwrap_or(parsed.tree.root());
    let mut spans: Vec<_> = [first].into_iter().chain(first.ancestors()).map(Node::span).collect();
    spans.dedup();
    spans.truncate(MAX_DEPTH);
    let around =
        |parent: Option<_>, span| Some(SelectionRange { range: text.range(span), parent: parent.map(Box::new) });
    spans.into_iter().rev().fold(None, around).expect("there is a first span")
}

/// The declarations that have a kind, each under the nearest whose node holds its own.
pub fn outline(names: &Names, text: &Text) -> Vec<DocumentSymbol> {
    let mut listed: Vec<_> = names.all.iter().filter(|name| name.kind().is_some()).collect();
    listed.sort_by_key(|name| (name.node.start, std::cmp::Reverse(name.node.end)));
    symbols_within(&(0..usize::MAX), &mut listed.as_slice(), text, 0)
}

/// Takes from the front of `listed` those that lie inside `outer`.
fn symbols_within(outer: &Range<usize>, listed: &mut &[&Name], text: &Text, depth: usize) -> Vec<DocumentSymbol> {
    let mut symbols = Vec::new();
    while let Some((name, rest)) = listed.split_first().filter(|it| it.0.node.end <= outer.end && it.0.node != *outer) {
        *listed = rest;
        let children = if depth < MAX_DEPTH { symbols_within(&name.node, listed, text, depth + 1) } else { Vec::new() };
        let symbol = symbol(name.text(), symbol_kind(name), text.range(name.node.clone()), text.range(name.span()));
        symbols.push(DocumentSymbol { children: Some(children).filter(|it| !it.is_empty()), ..symbol });
    }
    symbols
}

fn symbol_kind(name: &Name) -> SymbolKind {
    let number = SYMBOL_KINDS.iter().position(|&kind| Some(kind) == name.kind()).map(|position| position + 1);
    serde_json::from_value(number.into()).unwrap_or(SymbolKind::VARIABLE)
}
