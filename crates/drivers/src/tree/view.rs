//! What the typed views of `#![syntax]` are made of. Each finds its children by their keys.

use super::node::Node;
use super::raw::RawNode;
use core::iter::from_fn;

/// Some keys, as the first and the last of each run.
type Keys = &'static [(u32, u32)];

/// The position of the alternative that `node` records, if its key, without its mark, is one of `first..=last`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn alternative<K>(node: Node<'_, K>, first: u32, last: u32) -> Option<u32> {
    let position = node.nodes.raw.nodes[node.index].key().symbol().wrapping_sub(first);
    (position <= last - first).then_some(position)
}

/// The children of `node` that have one of `keys`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn children<'t, K>(node: Node<'t, K>, keys: Keys) -> impl Iterator<Item = Node<'t, K>> + Clone + use<'t, K> {
    let (below, mut next) =
        (&node.nodes.raw.nodes[..node.index], node.nodes.raw.first_child(node.index).unwrap_or(node.index));
    from_fn(
        #[cfg_attr(not(debug_assertions), inline(always))]
        move || {
            let child = find(below, next, keys)?;
            next = after(below, child);
            Some(node.at(child))
        },
    )
}

/// The first of those.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn first<K>(node: Node<'_, K>, keys: Keys) -> Option<Node<'_, K>> {
    let found = find(&node.nodes.raw.nodes[..node.index], node.nodes.raw.first_child(node.index)?, keys);
    Some(node.at(found?))
}

/// The last of those.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn last<K>(node: Node<'_, K>, keys: Keys) -> Option<Node<'_, K>> {
    let (nodes, first, mut after) = (&node.nodes.raw.nodes, node.nodes.raw.first_descendant(node.index), node.index);
    while after > first {
        let child = nodes[after - 1];
        if has_key(child, keys) {
            return Some(node.at(after - 1));
        }
        after -= 1 + child.descendants();
    }
    None
}

/// What is sure to be there.
#[inline]
pub fn whole<T>(found: Option<T>) -> T {
    if let Some(found) = found { found } else { broken() }
}

/// The node whose only child a lone rule is.
#[inline]
pub fn parent<K>(node: Node<'_, K>) -> Node<'_, K> {
    node.parent().unwrap_or(node)
}

/// The first from `child` on, among the children of the node that comes after all those `below`, that has one of `keys`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn find(below: &[RawNode], mut child: usize, keys: Keys) -> Option<usize> {
    while !has_key(*below.get(child)?, keys) {
        child = after(below, child);
    }
    Some(child)
}

/// The sibling after such a `child`, or else its parent.
#[cfg_attr(not(debug_assertions), inline(always))]
fn after(below: &[RawNode], child: usize) -> usize {
    child + 1 + below.get(child + 1).map_or(0, RawNode::distance_to_highest)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn has_key(node: RawNode, keys: Keys) -> bool {
    keys.iter().any(|&(first, last)| node.key().0.wrapping_sub(first) <= last - first)
}

/// Cannot be reached: a node that records an alternative has the children of a whole derivation of it.
#[cold]
pub fn broken() -> ! {
    unreachable!("a node lacks a child that its rule requires")
}
