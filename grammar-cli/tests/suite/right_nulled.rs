//! RNGLR and BRNGLR, against the oracle and, where conflicts are resolved, against the runtime's GLR driver.

use crate::support::{oracle, random, sexpr, text_of};
use crate::tool::{Ran, on, parse};
use fastrand::Rng;
use grammar_core::cfg::{Cfg, Step, Symbol};
use itertools::Itertools;
use std::collections::{BTreeMap, BTreeSet};

const METHODS: [&str; 2] = ["rnglr", "brnglr"];

/// More trees than this are only counted.
const MAX_TREES: u128 = 40;

const COUNTLESS: &str = "infinite, or beyond 2^128";

/// Tomita's parser loses the reductions of this grammar, which has hidden right recursion.
const HIDDEN: &str = r#"skip " "; S = "a" S B | "b"; B = ();"#;

/// Grammars that are full of empty rules. If `settles`, they have precedence, `#[greedy]` and `#[prefer]` too.
fn grammars(count: usize, settles: bool) -> impl Iterator<Item = (u64, String, Cfg)> {
    let factor = std::env::var("GRAMMAR_TEST_FACTOR").map_or(1, |factor| factor.parse().unwrap());
    let cases = (0..).filter_map(move |seed| {
        let text = grammar_text(&mut Rng::with_seed(seed), settles);
        let cfg = grammar_core::lower_text(&text).ok()?.cfg;
        Some((seed, text, cfg))
    });
    cases.take(count * factor)
}

fn grammar_text(rng: &mut Rng, settles: bool) -> String {
    let mut text = String::from("#![engine(glr)] skip \" \";\n");
    let mut symbols = vec!["\"a\"", "\"a\"", "\"b\"", "r0", "r0", "r1", "r1", "r2"];
    let mut attributes = vec![""; 4];
    if settles {
        text += "precedence { left LOW; right \"a\"; left \"b\"; left HIGH; }\n";
        symbols.extend(["\"b\"", "#[greedy] \"a\"?", "#[greedy] \"b\"*"]);
        attributes.extend(["#[prec(LOW)] ", "#[prec(LOW)] ", "#[prec(HIGH)] ", "#[prefer] "]);
    }
    for rule in ["pub r0", "r1", "r2"] {
        let alternatives = (0..rng.usize(2..=3)).map(|_| {
            let length = rng.choice([0, 0, 0, 1, 2, 2, 3, 3, 4]).unwrap();
            let body = (0..length).map(|_| rng.choice(&symbols).unwrap()).join(" ");
            format!("{}{}", rng.choice(&attributes).unwrap(), if length == 0 { "()" } else { &body })
        });
        text += &format!("{rule} = {};\n", alternatives.unique().join(" | "));
    }
    text
}

/// What is hard about the productions that a tree uses.
fn features(cfg: &Cfg, tree: &[Step]) -> BTreeSet<&'static str> {
    // Each subtree has its symbol, and whether it is empty.
    let (mut found, mut subtrees) = (BTreeSet::new(), Vec::new());
    for &step in tree {
        let production = match step {
            Step::Reduce(production) => &cfg.productions[production],
            Step::Symbol(token) => {
                subtrees.push((token, false));
                continue;
            }
        };
        let (rule, children) = (Symbol::Rule(production.rule), subtrees.len() - production.symbols.len());
        let children = subtrees.split_off(children);
        let solid = children.iter().positions(|&(_, is_empty)| !is_empty).collect_vec();
        if let (Some(&first), Some(&last)) = (solid.first(), solid.last()) {
            let tail = children.len() - 1 - last;
            let tests = [
                ("an empty tail", tail > 0),
                ("a long empty tail", tail > 1),
                ("an empty middle", last - first >= solid.len()),
                ("hidden right recursion", tail > 0 && children[last].0 == rule),
                ("hidden left recursion", first > 0 && children[first].0 == rule),
                ("a long reduction", last > 2),
            ];
            found.extend(tests.into_iter().filter_map(|(name, holds)| holds.then_some(name)));
        }
        subtrees.push((rule, solid.is_empty()));
    }
    found
}

fn sorted_lines(ran: &Ran) -> Vec<&str> {
    ran.out.lines().sorted().collect()
}

#[test]
fn the_trees_are_those_of_the_oracle() {
    let mut seen = BTreeMap::<_, usize>::new();
    for (seed, grammar, cfg) in grammars(120, false) {
        for tokens in random::inputs(&cfg, seed, 4) {
            let (input, parses) = (text_of(&cfg, &tokens), oracle::parse(&cfg, cfg.entries[0], &tokens));
            let mut met = BTreeSet::new();
            let (show, expected) = match parses.as_ref().map(|parses| (parses, parses.count())) {
                Err(_) => ("count", Vec::new()),
                Ok((_, None)) => ("count", vec![COUNTLESS.to_owned()]),
                Ok((_, Some(count))) if count > MAX_TREES => ("count", vec![count.to_string()]),
                Ok((parses, _)) => {
                    let trees = parses.derivations();
                    met.extend(trees.iter().flat_map(|tree| features(&cfg, tree)));
                    ("all", trees.iter().map(|tree| sexpr(&cfg, tree)).sorted().collect())
                }
            };
            met.insert(match &expected[..] {
                [] => "an error",
                [count] if count == COUNTLESS => "a cycle",
                [_] if show == "all" => "one tree",
                _ => "ambiguity",
            });
            met.extend((tokens.is_empty() && parses.is_ok()).then_some("an empty sentence"));
            met.into_iter().for_each(|feature| *seen.entry(feature).or_default() += 1);
            for method in METHODS {
                let ran = parse(&grammar, &input, &format!("--method {method} --show {show}"));
                let context = format!("{method} on `{input}` in\n{grammar}{}", ran.err);
                assert_eq!(sorted_lines(&ran), expected, "{context}");
                assert_eq!((ran.status, ran.is_refusal()), (parses.is_err().into(), false), "{context}");
            }
        }
    }
    assert!(seen.len() == 11 && seen.values().all(|&inputs| inputs >= 5), "{seen:?}");
}

