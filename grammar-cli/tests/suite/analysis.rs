//! FIRST, FOLLOW, local contexts and the classes without an automaton, against the textbook and brute force.

use crate::support;
use crate::support::canonical::{concatenate, first_k, first_of};
use crate::support::random::{self, CYCLIC, EBNF, PLAIN};
use crate::support::{cfg_of, oracle, textbook, word};
use grammar_cli::analyze::first_k::{FirstK, Strings};
use grammar_cli::analyze::precedence_functions::PrecedenceFunctions;
use grammar_core::cfg::analysis::classes::{self, Verdict};
use grammar_core::cfg::analysis::{Relation, Relations, Sets, Shortest};
use grammar_core::cfg::{Cfg, RuleId, Symbol, TokenId};
use serde_json::json;
use std::collections::BTreeSet;

type Set = BTreeSet<Vec<TokenId>>;

fn texts(cfg: &Cfg, strings: &Strings) -> BTreeSet<String> {
    strings.iter().map(|string| support::text_of(cfg, &string)).collect()
}

#[test]
fn textbook_sets() {
    for example in textbook::all() {
        for k in [1, 2] {
            let (cfg, sets) = (&example.cfg, FirstK::new(&example.cfg, k).unwrap());
            for (key, sets) in [("follow", sets.follow().unwrap()), ("first", sets.first)] {
                for (id, rule) in cfg.rules.entries() {
                    let expected = &example.answers[key][k.to_string()][&rule.name];
                    assert_eq!(&json!(texts(cfg, &sets[id])), expected, "{key} {k} {}", example.name);
                }
            }
        }
    }
}

#[test]
fn textbook_local_contexts() {
    let contexts = |name, k| {
        let cfg = textbook::named(name).cfg;
        let contexts = FirstK::new(&cfg, k).unwrap().local_contexts().unwrap();
        json!(Vec::from_iter(contexts[support::rule(&cfg, "A")].iter().map(|context| texts(&cfg, context))))
    };
    assert_eq!(contexts("ll2_not_strong", 2), json!([["a a"], ["b a"]]));
    assert_eq!(contexts("local_contexts", 1), json!([["", "a", "b"]]));
}

#[test]
fn textbook_classes_and_relations() {
    for example in textbook::all() {
        let cfg = &example.cfg;
        for (class, verdict) in [
            ("regular", classes::regular(cfg)),
            ("simple_ll(1)", classes::simple_ll1(cfg)),
            ("operator_precedence", classes::operator_precedence(cfg)),
            ("simple_precedence", classes::simple_precedence(cfg)),
        ] {
            assert_eq!(verdict.is_ok(), example.is_in(class), "{} in {class}", example.name);
        }
        if let Ok(relations) = Relations::operator(cfg) {
            let text = |(left, relation, right): (_, Relation, _)| match (left, right) {
                (Symbol::Token(a), Symbol::Token(b)) if ![a, b].contains(&TokenId::END) => {
                    Some(format!("{} {} {}", word(cfg, a), relation.sign(), word(cfg, b)))
                }
                _ => None,
            };
            let texts = BTreeSet::from_iter(relations.iter().filter_map(text));
            assert_eq!(json!(texts), example.answers["operator_relations"], "{}", example.name);
            let has_functions = check_functions(cfg, &relations);
            assert!(example.name != "no_precedence_functions" || !has_functions);
            assert!(example.name != "expression" || has_functions);
        }
    }
}

/// Checks the functions or the cycle, either of which is its own proof, and says whether there are functions.
fn check_functions(cfg: &Cfg, relations: &Relations) -> bool {
    let result = PrecedenceFunctions::new(cfg, relations);
    match &result {
        Ok(PrecedenceFunctions { f, g }) => relations.iter().for_each(|(left, relation, right)| {
            let (Symbol::Token(left), Symbol::Token(right)) = (left, right) else { panic!("a rule is related") };
            assert_eq!(f[left].cmp(&g[right]), relation.cmp(&Relation::Equal));
        }),
        Err(cycle) => {
            assert_ne!(cycle[0].1, Relation::Equal);
            for (step, &(left, relation, right)) in cycle.iter().enumerate() {
                assert_eq!(relations.get(Symbol::Token(left), Symbol::Token(right)), Some(relation));
                // The steps go down from an f to a g, and from that g to an f, in turn.
                let (next, is_from_f) =
                    (cycle[(step + 1) % cycle.len()], (cycle[0].1 == Relation::Takes) == (step % 2 == 0));
                assert!(if is_from_f {
                    relation != Relation::Yields && next.2 == right
                } else {
                    relation != Relation::Takes && next.0 == left
                });
            }
        }
    }
    result.is_ok()
}

