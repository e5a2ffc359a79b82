//! Multiplying out removes the conflicts that EBNF alone causes, and changes no tree.

use crate::support;
use crate::support::canonical::Canonical;
use crate::support::random::{self, EBNF, MIXED};
use crate::support::{cfg_of, oracle};
use grammar_core::cfg::{Cfg, Step};
use grammar_core::lr::{self, Method};

/// The grammar multiplied out, how many productions that made live, and how many conflicts remain.
fn multiplied(text: &str) -> (Cfg, usize, usize) {
    let (cfg, automaton) = lr::build_inlining(cfg_of(text)).unwrap();
    let made = cfg.live_productions().iter().filter(|&&id| cfg.productions[id].build().is_none()).count();
    (cfg, made, automaton.conflicts.len())
}

fn tree(text: &str, input: &str) -> String {
    let (cfg, _, conflicts) = multiplied(text);
    assert_eq!(conflicts, 0, "{text}");
    let steps = Canonical::new(&cfg, cfg.entries[0]).parse(&support::tokens_of(&cfg, input)).unwrap();
    support::sexpr(&cfg, &steps)
}

fn optionals(name: impl Fn(usize) -> String) -> String {
    (1..=30).map(|i| format!("\"{}\"? ", name(i))).collect()
}

#[test]
fn only_the_occurrence_in_the_conflict_is_multiplied() {
    let text = r#"s = "pub"? "x" ":" "pub"? | "x" "!" | "(" "pub"? ")";"#;
    assert_eq!(multiplied(text).1, 2);
    assert_eq!(tree(text, "x !"), r#"(s "x" "!")"#);
}

#[test]
fn the_empty_case_of_a_repetition_and_a_parameter_add_no_conflict() {
    assert_eq!(tree(r#"s = "x"* "x" "!";"#, "x x !"), r#"(s "x" "x" "!")"#);
    assert!(tree(r#"s = maybe<"p"> "x" ":" | "x" "!"; maybe<X> = X | ();"#, "x :").ends_with(r#") "x" ":")"#));
}

#[test]
fn optionals_in_a_row_stay_linear() {
    let row = optionals(|i| format!("k{i}"));
    assert_eq!(multiplied(&format!("s = {row};")).1, 0);
    let (_, made, conflicts) = multiplied(&format!(r#"s = {row} "x" ":" | "x" "!";"#));
    assert_eq!((made, conflicts), (31, 0));
}

#[test]
fn an_ambiguous_grammar_is_left_as_written() {
    let dangling_else = r#"s = "if" s ["else" s] | "x";"#.to_owned();
    let operators = r#"e = e ("+" | "-") e | "n";"#.to_owned();
    for text in [dangling_else, operators, format!("s = {};", optionals(|_| "a".to_owned()))] {
        let (cfg, made, conflicts) = multiplied(&text);
        assert!(made == 0 && conflicts > 0 && cfg.productions.len() < 20, "{text}");
    }
}

#[test]
fn an_ambiguity_does_not_bring_back_the_conflicts_of_other_optionals() {
    let (cfg, automaton) = lr::build_inlining(cfg_of(r#"s = "p"? "x" "a"? "a"? "a"? | "x" "!";"#)).unwrap();
    let tokens: Vec<_> = automaton.conflicts.iter().map(|conflict| support::word(&cfg, conflict.token)).collect();
    assert!(!tokens.is_empty() && tokens.iter().all(|&token| token == "a"), "{tokens:?}");
}

#[test]
fn operators_in_groups_and_parameters_have_their_levels() {
    let expected = r#"(e (e (e "n") "-" (e (e "n") "*" (e "n"))) "+" (e "n"))"#;
    let levels = r#"precedence { left "+" "-"; left "*"; }"#;
    for operator in [r#"("+" | "-" | "*")"#, r#"("+" | ("-" | "*"))"#] {
        assert_eq!(tree(&format!(r#"{levels} e = e {operator} e | "n";"#), "n - n * n + n"), expected);
    }
    let by_parameter = format!(r#"{levels} e = binary<("+" | "-")> | binary<"*"> | "n"; binary<OP> = e OP e;"#);
    assert_eq!(multiplied(&by_parameter).2, 0);
}

#[test]
fn precedence_settles_an_optional_at_the_end() {
    let text = r#"precedence { level "if"; level "else"; } s = "if" s ["else" s] | "x";"#;
    assert_eq!(tree(text, "if if x else x"), r#"(s "if" (s "if" (s "x") "else" (s "x")))"#);
}

#[test]
fn inline_rules_are_always_inlined() {
    let text = r#"s = a a "!"; #[inline] a = b | "y"; #[inline] b = "x" | "z";"#;
    assert_eq!(multiplied(text).1, 9);
    assert_eq!(tree(text, "y x !"), r#"(s (a "y") (a (b "x")) "!")"#);
}

#[test]
fn inlining_without_end_or_beyond_the_budget_is_an_error() {
    let message = |text: &str| lr::build_inlining(cfg_of(text)).unwrap_err().message;
    assert_eq!(message(r#"s = a; #[inline] a = "x" a?;"#), "`a` is recursive, so it cannot be inlined");
    let wide = format!(r#"s = {}; #[inline] a = "x" | "y";"#, "a ".repeat(30));
    assert_eq!(message(&wide), "inlining `a` here makes too many alternatives");
}

#[test]
fn a_conflict_that_the_budget_leaves_names_the_budget() {
    let notes = |count: usize| {
        let groups = |other| (0..count).map(|at| format!(r#"("k{at}" | "j{at}" {other}) "#)).collect::<String>();
        let text = format!(r#"#![engine(lr)] s = {} "x" | {} "y";"#, groups(""), groups(r#"| "i" "i""#));
        let outcome = grammar_core::compile(&grammar_core::notation::parse_text(&text).0);
        outcome.diagnostics.iter().flat_map(|error| &error.notes).cloned().collect::<String>().replace('\n', " ")
    };
    assert_eq!(notes(4), "");
    assert!(notes(11).contains("stopped at its budget: 1024 alternatives"), "{}", notes(11));
}

#[test]
fn random_grammars_keep_their_trees() {
    let trees = |cfg: &Cfg, input: &[_]| {
        oracle::parse(cfg, cfg.entries[0], input).map(|parses| {
            let few = if parses.count().is_some_and(|count| count < 20) { parses.derivations() } else { Vec::new() };
            let mut few: Vec<Vec<Step>> = few.iter().map(|steps| support::base_steps(cfg, steps)).collect();
            few.sort();
            (parses.count(), few)
        })
    };
    let mut cured = 0;
    for case in random::grammars(EBNF).take(500).chain(random::grammars(MIXED).take(200)) {
        let Ok((cfg, automaton)) = lr::build_inlining(case.cfg.clone()) else { continue };
        if cfg.productions.len() > case.cfg.productions.len() {
            assert!(!lr::build(&case.cfg, Method::Minimal).unwrap().conflicts.is_empty(), "{}", case.text);
            cured += usize::from(automaton.conflicts.is_empty());
            for input in random::inputs(&case.cfg, case.seed, 4) {
                assert_eq!(trees(&cfg, &input), trees(&case.cfg, &input), "{}{input:?}", case.text);
            }
        }
    }
    assert!(cured >= 20, "{cured}");
}
