//! The tool on seeded random grammars, against the brute-force oracle and the runtime's GLR driver.

use crate::support;
use crate::support::random::{self, Case, EBNF, Flavor, MIXED, PLAIN, PRECEDENCE};
use crate::support::{oracle, sexpr, text_of};
use crate::tool::{METHODS, Ran, on, parse};
use std::collections::{BTreeMap, BTreeSet};

/// More trees than this are only counted.
const MAX_TREES: u128 = 30;

fn grammars(flavor: Flavor, count: usize) -> impl Iterator<Item = Case> {
    let factor = std::env::var("GRAMMAR_TEST_FACTOR").map_or(1, |factor| factor.parse().unwrap());
    random::grammars(flavor).take(count * factor)
}

fn sorted_lines(ran: &Ran) -> Vec<String> {
    let mut lines: Vec<_> = ran.out.lines().map(String::from).collect();
    lines.sort();
    lines
}

/// Spares the run, and its search for examples, where core knows that there is a conflict.
fn may_apply(text: &str, method: &str) -> bool {
    let passes = |option: &str| {
        let (grammar, _) = grammar_core::notation::parse_text(&format!("#![{option}] {text}"));
        let class = grammar.options.classes.first().map(|&(class, _)| grammar_core::check_class(&grammar, class));
        class.unwrap_or_else(|| grammar_core::choose_engine(&grammar).map(drop)).is_ok()
    };
    match method {
        "descent" | "ll" => passes(&format!("engine({method})")),
        "lr(1)" | "canonical" => passes("engine(lr)"),
        _ if method.contains('(') => passes(&format!("class({method})")),
        _ => true,
    }
}

/// Holds every method that applies to `glr`, and gives the number of sentences that each has parsed.
fn compare_methods(flavor: Flavor, count: usize) -> BTreeMap<&'static str, usize> {
    let mut sentences = BTreeMap::new();
    for Case { seed, text: grammar, cfg } in grammars(flavor, count) {
        let mut methods: Vec<_> = METHODS.into_iter().filter(|method| may_apply(&grammar, method)).collect();
        for tokens in random::inputs(&cfg, seed, 4) {
            let (input, trees) = (text_of(&cfg, &tokens), oracle::count(&cfg, cfg.entries[0], &tokens));
            let show = if trees.is_some_and(|trees| trees <= MAX_TREES) { "all" } else { "count" };
            let meant = parse(&grammar, &input, &format!("--method glr --show {show}"));
            if !grammar.contains("precedence") && !grammar.contains("greedy") && show == "all" {
                let derivations =
                    oracle::parse(&cfg, cfg.entries[0], &tokens).map_or(Vec::new(), |it| it.derivations());
                let mut trees: Vec<_> = derivations.iter().map(|steps| sexpr(&cfg, steps)).collect();
                trees.sort();
                assert_eq!(sorted_lines(&meant), trees, "`{input}` in\n{grammar}");
            }
            methods.retain(|&method| {
                let ran = parse(&grammar, &input, &format!("--method {method} --show {show}"));
                if !ran.is_refusal() {
                    let [ran, meant] = [&ran, &meant].map(|it| (it.status, sorted_lines(it), it.err.clone()));
                    assert_eq!(ran, meant, "{method} on `{input}` in\n{grammar}");
                    *sentences.entry(method).or_default() += usize::from(ran.0 == 0);
                }
                // Only where conflicts are settled may a refusal depend on the input.
                assert!(
                    !ran.err.contains("on this input") || flavor.precedence || grammar.contains("greedy"),
                    "{method} on `{input}` in\n{grammar}"
                );
                !ran.is_refusal()
            });
            let trace = parse(&grammar, &input, "--method glr --show trace");
            assert_eq!(trace.out.contains("accept"), meant.status == 0, "`{input}` in\n{grammar}");
        }
    }
    sentences
}

#[test]
fn all_methods_agree_on_plain_grammars() {
    let sentences = compare_methods(PLAIN, 40);
    assert!(METHODS.iter().all(|method| sentences[method] >= 2), "{sentences:?}");
}

#[test]
fn all_methods_agree_with_ebnf() {
    assert!(compare_methods(EBNF, 15)["unger"] > 10);
}

#[test]
fn all_methods_agree_with_precedence() {
    assert!(compare_methods(PRECEDENCE, 15)["glr"] > 10);
}

fn language(grammar: &str, length: usize) -> BTreeSet<String> {
    on("generate", grammar, &format!("--all --max-tokens {length}")).out.lines().map(String::from).collect()
}

#[test]
fn all_sentences_are_those_of_the_oracle_once_each_and_shortest_first() {
    for Case { text: grammar, cfg, .. } in grammars(PLAIN, 30).chain(grammars(random::CYCLIC, 15)) {
        let is_sentence = |tokens: &&Vec<_>| oracle::parse(&cfg, cfg.entries[0], tokens).is_ok();
        let strings = random::all_strings(&cfg, 4);
        let mut expected: Vec<_> = strings.iter().filter(is_sentence).map(|tokens| text_of(&cfg, tokens)).collect();
        let ran = on("generate", &grammar, "--all --max-tokens 4");
        assert!(ran.out.lines().is_sorted_by_key(|line| line.split_whitespace().count()), "{grammar}");
        expected.sort();
        assert_eq!(sorted_lines(&ran), expected, "{grammar}");
    }
}

#[test]
fn random_sentences_are_sentences_and_cover_every_alternative() {
    for Case { seed, text: grammar, cfg } in grammars(PLAIN, 40) {
        let ran = on("generate", &grammar, &format!("--seed {seed} --max-tokens 6"));
        let mut unused: BTreeSet<_> = cfg.live_productions().into_iter().collect();
        for line in ran.ok().split('\n') {
            let parses = oracle::parse(&cfg, cfg.entries[0], &support::tokens_of(&cfg, line)).unwrap();
            if parses.count().is_none_or(|count| count > 2_000) {
                unused.clear();
                continue;
            }
            let steps = parses.derivations().concat();
            unused.retain(|&production| !steps.contains(&grammar_core::cfg::Step::Reduce(production)));
        }
        assert!(unused.is_empty() && ran.err.is_empty(), "{unused:?} {} in\n{grammar}", ran.err);
    }
}

#[test]
fn a_rewritten_grammar_has_the_same_language() {
    let mut compared = 0;
    for Case { text: grammar, .. } in [PLAIN, EBNF, PRECEDENCE, MIXED].into_iter().flat_map(|it| grammars(it, 20)) {
        let ran = on("rewrite", &grammar, "");
        if ran.status != 0 {
            assert!(
                ran.err.contains("recurs")
                    || ran.err.contains("too large")
                    || on("check", &grammar, "--engine glr").status == 1,
                "{}\n{grammar}",
                ran.err
            );
            continue;
        }
        assert_eq!(on("check", &ran.out, "").status, 0, "{grammar}\nbecame\n{}", ran.out);
        let (before, after) = (language(&grammar, 5), language(&ran.out, 5));
        let is_kept = if ran.err.is_empty() { before == after } else { before.is_subset(&after) };
        assert!(is_kept, "{grammar}\nbecame\n{}\n{:?}", ran.out, before.symmetric_difference(&after));
        compared += usize::from(ran.err.is_empty());
    }
    assert!(compared >= 30, "{compared}");
}
