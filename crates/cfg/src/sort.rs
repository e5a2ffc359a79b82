//! Stable sorting that is compiled once.
//!
//! Each type or closure given to a sort of `std` makes a copy of it, and every user's clean build would pay for
//! dozens. The busiest loops sort plain numbers, which is faster.

use crate::Collect;
use std::cmp::Ordering;

/// Sorts `items`, keeping equal ones in order.
pub fn sort<T: Ord>(items: &mut [T]) {
    let order = order(items.len(), &|a, b| items[a].cmp(&items[b]));
    arrange(order, &mut |a, b| items.swap(a, b));
}

/// Calls `key` once for each item.
pub fn sort_by_key<T, Key: Ord>(items: &mut [T], mut key: impl FnMut(&T) -> Key) {
    let mut keys = Vec::with_capacity(items.len());
    for item in &*items {
        keys.push(key(item));
    }
    arrange(order(keys.len(), &|a, b| keys[a].cmp(&keys[b])), &mut |a, b| items.swap(a, b));
}

/// The distinct `items`, in order.
pub fn sorted_set<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    sort(&mut items);
    items.dedup();
    items
}

/// Sorts `numbers` in place.
pub fn sort_numbers(numbers: &mut [u32]) {
    numbers.sort_unstable();
}

/// For each position, that of the item that belongs there.
fn order(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order = (0..count).collect_vec();
    order.sort_by(|&a, &b| compare(a, b));
    order
}

/// Goes round each cycle of `order`.
fn arrange(mut order: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..order.len() {
        let mut position = start;
        loop {
            let source = std::mem::replace(&mut order[position], position);
            if source == start {
                break;
            }
            swap(position, source);
            position = source;
        }
    }
}
