//! Path queries, held against parsing the labels of every short path.

use crate::support;
use crate::support::driver::Driver;
use crate::support::random::{self, Flavor};
use fastrand::Rng;
use grammar_core::cfg::TokenId;
use grammar_drivers::INVALID;
use grammar_glr::paths;
use std::collections::BTreeMap;

/// The longest path that the slow search tries.
const DEPTH: usize = 4;

type Edge = (u8, TokenId, u8);

fn spells_a_sentence(driver: &Driver, edges: &[Edge], path: &[usize]) -> bool {
    driver.derive(&support::text_of(&driver.cfg, &Vec::from_iter(path.iter().map(|&edge| edges[edge].1)))).is_ok()
}

/// The length of a shortest path for each pair that has one of up to [`DEPTH`] edges.
fn short_paths(driver: &Driver, edges: &[Edge]) -> BTreeMap<(u8, u8), usize> {
    let mut vertices = Vec::from_iter(edges.iter().flat_map(|edge| [edge.0, edge.2]));
    vertices.sort();
    vertices.dedup();
    let mut paths = Vec::from_iter(vertices.iter().map(|&vertex| (vertex, vertex, Vec::new())));
    let mut found = BTreeMap::new();
    for length in 0..=DEPTH {
        for (from, to, path) in std::mem::take(&mut paths) {
            if !found.contains_key(&(from, to)) && spells_a_sentence(driver, edges, &path) {
                found.insert((from, to), length);
            }
            let onward = (0..edges.len()).filter(|&edge| edges[edge].0 == to);
            paths.extend(onward.map(|edge| (from, edges[edge].2, [&path[..], &[edge]].concat())));
        }
    }
    found
}

fn check_random(flavor: Flavor, count: usize) {
    let mut total = 0;
    for case in random::grammars(flavor).take(count) {
        let Ok(driver) = Driver::try_new(&case.text) else { continue };
        let (mut rng, alphabet) = (Rng::with_seed(case.seed), random::alphabet(&driver.cfg));
        let edges = Vec::from_iter((0..7).filter_map(|_| Some((rng.u8(..4), *rng.choice(&alphabet)?, rng.u8(..4)))));
        let context = format!("{edges:?} in\n{}", case.text);
        let query = paths::query(&driver.tables, 0, edges.iter().copied(), |token| token.0 as u16);
        let (pairs, witnesses) = (query.pairs(), Vec::from_iter(query.witnesses()));
        assert!(witnesses.iter().map(|witness| (witness.from, witness.to)).eq(pairs.iter().copied()), "{context}");
        for witness in &witnesses {
            let step = |at, &edge: &usize| (edges[edge].0 == at).then_some(edges[edge].2);
            assert_eq!(witness.edges.iter().try_fold(witness.from, step), Some(witness.to), "{context}");
            assert!(spells_a_sentence(&driver, &edges, &witness.edges), "{context}");
        }
        let short = witnesses.iter().filter(|witness| witness.edges.len() <= DEPTH);
        let short = BTreeMap::from_iter(short.map(|witness| ((witness.from, witness.to), witness.edges.len())));
        assert_eq!(short, short_paths(&driver, &edges), "{context}");
        let from_two = Vec::from_iter(pairs.iter().copied().filter(|pair| pair.0 == 2));
        assert_eq!(query.clone().sources([2, 2, 9]).pairs(), from_two, "{context}");
        total += pairs.len();
    }
    assert!(total > count);
}

#[test]
fn random_graphs() {
    check_random(random::CYCLIC, 300);
}

#[test]
fn random_graphs_with_settled_conflicts() {
    check_random(random::MIXED, 200);
}

/// Two cycles of coprime lengths are the worst case: the shortest witness goes round each many times.
#[test]
fn two_cycles() {
    let driver = Driver::new(r#"s = "a" s "b" | "a" "b";"#);
    let token = |label| paths::token_of_label(&driver.tables, label);
    let up = (0..31).map(|vertex| (vertex, token(b"a"), (vertex + 1) % 31));
    let down = (0..32).map(|vertex| (vertex * 100, token(b"b"), (vertex + 1) % 32 * 100));
    let query = paths::query(&driver.tables, 0, up.chain(down), |&token| token);
    assert_eq!(query.pairs().len(), 31 * 32);
    assert_eq!(query.witnesses().map(|witness| witness.edges.len()).max(), Some(2 * 31 * 32));
}

#[test]
fn a_long_path_needs_no_native_stack() {
    let driver = Driver::new(r#"s = "a" s | "b";"#);
    let token = |label| paths::token_of_label(&driver.tables, label);
    let edges = (0..=50_000).map(|vertex| (vertex, token(if vertex < 50_000 { b"a" } else { b"b" }), vertex + 1));
    let query = paths::query(&driver.tables, 0, edges, |&token| token).sources([0]);
    assert!(query.witnesses().flat_map(|witness| witness.edges).eq(0..=50_000));
}

#[test]
fn a_label_is_exactly_one_token() {
    let driver = Driver::new(r#"skip " "; s = r"[a-z]+";"#);
    let is_token = ["word", " word ", "two words", "", "7"]
        .map(|label| paths::token_of_label(&driver.tables, label.as_bytes()) != INVALID);
    assert_eq!(is_token, [true, true, false, false, false]);
}
