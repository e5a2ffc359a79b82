//! The LR automata and their packed tables, against the textbook's answers and the definition of LR(1).

use crate::support;
use crate::support::canonical::Canonical;
use crate::support::random::{self, CYCLIC, MIXED, PLAIN, PRECEDENCE};
use crate::support::{cfg_of, oracle, textbook};
use grammar_core::cfg::Sets;
use grammar_core::cfg::{Cfg, ProductionId, Step, Symbol, TokenId};
use grammar_core::lr::{self, Action, Automaton, Method, StateId};
use grammar_tables::lr::{self as packed, LrTables};
use grammar_tables::{self as tables, INVALID};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

fn construct(cfg: &Cfg, method: Method) -> Automaton {
    lr::construct(cfg, &Sets::new(cfg), method).unwrap()
}

#[test]
fn textbook_classes_and_state_counts() {
    let methods =
        [("lr(0)", Method::Lr0), ("slr(1)", Method::Slr), ("lalr(1)", Method::Lalr), ("lr(1)", Method::Minimal)];
    for example in textbook::all() {
        let build = |method| lr::build(&example.cfg, method).unwrap();
        for (class, method) in methods {
            assert_eq!(build(method).conflicts.is_empty(), example.is_in(class), "{} in {class}", example.name);
        }
        let states = &example.answers["states"];
        assert_eq!(states["lr(0)"], build(Method::Lr0).states.len(), "{}", example.name);
        assert_eq!(states["canonical"], build(Method::Canonical).states.len(), "{}", example.name);
        let split = usize::from(example.name == "lr1_not_lalr");
        assert_eq!(states["lr(0)"], build(Method::Minimal).states.len() - split, "{}", example.name);
    }
}

#[test]
fn the_oracle_has_the_textbooks_answers() {
    for example in textbook::all() {
        let cfg = &example.cfg;
        for input in example.inputs() {
            match oracle::parse(cfg, cfg.entries[0], &support::tokens_of(cfg, input["text"].as_str().unwrap())) {
                Ok(parses) => {
                    assert_eq!(parses.count(), input["trees"].as_u64().map(u128::from), "{input}");
                    if let Some(tree) = input["tree"].as_str() {
                        assert_eq!(support::sexpr(cfg, &parses.derivations()[0]), tree);
                    }
                }
                Err(rejection) => {
                    let expected = BTreeSet::from_iter(rejection.expected.iter().map(|&id| support::word(cfg, id)));
                    assert_eq!(input["error_at_token"], rejection.at, "{input}");
                    assert_eq!(input["expected"], serde_json::json!(expected), "{input}");
                }
            }
        }
    }
}

/// Each pair of states that some string of symbols leads to.
fn pairs(reference: &Canonical, automaton: &Automaton) -> BTreeSet<(usize, StateId)> {
    let (mut pairs, mut pending) = (BTreeSet::new(), vec![(0, automaton.starts[0])]);
    while let Some((slow, fast)) = pending.pop() {
        if pairs.insert((slow, fast)) {
            let (slow, fast) = (&reference.transitions[slow], &automaton.states[fast].transitions);
            assert!(slow.keys().eq(fast.iter().map(|(symbol, _)| symbol)));
            pending.extend(slow.values().zip(fast).map(|(&slow, &(_, fast))| (slow, fast)));
        }
    }
    pairs
}

fn actions(automaton: &Automaton, state: StateId, token: TokenId) -> (bool, Vec<ProductionId>) {
    let reductions = automaton.actions(state, token).filter_map(|action| match action {
        Action::Reduce(production) => Some(production),
        Action::Shift(_) => None,
    });
    (automaton.actions(state, token).any(|action| matches!(action, Action::Shift(_))), reductions.collect())
}

#[test]
fn canonical_and_lalr_follow_their_definitions() {
    for case in random::grammars(PLAIN).take(600).chain(random::grammars(CYCLIC).take(200)) {
        let (cfg, text) = (&case.cfg, &case.text);
        let reference = Canonical::new(cfg, cfg.entries[0]);
        assert_eq!(construct(cfg, Method::Canonical).states.len(), reference.transitions.len(), "{text}");
        for automaton in [Method::Lalr, Method::Canonical].map(|method| construct(cfg, method)) {
            let mut merged: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
            for (slow, fast) in pairs(&reference, &automaton) {
                for token in cfg.tokens.ids() {
                    merged.entry((fast, token)).or_default().extend(reference.candidates(slow, token));
                }
            }
            for ((state, token), reductions) in merged {
                assert_eq!(actions(&automaton, state, token).1, Vec::from_iter(reductions), "{text}");
            }
        }
    }
}

