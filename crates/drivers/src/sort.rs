//! Sorting that is compiled once. Each call of a sort of `core` would add a copy of it to every user's first build.

use alloc::vec::Vec;

/// A copy of `items` in the order of their keys. Equal ones keep their order.
pub fn sorted_by_key<T: Clone>(items: &[T], key: impl Fn(&T) -> u64) -> Vec<T> {
    let mut order: Vec<_> = (0..items.len()).map(|position| (key(&items[position]), position)).collect();
    order.sort_unstable();
    order.iter().map(|&(_, position)| items[position].clone()).collect()
}