#[test]
fn resolved_conflicts_leave_the_trees_of_glr() {
    let mut narrowed = 0;
    for (seed, grammar, cfg) in grammars(80, true) {
        for tokens in random::inputs(&cfg, seed, 3) {
            let input = text_of(&cfg, &tokens);
            let count = parse(&grammar, &input, "--show count").out.trim().parse::<u128>().ok();
            let show = if count.is_some_and(|count| count <= MAX_TREES) { "all" } else { "count" };
            let meant = parse(&grammar, &input, &format!("--show {show}"));
            for method in METHODS {
                let ran = parse(&grammar, &input, &format!("--method {method} --show {show}"));
                let [ran, meant] = [&ran, &meant].map(|it| (it.status, sorted_lines(it), &it.err));
                assert_eq!(ran, meant, "{method} on `{input}` in\n{grammar}");
            }
            narrowed += usize::from(count.is_some() && count != oracle::count(&cfg, cfg.entries[0], &tokens));
        }
    }
    assert!(narrowed >= 30, "only {narrowed} inputs lost trees");
}

#[test]
fn the_table_reduces_before_an_empty_tail() {
    let table = on("table", HIDDEN, "--method rnglr");
    assert!(table.ok().contains("S → a S • B   [$]") && table.ok().contains("r1.2/r3"), "{}", table.out);
    assert!(table.ok().ends_with("r1.2  S → a S • B"), "{}", table.out);
    assert_eq!(on("table", HIDDEN, "--method brnglr"), table);
    assert!(on("table", HIDDEN, "--method rnglr --dot").ok().contains("S → a S • B   [$]"));
    assert!(on("table", r#"s = "a";"#, "--method rnglr").ok().ends_with("There are no right-nulled reductions"));
}

#[test]
fn a_tail_is_not_nulled_where_it_may_not_be_empty() {
    let grammar = r#"skip " "; s = "if" s tail | "x"; tail = #[greedy] ("else" s)?;"#;
    for method in METHODS {
        let table = on("table", grammar, &format!("--method {method}"));
        assert!(table.ok().contains("s → if s • tail   [$]"), "{}", table.out);
        let ran = parse(grammar, "if if x else x", &format!("--method {method} --show all"));
        assert_eq!(ran.ok(), r#"(s "if" (s "if" (s "x") (tail "else" (s "x"))) (tail))"#);
    }
}

#[test]
fn traces_show_nulled_tails_and_single_steps() {
    let trace = |method| parse(HIDDEN, "a b", &format!("--method {method} --show trace"));
    assert!(trace("rnglr").ok().contains("$      reduce 1: S → a S B, with B ⇒ ε\n"), "{}", trace("rnglr").out);
    let binary = parse(r#"S = "a" "b" "c";"#, "abc", "--method brnglr --show trace");
    let expected = "\
Stack                Input    Action
0                    a b c $  shift 1
0 a 1                b c $    shift 3
0 a 1 b 3            c $      shift 5
0 a 1 b 3 c 5        $        reduce 1: S → a b c, as far as [S → a • b c]
0 a 1 [S → a • b c]  $        reduce 1: S → a b c
0 S 2                $        accept";
    assert_eq!(binary.ok(), expected);
    let failed = parse(HIDDEN, "a b b", "--method brnglr --show trace");
    failed.fails(1, "input.txt:1:5: expected end of input");
    assert!(failed.out.ends_with("dead end\n"), "{}", failed.out);
}

#[test]
fn only_the_binary_method_is_cubic() {
    let grammar = r#"s = s s s s | s s | "b";"#;
    let count = |method: &str, length: usize| {
        parse(grammar, "b".repeat(length), &format!("--method {method} --show count --steps {}", 2 * length.pow(3)))
    };
    for length in [10, 20, 30] {
        assert_eq!(count("brnglr", length).ok(), parse(grammar, "b".repeat(length), "--method glr --show count").ok());
    }
    count("rnglr", 20).fails(1, "gave up after 16000 steps");
}

#[test]
fn endless_trees_each_come_once_and_in_their_turn() {
    let grammar = r#"s = x x; x = x | y "a"; y = y y | ();"#;
    for method in METHODS {
        let ran = parse(grammar, "aa", &format!("--method {method} --show all --limit 300"));
        let trees: BTreeSet<_> = ran.ok().lines().collect();
        assert_eq!(trees.len(), 300);
        let forms = [r#"(x (y) "a")"#, r#"(x (x (y) "a"))"#, r#"(x (y (y) (y)) "a")"#];
        for (left, right) in forms.into_iter().cartesian_product(forms) {
            assert!(trees.contains(&*format!("(s {left} {right})")), "{method} lacks {left} {right}");
        }
    }
}