/// Holds minimal LR(1) against the definition, and says whether it split any state.
fn check_minimal(cfg: &Cfg, text: &str) -> bool {
    let (reference, minimal) = (Canonical::new(cfg, cfg.entries[0]), construct(cfg, Method::Minimal));
    assert_eq!(!minimal.conflicts.is_empty(), reference.has_conflict(), "{text}");
    for (slow, fast) in pairs(&reference, &minimal) {
        for token in cfg.tokens.ids() {
            let (shift, reductions) = reference.actions(slow, token);
            // A reduction that the token cannot follow only puts the error off.
            let (shifts, mut found) = actions(&minimal, fast, token);
            let candidates = reference.candidates(slow, token);
            found.retain(|production| candidates.contains(production));
            assert_eq!((shifts, found), (shift.is_some(), reductions), "{text}");
        }
    }
    minimal.states.len() > construct(cfg, Method::Lr0).states.len()
}

#[test]
fn minimal_acts_as_canonical() {
    let split = random::grammars(PLAIN).take(1000).filter(|case| check_minimal(&case.cfg, &case.text));
    assert!(split.count() >= 3);
}

#[test]
fn minimal_acts_as_canonical_with_precedence_and_greedy() {
    let cases = random::grammars(PRECEDENCE).take(400).chain(random::grammars(MIXED).take(200));
    assert!(cases.filter(|case| check_minimal(&case.cfg, &case.text)).count() >= 20);
}

/// Denny and Malloy's figure 1: LALR has no conflict left, yet it rejects `b a a b`.
#[test]
fn precedence_in_one_context_does_not_leak_into_another() {
    let text = r#"precedence { left "a"; } pub s = "a" x "a" | "b" x "b"; x = "a" | "a" "a";"#;
    let cfg = cfg_of(text);
    let input = support::tokens_of(&cfg, "b a a b");
    assert!(check_minimal(&cfg, text));
    assert!(run(&lr::tables::write(&cfg, &construct(&cfg, Method::Minimal)), 0, &input).is_ok());
    assert_eq!(run(&lr::tables::write(&cfg, &construct(&cfg, Method::Lalr)), 0, &input), Err(2));
}

/// The derivation by packed tables, or the index of the token that they refuse.
fn run(bytes: &[u8], entry: usize, tokens: &[TokenId]) -> Result<Vec<Step>, usize> {
    let tables = LrTables::new(bytes);
    let (mut stack, mut steps, mut at) = (vec![tables.start(entry)], Vec::new(), 0);
    loop {
        let token = tokens.get(at).copied().unwrap_or(TokenId::END);
        match tables.action(stack[stack.len() - 1], token.0 as u16) {
            packed::Action::Shift(state) => {
                stack.push(state);
                steps.push(Step::Symbol(Symbol::Token(token)));
                at += 1;
            }
            packed::Action::Reduce(production) => {
                let (rule, length) = tables.production(production);
                stack.truncate(stack.len() - length);
                stack.push(tables.goto(stack[stack.len() - 1], rule));
                steps.push(Step::Reduce(ProductionId(production.0)));
            }
            packed::Action::Accept => return Ok(steps),
            packed::Action::Error => return Err(at),
            packed::Action::Fork(_) => panic!("the grammar has a conflict"),
        }
        assert!(steps.len() < 10_000, "the tables loop");
    }
}

#[test]
fn packed_tables_hold_the_automaton() {
    for case in [PLAIN, CYCLIC, MIXED].into_iter().flat_map(|flavor| random::grammars(flavor).take(400)) {
        let (cfg, automaton) = (&case.cfg, construct(&case.cfg, Method::Minimal));
        let bytes = lr::tables::write(cfg, &automaton);
        let tables = LrTables::new(&bytes);
        assert_eq!(tables.state_count(), automaton.states.len());
        for (id, state) in automaton.states.entries() {
            let number = tables::StateId(id.0);
            state
                .gotos()
                .for_each(|(rule, target)| assert_eq!(tables.goto(number, tables::RuleId(rule.0)).0, target.0));
            let default = tables.action(number, INVALID);
            assert!(matches!(default, packed::Action::Error | packed::Action::Reduce(_)));
            for token in cfg.tokens.ids() {
                let expected = Vec::from_iter(automaton.actions(id, token).map(|action| match action {
                    Action::Shift(_) if token == TokenId::END => packed::Action::Accept,
                    Action::Shift(target) => packed::Action::Shift(tables::StateId(target.0)),
                    Action::Reduce(production) => packed::Action::Reduce(tables::ProductionId(production.0)),
                }));
                let is_banned = state.reductions.iter().any(|reduction| reduction.banned.contains(token));
                match tables.action(number, token.0 as u16) {
                    packed::Action::Fork(fork) => assert_eq!(Vec::from_iter(tables.fork(fork)), expected),
                    found if expected.is_empty() => {
                        assert_eq!(found, if is_banned { packed::Action::Error } else { default }, "{}", case.text);
                    }
                    found => assert_eq!(vec![found], expected, "{}", case.text),
                }
            }
        }
    }
}

