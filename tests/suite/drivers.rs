//! The drivers of errors and trees against slow, obvious parsers, on the textbook and on random grammars.

use crate::support::canonical::Canonical;
use crate::support::driver::Driver;
use crate::support::oracle::{self, Rejection};
use crate::support::random::{self, Flavor};
use crate::support::{base_steps, sexpr, text_of, textbook, tokens_of};
use grammar_core::cfg::TokenId;
use grammar_runtime::{Error, ErrorKind, Node, Recovery, Tree, Visit};

#[test]
fn textbook_trees_and_errors() {
    for example in textbook::all() {
        let driver = Driver::new(&example.text);
        for input in example.inputs() {
            let text = input["text"].as_str().unwrap();
            let tree = driver.tree(text);
            if let Some(expected) = input["tree"].as_str() {
                assert_eq!(tree.sexpr(), expected, "{}", example.name);
            }
            if let Some(at) = input["error_at_token"].as_u64() {
                let words = input["expected"].as_array().unwrap().iter().map(|word| word.as_str().unwrap());
                let expected = tokens_of(&driver.cfg, &words.collect::<Vec<_>>().join(" "));
                check_error(
                    &driver,
                    text,
                    &driver.error(text),
                    &Rejection { at: at as usize, expected },
                    &example.name,
                );
            } else {
                assert!(tree.errors().is_empty(), "{}: {text}", example.name);
            }
        }
    }
}

#[test]
fn plain_grammars_agree_with_the_oracle() {
    agree_with_the_oracle(random::PLAIN, 300);
}

#[test]
fn cyclic_grammars_agree_with_the_oracle() {
    agree_with_the_oracle(random::CYCLIC, 150);
}

#[test]
fn ebnf_agrees_with_the_oracle() {
    agree_with_the_oracle(random::EBNF, 100);
}

#[test]
fn settled_conflicts_agree_with_the_canonical_automaton() {
    let mut checked = 0;
    for case in random::grammars(random::PRECEDENCE).take(200).chain(random::grammars(random::MIXED).take(80)) {
        let Ok(driver) = Driver::try_new(&case.text) else { continue };
        let canonical =
            driver.automaton.conflicts.is_empty().then(|| Canonical::new(&driver.cfg, driver.cfg.entries[0]));
        for tokens in random::inputs(&case.cfg, case.seed, 10) {
            let text = text_of(&driver.cfg, &tokens);
            check_recovery(&driver, &text, &case.text);
            let Some(canonical) = &canonical else { continue };
            match canonical.parse(&tokens) {
                Ok(steps) => {
                    assert_eq!(driver.derive(&text).unwrap(), base_steps(&driver.cfg, &steps), "{}", case.text)
                }
                Err(rejection) => check_error(&driver, &text, &driver.error(&text), &rejection, &case.text),
            }
            checked += 1;
        }
    }
    assert!(checked > 300, "only {checked} inputs were checked");
}

#[test]
fn a_repair_of_one_token_is_found_wherever_one_finishes_the_parse() {
    for case in random::grammars(random::PLAIN).take(300) {
        let driver = Driver::new(&case.text);
        let parse = |tokens: &[TokenId]| oracle::parse(&case.cfg, case.cfg.entries[0], tokens).map(drop);
        for tokens in random::inputs(&case.cfg, case.seed, 8) {
            let Err(Rejection { at, expected }) = parse(&tokens) else { continue };
            let (head, tail) = tokens.split_at(at);
            let inserted = expected.iter().filter(|&&token| token != TokenId::END);
            let mut edited = inserted.map(|&token| [head, &[token], tail].concat());
            let can_insert = edited.any(|tokens| parse(&tokens).is_ok());
            if can_insert || tail.split_first().is_some_and(|(_, rest)| parse(&[head, rest].concat()).is_ok()) {
                let text = text_of(&case.cfg, &tokens);
                let (repaired, errors) = driver.recover(&text);
                let context = format!("{errors:?} on {text:?} in\n{}", case.text);
                assert_eq!((errors.len(), errors[0].recovery()), (1, Some(Recovery::Repair)), "{context}");
                assert_eq!(repaired.unwrap().split_whitespace().count().abs_diff(tokens.len()), 1, "{context}");
            }
        }
    }
}

#[test]
fn any_text_has_a_sound_tree() {
    let mut rng = fastrand::Rng::with_seed(1);
    for case in random::grammars(random::MIXED).take(100) {
        // Every other grammar gives up text in its last rule.
        let with_error = format!("{} | @error \"a\";", case.text.trim_end().trim_end_matches(';'));
        let grammar = if case.seed % 2 == 0 { &case.text } else { &with_error };
        let Ok(driver) = Driver::try_new(grammar) else { continue };
        for length in [0, 1, 3, 8, 20] {
            let characters = ['a', 'a', 'b', 'b', 'c', 'd', '+', '*', ' ', ' ', '§', '\n', '\u{feff}'];
            let text: String = (0..length).filter_map(|_| rng.choice(characters)).collect();
            check_recovery(&driver, &text, grammar);
        }
    }
}

