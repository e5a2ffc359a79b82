//! What the typed views of `#![syntax]` are made of. Each finds its children by their keys.

use super::node::Node;
use core::iter::from_fn;

/// Some keys, as the first and the last of each run.
type Keys = &'static [(u32, u32)];

/// The position of the alternative that `node` records, if its key, without its mark, is one of `first..=last`.
#[inline]
pub fn alternative<K>(node: Node<'_, K>, first: u32, last: u32) -> Option<u32> {
    let key = node.nodes.raw.nodes[node.index].key();
    let position = key.symbol().wrapping_sub(first);
    (!key.is_token() && position <= last - first).then_some(position)
}

/// The children of `node` that have one of `keys`.
#[inline]
pub fn children<'t, K>(node: Node<'t, K>, keys: Keys) -> impl Iterator<Item = Node<'t, K>> + Clone + use<'t, K> {
    let mut next = node.nodes.raw.first_child(node.index);
    from_fn(move || {
        let found = find(node, next?, keys);
        next = found.and_then(|child| node.nodes.raw.next_sibling(child.index));
        found
    })
}

/// The first of those.
#[inline]
pub fn optional<K>(node: Node<'_, K>, keys: Keys) -> Option<Node<'_, K>> {
    find(node, node.nodes.raw.first_child(node.index)?, keys)
}

/// The same for a child that the grammar requires.
#[inline]
pub fn required<K>(node: Node<'_, K>, keys: Keys) -> Node<'_, K> {
    whole(optional(node, keys))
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

/// The first child of `node` from the position `child` on that has one of `keys`.
#[inline(always)]
fn find<K>(node: Node<'_, K>, mut child: usize, keys: Keys) -> Option<Node<'_, K>> {
    loop {
        let key = node.nodes.raw.nodes[child].key().0;
        if keys.iter().any(|&(first, last)| key.wrapping_sub(first) <= last - first) {
            return Some(node.at(child));
        }
        child = node.nodes.raw.next_sibling(child)?;
    }
}

/// Cannot be reached: a node that records an alternative has the children of a whole derivation of it.
#[cold]
pub fn broken() -> ! {
    unreachable!("a node lacks a child that its rule requires")
}
