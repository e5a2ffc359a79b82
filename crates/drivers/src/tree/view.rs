//! What the typed views of `#![syntax]` are made of. Each finds its children by their keys.
//!
//! A grammar has hundreds of methods, which the compiler checks after each edit. So each is one plain call of these.

use super::node::Node;
use super::raw::RawNode;
use core::{fmt, iter::from_fn};

/// Some keys: the first and the last of each run, in four bytes each, the lowest first.
type Keys = &'static [u8];

/// Gives the view of a node that is known to have one.
type New<'t, K, T, View> = fn(Node<'t, K, T>) -> View;

/// The position of the alternative that `node` records, if the key of its rule's first is `first`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn alternative<K, T: ?Sized>(node: Node<'_, K, T>, first: u32) -> u32 {
    node.nodes.raw.nodes[node.index].key().symbol().wrapping_sub(first)
}

/// The view of `node`, if its key, without its mark, is one of `first..=last`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn cast<'t, K, T: ?Sized, View>(
    node: Node<'t, K, T>,
    first: u32,
    last: u32,
    new: New<'t, K, T, View>,
) -> Option<View> {
    (alternative(node, first) <= last - first).then(|| new(node))
}

/// The children of `node` that have one of `keys`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn many<'t, K, T: ?Sized, View>(
    node: Node<'t, K, T>,
    keys: Keys,
    new: New<'t, K, T, View>,
) -> impl Iterator<Item = View> + Clone + use<'t, K, T, View> {
    let below = &node.nodes.raw.nodes[..node.index];
    let mut next = node.nodes.raw.first_child(node.index).unwrap_or(node.index);
    from_fn(
        #[cfg_attr(not(debug_assertions), inline(always))]
        move || {
            let child = find(below, next, keys)?;
            next = after(below, child);
            Some(new(node.at(child)))
        },
    )
}

/// The only one of those, if there is one. The search starts with the last child if it `is_near_end`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn optional<'t, K, T: ?Sized, View>(
    node: Node<'t, K, T>,
    keys: Keys,
    is_near_end: bool,
    new: New<'t, K, T, View>,
) -> Option<View> {
    let (raw, below) = (&node.nodes.raw, &node.nodes.raw.nodes[..node.index]);
    let child = match is_near_end {
        true => find_back(below, raw.first_descendant(node.index), keys)?,
        false => find(below, raw.first_child(node.index)?, keys)?,
    };
    Some(new(node.at(child)))
}

/// The same for a child that the grammar requires.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn one<K, T: ?Sized>(node: Node<'_, K, T>, keys: Keys, is_near_end: bool) -> Node<'_, K, T> {
    let Some(child) = optional(node, keys, is_near_end, token) else { broken() };
    child
}

/// The view of a token, which is its node.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn token<K, T: ?Sized>(node: Node<'_, K, T>) -> Node<'_, K, T> {
    node
}

/// The node whose only child a lone rule is.
#[inline]
pub fn parent<K, T: ?Sized>(node: Node<'_, K, T>) -> Node<'_, K, T> {
    node.parent().unwrap_or(node)
}

/// Writes a view as its `name`, or that of its variant, around its node.
pub fn debug<K, T: ?Sized>(f: &mut fmt::Formatter, name: &str, node: Node<'_, K, T>) -> fmt::Result {
    write!(f, "{name}({node:?})")
}

/// The same for an enum, whose variants have these `names` with spaces between.
pub fn debug_variant<K, T: ?Sized>(
    f: &mut fmt::Formatter,
    names: &str,
    first: u32,
    node: Node<'_, K, T>,
) -> fmt::Result {
    debug(f, names.split(' ').nth(alternative(node, first) as usize).unwrap_or_default(), node)
}

/// The first from `child` on that has one of `keys`, among the children of the node after all those `below`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn find(below: &[RawNode], mut child: usize, keys: Keys) -> Option<usize> {
    while !has_key(*below.get(child)?, keys) {
        child = after(below, child);
    }
    Some(child)
}

/// The last such child, where their subtrees start at the node `first`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn find_back(below: &[RawNode], first: usize, keys: Keys) -> Option<usize> {
    let mut after = below.len();
    while after > first && !has_key(below[after - 1], keys) {
        after -= 1 + below[after - 1].descendants();
    }
    (after > first).then(|| after - 1)
}

/// The sibling after such a `child`, or else its parent.
#[cfg_attr(not(debug_assertions), inline(always))]
fn after(below: &[RawNode], child: usize) -> usize {
    child + 1 + below.get(child + 1).map_or(0, RawNode::distance_to_highest)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn has_key(node: RawNode, keys: Keys) -> bool {
    keys.as_chunks::<4>().0.as_chunks().0.iter().any(|&[first, last]| {
        let (first, last) = (u32::from_le_bytes(first), u32::from_le_bytes(last));
        node.key().0.wrapping_sub(first) <= last - first
    })
}

/// Cannot be reached: a node that records an alternative has the children of a whole derivation of it.
#[cold]
pub fn broken() -> ! {
    unreachable!("a node lacks a child that its rule requires")
}
