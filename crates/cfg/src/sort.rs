//! Stable sorting that is compiled once.
//!
//! Each type or closure given to a sort of `std` makes a copy of it, and every user's clean build would pay for
//! dozens. Only the hot loops use `std` directly, on plain numbers.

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

/// For each place, the position of the item that belongs there.
fn order(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<usize> = (0..count).collect();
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

#[test]
fn it_sorts_as_std_does() {
    for number in 0..4_usize.pow(6) {
        let mut ours: Vec<_> = (0..6).map(|at| (number >> (2 * at) & 3, at)).collect();
        let (mut theirs, mut whole) = (ours.clone(), ours.clone());
        sort_by_key(&mut ours, |item| item.0);
        sort(&mut whole);
        theirs.sort_by_key(|item| item.0);
        assert_eq!((&ours, &whole), (&theirs, &theirs));
    }
}