/// The local contexts by their definition.
fn contexts(cfg: &Cfg, first: &[Set], k: usize) -> BTreeSet<(RuleId, Set)> {
    let (mut found, mut pending) = (BTreeSet::new(), vec![(cfg.entries[0], Set::from([Vec::new()]))]);
    while let Some((rule, context)) = pending.pop() {
        if found.insert((rule, context.clone())) {
            for (_, production) in cfg.productions_of(rule) {
                for (position, &symbol) in production.symbols.iter().enumerate() {
                    let Symbol::Rule(inner) = symbol else { continue };
                    pending.push((
                        inner,
                        concatenate(&first_of(first, &production.symbols[position + 1..], k), &context, k),
                    ));
                }
            }
        }
    }
    found
}

fn check_sets(cfg: &Cfg, k: usize, text: &str) {
    let (first, fast) = (first_k(cfg, k), FirstK::new(cfg, k).unwrap());
    let (contexts, fast_contexts, follow) =
        (contexts(cfg, &first, k), fast.local_contexts().unwrap(), fast.follow().unwrap());
    let sets = Sets::new(cfg);
    for rule in cfg.rules.ids().filter(|&rule| cfg.reachable()[rule]) {
        let (first, own) = (&first[rule.0 as usize], contexts.iter().filter(|context| context.0 == rule));
        let own: BTreeSet<Set> = own.map(|context| context.1.clone()).collect();
        let after: Set = own.iter().flatten().cloned().collect();
        assert_eq!(&Set::from_iter(fast.first[rule].iter()), first, "{text}");
        assert_eq!(Set::from_iter(follow[rule].iter()), after, "{text}");
        assert_eq!(BTreeSet::from_iter(fast_contexts[rule].iter().map(|set| set.iter().collect())), own, "{text}");

        let heads = |set: &Set| BTreeSet::from_iter(set.iter().map(|string| *string.first().unwrap_or(&TokenId::END)));
        let empty = sets.nullable[rule].then_some(TokenId::END);
        assert_eq!(BTreeSet::from_iter(sets.first[rule].iter().chain(empty)), heads(first), "{text}");
        assert_eq!(BTreeSet::from_iter(sets.follow[rule].iter()), heads(&after), "{text}");
    }
}

#[test]
fn sets_follow_their_definitions() {
    for (flavor, k, count) in [(PLAIN, 1, 1000), (CYCLIC, 1, 300), (EBNF, 2, 100), (PLAIN, 2, 300), (PLAIN, 3, 30)] {
        random::grammars(flavor).take(count).for_each(|case| check_sets(&case.cfg, k, &case.text));
    }
}

#[test]
fn sets_that_explode_stop_at_the_budget() {
    let tokens = Vec::from_iter((0..100).map(|i| format!("\"t{i}\"")));
    let cfg = cfg_of(&format!("s = t t t t; t = {};", tokens.join(" | ")));
    assert_eq!(FirstK::new(&cfg, 2).unwrap().first[cfg.entries[0]].iter().len(), 10_000);
    assert!(FirstK::new(&cfg, 4).is_none());
}

