//! The error for an input that has several trees.

use crate::raw::{RawForest, RawNode, RawReading};
use alloc::{format, string::String, string::ToString};
use grammar_drivers::{Error, ErrorKind};

/// The error at the shortest ambiguous node, whose readings are the easiest to tell apart.
#[cold]
pub(crate) fn narrowest<E>(forest: &RawForest) -> Error<E> {
    let nodes = forest.ambiguities().into_iter().map(|(_, node)| node);
    at(forest, &nodes.min_by_key(|node| node.tokens.len()).unwrap_or_else(|| forest.root()))
}

/// The error that shows two readings of `node`.
#[cold]
pub(crate) fn at<E>(forest: &RawForest, node: &RawNode) -> Error<E> {
    Error::new(ErrorKind::Ambiguous, forest.tables, forest.sentence.text, forest.span(node), message(forest, node))
}

fn message(forest: &RawForest, node: &RawNode) -> String {
    let subject =
        if node.tokens.is_empty() { String::from("the empty text here") } else { forest.text(node).to_string() };
    let mut readings = forest.readings(node.clone());
    let (Some(mut one), Some(mut other)) = (readings.next(), readings.next()) else { return subject + " is ambiguous" };
    if one.production > other.production {
        core::mem::swap(&mut one, &mut other);
    }
    let [mut first, mut second] = [&one, &other].map(|reading| describe(forest, node, reading));
    if first == second && one.production != other.production {
        let owner = if node.is_helper { " of the group" } else { "" };
        first += &format!(" by alternative {}{owner}", forest.alternative(one.production) + 1);
        second = format!("the same by alternative {}", forest.alternative(other.production) + 1);
    }
    format!("{subject} is ambiguous: it reads as {first} and as {second}")
}

/// One level of a reading, such as ``(sum (sum `1+2`) `+` (sum `3`))``. A group or a repetition is in `[ ]`.
pub(crate) fn describe(forest: &RawForest, node: &RawNode, reading: &RawReading) -> String {
    let mut text = format!("({}", forest.name(node));
    for child in &reading.children {
        let quoted = if child.tokens.is_empty() { String::new() } else { forest.text(child).to_string() };
        text += &match child.rule {
            None => format!(" {quoted}"),
            Some(_) if child.is_helper => format!(" [{}]", describe_helper(forest, child, quoted)),
            Some(_) if quoted.is_empty() => format!(" ({})", forest.name(child)),
            Some(_) => format!(" ({} {quoted})", forest.name(child)),
        };
    }
    text + ")"
}

/// The text of a helper, after the name of its rule if it holds just one: that is what tells `(a | b)` apart.
fn describe_helper(forest: &RawForest, helper: &RawNode, quoted: String) -> String {
    match &forest.flatten(core::slice::from_ref(helper))[..] {
        [only] if only.rule.is_some() && !only.is_helper => format!("{} {quoted}", forest.name(only)).trim_end().into(),
        _ => quoted,
    }
}
