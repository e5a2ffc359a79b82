//! The collections and sorts, against those of `std`.

use grammar_cfg::{Map, Set, TokenId, TokenSet, sort, sort_by_key};
use std::collections::{BTreeMap, BTreeSet};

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

#[test]
fn sets_of_tokens_agree_with_sorted_sets() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let mut sets = vec![(TokenSet::empty(), BTreeSet::new()); 4];
    for _ in 0..20_000 {
        let ((other, others), (set, model)) = (sets[rng.usize(..4)].clone(), &mut sets[rng.usize(..4)]);
        let token = TokenId(rng.u32(..6) * 64 + rng.u32(..2) * 63);
        match rng.u8(..8) {
            0 => (*set, *model) = (TokenSet::only(token), [token].into()),
            1 => {
                set.remove(token);
                model.remove(&token);
            }
            2 => {
                set.subtract(&other);
                *model = &*model - &others;
            }
            3 => (*set, *model) = (set.intersection(&other), &*model & &others),
            4 => {
                assert_eq!(set.union_with(&other), !others.is_subset(model));
                model.extend(&others);
            }
            _ => assert_eq!(set.insert(token), model.insert(token)),
        }
        assert!(set.iter().eq(model.iter().copied()));
        assert_eq!((set.len(), set.is_empty()), (model.len(), model.is_empty()));
        assert_eq!(
            (set.contains(token), set.intersects(&other)),
            (model.contains(&token), !model.is_disjoint(&others))
        );
        let mut both = Set::default();
        both.insert(other.clone());
        let is_same = *model == others;
        assert_eq!([*set == other, (*set).cmp(&other).is_eq(), both.contains(set)], [is_same; 3]);
    }
}

#[test]
fn a_set_of_one_token_is_small_in_any_grammar() {
    let mut set = TokenSet::empty();
    set.union_with(&TokenSet::only(TokenId(59_000)));
    assert!(format!("{set:?}").len() < 80, "{set:?}");
}