#[test]
fn packed_tables_parse_as_canonical() {
    let mut checked = 0;
    for case in [PLAIN, PRECEDENCE, MIXED].into_iter().flat_map(|flavor| random::grammars(flavor).take(500)) {
        let Ok((cfg, automaton)) = lr::build_inlining(case.cfg) else { continue };
        if automaton.conflicts.is_empty() {
            let (reference, bytes) = (Canonical::new(&cfg, cfg.entries[0]), lr::tables::write(&cfg, &automaton));
            for input in random::inputs(&cfg, case.seed, 16) {
                let expected = reference.parse(&input).map_err(|rejection| rejection.at);
                assert_eq!(run(&bytes, 0, &input), expected, "{}{input:?}", case.text);
            }
            checked += 1;
        }
    }
    assert!(checked > 500, "{checked}");
}

#[test]
fn entries_share_states() {
    let cfg = cfg_of(r#"pub file = stmt*; pub stmt = e ";"; pub e = "n" | "(" e ")";"#);
    let automaton = lr::build(&cfg, Method::Minimal).unwrap();
    let bytes = lr::tables::write(&cfg, &automaton);
    let accepts = |text| [0, 1, 2].map(|entry| run(&bytes, entry, &support::tokens_of(&cfg, text)).is_ok());
    assert_eq!(accepts("n ; n ;"), [true, false, false]);
    assert_eq!(accepts("( n ) ;"), [true, true, false]);
    assert_eq!(accepts("n"), [false, false, true]);
    let after_n = |&start| automaton.goto(start, Symbol::Token(support::tokens_of(&cfg, "n")[0]));
    assert_eq!(BTreeSet::from_iter(automaton.starts.iter().map(after_n)).len(), 1);
}

#[test]
fn endless_reductions_are_an_error() {
    let text = |order| format!(r#"precedence {{ {order} }} pub s = n s "b" | "x"; n = #[prec(P)] ();"#);
    let error = lr::build(&cfg_of(&text(r#"left "x"; left P;"#)), Method::Minimal).unwrap_err();
    assert_eq!(error.message, "the parser would complete `n` for ever before `x`");
    assert!(lr::build(&cfg_of(&text(r#"left P; left "x";"#)), Method::Minimal).is_ok());

    let cycle = r#"#![engine(glr)] precedence { left "x"; left P; } pub s = a "x"; a = #[prec(P)] a | "y";"#;
    assert!(lr::build(&cfg_of(cycle), Method::Minimal).unwrap_err().message.contains("`a` for ever"));
}

#[test]
fn an_alternative_that_never_wins_is_a_warning() {
    let warnings = |order| {
        let text = format!(r#"precedence {{ {order} }} pub s = x "b"; x = "a" | "a" "b" "c";"#);
        let (cfg, automaton) = lr::build_inlining(cfg_of(&text)).unwrap();
        Vec::from_iter(lr::warnings(&cfg, &automaton).into_iter().map(|warning| warning.message))
    };
    assert_eq!(warnings(r#"left "a" "b";"#), ["this alternative of `x` can never be used"]);
    assert!(warnings(r#"level "a" "b";"#).is_empty());
}

#[test]
fn an_exploding_automaton_stops_at_the_budget() {
    // Each set of optional tokens that may follow `x` needs its own canonical states.
    let mut text = String::from("pub x = \"n\"");
    (0..24).for_each(|i| write!(text, " | \"k{i}\" x \"o{i}\"?").unwrap());
    let cfg = cfg_of(&(text + ";"));
    let error = lr::build(&cfg, Method::Canonical).unwrap_err();
    assert_eq!(error.message, "the canonical LR(1) automaton of this grammar is too large");
    assert!(lr::build(&cfg, Method::Minimal).unwrap().states.len() < 200);
}