#[test]
fn no_sentence_is_shorter_than_the_shortest() {
    for case in random::grammars(CYCLIC).take(500) {
        let (cfg, entry, shortest) = (&case.cfg, case.cfg.entries[0], Shortest::new(&case.cfg));
        let sentence = support::shortest_sentence(cfg, &shortest, &[Symbol::Rule(entry)]);
        assert_eq!(sentence.len(), shortest.length[entry]);
        assert!(oracle::parse(cfg, entry, &sentence).is_ok(), "{}", case.text);
        let shorter = random::all_strings(cfg, 2).into_iter().filter(|string| string.len() < sentence.len());
        shorter.for_each(|string| assert!(oracle::parse(cfg, entry, &string).is_err(), "{}", case.text));
    }
    let cfg = cfg_of(r#"s = @error | "a" "b";"#);
    assert_eq!(Shortest::new(&cfg).length[cfg.entries[0]], 2);
}

/// The relations that show at the handles of rightmost derivations.
fn seen_in_derivations(cfg: &Cfg, counts: fn(&Symbol) -> bool) -> BTreeSet<(Symbol, Relation, Symbol)> {
    let end = Symbol::Token(TokenId::END);
    let (mut seen, mut met) = (BTreeSet::new(), BTreeSet::new());
    // A rule, the last symbol before it that counts, and the token after it.
    let mut pending = vec![(end, cfg.entries[0], end)];
    while let Some(place @ (before, rule, after)) = pending.pop() {
        for (_, production) in cfg.productions_of(rule).filter(|&(id, _)| met.insert((place, id))) {
            let (symbols, first) = (&production.symbols, first_k(cfg, 1));
            let handle = Vec::from_iter(symbols.iter().copied().filter(counts));
            seen.extend(handle.first().map(|&first| (before, Relation::Yields, first)));
            seen.extend(handle.windows(2).map(|pair| (pair[0], Relation::Equal, pair[1])));
            seen.extend(handle.last().map(|&last| (last, Relation::Takes, after)));
            for (position, &symbol) in symbols.iter().enumerate() {
                let Symbol::Rule(inner) = symbol else { continue };
                let before = symbols[..position].iter().copied().rfind(counts).unwrap_or(before);
                let afters = first_of(&first, &[&symbols[position + 1..], &[after]].concat(), 1);
                pending.extend(afters.iter().map(|after| (before, inner, Symbol::Token(after[0]))));
            }
        }
    }
    seen
}

#[test]
fn relations_are_those_of_handles() {
    let mut accepted = 0;
    for case in random::grammars(PLAIN).take(2000) {
        let cfg = &case.cfg;
        let operator = Relations::operator(cfg).inspect(|relations| _ = check_functions(cfg, relations));
        let is_token: fn(&Symbol) -> bool = |symbol| matches!(symbol, Symbol::Token(_));
        for (result, counts) in [(operator, is_token), (Relations::simple(cfg), |_| true)] {
            match result {
                Ok(relations) => {
                    assert_eq!(
                        BTreeSet::from_iter(relations.iter()),
                        seen_in_derivations(cfg, counts),
                        "{}",
                        case.text
                    );
                    accepted += 1;
                }
                Err(errors) if errors[0].message.ends_with("hold") => {
                    let seen = seen_in_derivations(cfg, counts);
                    assert!(BTreeSet::from_iter(seen.iter().map(|&(a, _, b)| (a, b))).len() < seen.len());
                }
                Err(_) => {}
            }
        }
    }
    assert!(accepted > 500, "{accepted}");
}

#[test]
fn precedence_settles_operator_relations() {
    let grammar = |extra| {
        cfg_of(&format!(r#"precedence {{ left "-"; right "^"; left N; }} e = e "-" e | e "^" e | "n" {extra};"#))
    };
    let cfg = grammar("");
    let relations = Relations::operator(&cfg).unwrap();
    let sign = |pair| match support::tokens_of(&cfg, pair)[..] {
        [left, right] => relations.get(Symbol::Token(left), Symbol::Token(right)).map(Relation::sign),
        _ => None,
    };
    assert_eq!(["- -", "- ^", "^ -", "^ ^"].map(sign), ['>', '<', '>', '<'].map(Some));
    // One token cannot have two levels.
    assert!(classes::operator_precedence(&grammar(r#"| #[prec(N)] "-" e"#)).is_err());
}

#[test]
fn refusals_quote_the_alternatives() {
    let reason = |check: fn(&Cfg) -> Verdict, text| {
        let message = check(&cfg_of(text)).unwrap_err()[0].to_string();
        message.split_once("`: ").unwrap().1.to_owned()
    };
    assert!(reason(classes::regular, r#"s = "a" s | s "b" | "c";"#).starts_with(r#"`s = s "b"` and `s = "a" s` have"#));
    assert_eq!(reason(classes::simple_ll1, r#"s = "a" "b"?;"#), r#"`"b"?` can be empty"#);
    assert_eq!(reason(classes::simple_ll1, r#"s = "a" | "a" s;"#), r#"`s = "a"` and `s = "a" s` both start with "a""#);
    assert_eq!(
        reason(classes::operator_precedence, r#"e = e "+" e | "n";"#),
        r#"both "+" > "+" and "+" < "+" hold

"+" > "+", because `e = e "+" e` can end before "+"

"+" < "+", because `e = e "+" e` can start after "+""#
    );
}
