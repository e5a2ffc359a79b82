//! The collections and sorts, against those of `std`.

use grammar_cfg::{Map, Set, sort, sort_by_key};
use std::collections::BTreeMap;

#[test]
fn sorting_is_stable() {
    for number in 0..4_usize.pow(6) {
        let mut ours: Vec<_> = (0..6).map(|at| (number >> (2 * at) & 3, at)).collect();
        let (mut theirs, mut whole) = (ours.clone(), ours.clone());
        sort_by_key(&mut ours, |item| item.0);
        sort(&mut whole);
        theirs.sort_by_key(|item| item.0);
        assert_eq!((&ours, &whole), (&theirs, &theirs));
    }
}

#[test]
fn a_map_agrees_with_a_tree() {
    let (mut ours, mut theirs) = (Map::default(), BTreeMap::new());
    for number in 0..20_000_usize {
        let key = (number * number % 7919).to_string();
        assert_eq!(ours.get(key.as_str()), theirs.get(&key));
        if number % 2 == 0 {
            assert_eq!(ours.insert(key.clone(), number), theirs.insert(key, number));
        } else {
            assert_eq!(ours.or_insert(key.clone(), number), theirs.entry(key).or_insert(number));
        }
    }
    assert_eq!(ours.sorted(), Vec::from_iter(&theirs));
}

#[test]
fn truncating_forgets_only_the_later_keys() {
    let mut set: Set<u64> = (0..1000).map(|number| number << 40).collect();
    set.truncate(10);
    assert!((0..1000).all(|number| set.contains(&(number << 40)) == (number < 10)));
    assert_eq!((set.intern(7), set.intern(3 << 40)), (10, 3));
}