#[test]
fn a_tree_over_the_limit_is_one_error() {
    let mut driver = Driver::new(r#"skip " "; pub list = item*; item = atom; atom = "a" | "(" list ")";"#);
    driver.tables.tree_limit = 10;
    assert_eq!((driver.tree("aaa").node_count(), driver.tree("aaa").errors().len()), (10, 0));
    for (text, unit) in [("aaaaaaaaaaa", "bytes"), ("aaa ", "nodes"), ("aaaaaaaaaa", "nodes"), ("aaa(", "nodes")] {
        let tree = driver.tree(text);
        let [error] = tree.errors() else { panic!("{tree:?}") };
        assert_eq!(error.kind(), ErrorKind::TooLong);
        assert_eq!(error.to_string(), format!("1:1: the input is too long for a tree, which holds at most 10 {unit}"));
        assert_eq!((tree.sexpr().as_str(), tree.text(), tree.root().span()), ("(list)", "", 0..0));
        check_links(&tree, text);
    }
}

fn agree_with_the_oracle(flavor: Flavor, count: usize) {
    for case in random::grammars(flavor).filter(|case| !case.text.contains("greedy")).take(count) {
        let driver = Driver::new(&case.text);
        for tokens in random::inputs(&case.cfg, case.seed, 10) {
            let text = text_of(&case.cfg, &tokens);
            match oracle::parse(&case.cfg, case.cfg.entries[0], &tokens) {
                Ok(parses) => {
                    let steps = driver.derive(&text).unwrap_or_else(|error| panic!("{error} in\n{}", case.text));
                    if parses.count().is_some_and(|count| count < 100) {
                        assert!(parses.derivations().contains(&steps), "{text:?} in\n{}", case.text);
                    }
                    assert_eq!(driver.tree(&text).sexpr(), sexpr(&case.cfg, &steps), "{}", case.text);
                }
                Err(rejection) => check_error(&driver, &text, &driver.error(&text), &rejection, &case.text),
            }
            let repaired = check_recovery(&driver, &text, &case.text).expect("nothing stops a parse from finishing");
            assert_ne!(oracle::count(&case.cfg, case.cfg.entries[0], &tokens_of(&case.cfg, &repaired)), Some(0));
        }
    }
}

fn check_error(driver: &Driver, text: &str, error: &Error, rejection: &Rejection, grammar: &str) {
    let at = text[..error.span().start].split_whitespace().count();
    let expected = rejection.expected_names(&driver.cfg);
    assert_eq!((at, error.expected()), (rejection.at, &expected[..]), "{text:?} in\n{grammar}");
}

/// Checks what holds of any text, and gives the repaired one.
fn check_recovery(driver: &Driver, text: &str, grammar: &str) -> Option<String> {
    let essence = |error: &Error| (error.span(), error.kind(), error.expected().to_vec(), error.is_incomplete());
    let (tree, (repaired, errors)) = (driver.tree(text), driver.recover(text));
    let context = format!("{tree:?} of {text:?} in\n{grammar}");
    assert_eq!(errors.first().map(essence), driver.derive(text).err().as_ref().map(essence), "{context}");
    assert_eq!(format!("{errors:?}"), format!("{:?}", tree.errors()), "{context}");
    assert!(errors.is_sorted_by(|a, b| a.span().start < b.span().start), "{context}");
    assert!(errors.iter().all(|error| error.assumed().is_some()), "{context}");
    check_links(&tree, &context);
    repaired
}

fn check_links(tree: &Tree<&str>, context: &str) {
    assert_eq!(tree.leaves().map(Node::text).collect::<String>(), tree.text(), "{context}");
    let mut count = 0;
    for visit in tree.walk() {
        let Visit::Enter(node) = visit else { continue };
        count += 1;
        let children: Vec<_> = node.children().collect();
        let backwards = std::iter::successors(node.last_child(), |child| child.previous_sibling());
        assert!(backwards.eq(children.iter().rev().copied()), "{context}");
        assert!(children.iter().all(|child| child.parent() == Some(node)), "{context}");
        if node.is_leaf() {
            assert!(node.span().all(|offset| tree.node_at(offset) == Some(node)), "{context}");
        } else {
            assert_eq!(children.iter().map(|child| child.text()).collect::<String>(), node.text(), "{context}");
            let ends = [node.leaves().next(), node.leaves().next_back()];
            assert!(node == tree.root() || !ends.into_iter().flatten().any(Node::is_skipped), "{context}");
        }
    }
    assert_eq!(count, tree.node_count(), "{context}");
}
