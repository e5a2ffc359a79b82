//! Top-down routines against the textbook, the brute-force oracle and canonical LR(1).

use crate::support::canonical::{Canonical, concatenate, first_k, first_of};
use crate::support::random::{self, Flavor};
use crate::support::{cfg_of, oracle, textbook};
use grammar_core::cfg::{Cfg, ProductionId, Step, Symbol, TokenId};
use grammar_core::ll::{self, ConflictKind, Refusal};
use grammar_core::lr::{self, Method};
use grammar_core::routines::Program;
use grammar_drivers as drivers;

/// The derivation that the predictive driver finds with `program`.
fn derive(program: &Program, tokens: &[TokenId]) -> Option<Vec<Step>> {
    let (bytes, mut steps) = (ll::tables::write(program), Vec::new());
    let (external, _) = drivers::External::collect(
        ("".as_bytes(), grammar_drivers::Encoding::Utf8),
        tokens.iter().map(|&token| (token, 0..0)),
        |token| token.0 as u16,
    );
    let listener = |step| {
        steps.push(match step {
            drivers::Event::Shift { token, .. } => Step::Symbol(Symbol::Token(TokenId(token.kind.into()))),
            drivers::Event::Reduce { production, .. } => Step::Reduce(ProductionId(production.0)),
        });
        Ok::<(), drivers::Halt<()>>(())
    };
    let end = drivers::run_ll(
        &drivers::LlTables::new(&bytes),
        (program.entries[0].0, usize::MAX),
        b"",
        &mut &external,
        0,
        listener,
    );
    (end.ok()? == tokens.len()).then_some(steps)
}

fn plan_of(cfg: &Cfg) -> Result<Program, Refusal> {
    ll::build(cfg, &lr::build(cfg, Method::Minimal).unwrap(), 3)
}

fn is_ll(cfg: &Cfg, k: usize, strong: bool) -> bool {
    ll::check(cfg, &lr::build(cfg, Method::Minimal).unwrap(), k, strong).is_ok()
}

/// The definition: in no local context do two alternatives share a string of `k` tokens.
fn is_ll_by_definition(cfg: &Cfg, k: usize) -> bool {
    let first = first_k(cfg, k);
    let mut contexts = vec![(cfg.entries[0], [Vec::new()].into())];
    let mut done = 0;
    while let Some((rule, context)) = contexts.get(done).cloned() {
        let ahead = |symbols: &[Symbol]| concatenate(&first_of(&first, symbols, k), &context, k);
        let mut seen = std::collections::BTreeSet::new();
        for (_, production) in cfg.productions_of(rule) {
            if !ahead(&production.symbols).into_iter().all(|string| seen.insert(string)) {
                return false;
            }
            for (position, &symbol) in production.symbols.iter().enumerate() {
                if let Symbol::Rule(inner) = symbol {
                    let inner = (inner, ahead(&production.symbols[position + 1..]));
                    contexts.extend((!contexts.contains(&inner)).then_some(inner));
                }
            }
        }
        done += 1;
    }
    true
}

#[test]
fn textbook_classes() {
    for example in textbook::all() {
        for (class, k, strong) in [("ll(1)", 1, false), ("strong_ll(2)", 2, true), ("ll(2)", 2, false)] {
            assert_eq!(is_ll(&example.cfg, k, strong), example.is_in(class), "{} {class}", example.name);
        }
    }
}

#[test]
fn the_class_check_agrees_with_the_definition() {
    let mut members = 0;
    for case in random::grammars(random::PLAIN).take(700) {
        for k in 1..=3 {
            let is_member = is_ll_by_definition(&case.cfg, k);
            assert_eq!(is_ll(&case.cfg, k, false), is_member, "k = {k} in\n{}", case.text);
            assert!(!is_member || plan_of(&case.cfg).is_ok(), "rewriting lost\n{}", case.text);
            members += usize::from(is_member);
        }
    }
    assert!(members > 300, "{members}");
}

#[test]
fn plans_find_the_oracles_tree() {
    let mut planned = 0;
    for case in random::grammars(random::PLAIN).take(1500).chain(random::grammars(random::EBNF).take(700)) {
        let Some(automaton) = lr::build(&case.cfg, Method::Minimal).ok().filter(|it| !it.has_resolved()) else {
            continue;
        };
        let Ok(program) = ll::build(&case.cfg, &automaton, 3) else { continue };
        planned += 1;
        for tokens in random::inputs(&case.cfg, case.seed, 12) {
            let trees =
                oracle::parse(&case.cfg, case.cfg.entries[0], &tokens).map_or(Vec::new(), |it| it.derivations());
            assert_eq!(Vec::from_iter(derive(&program, &tokens)), trees, "{tokens:?} in\n{}", case.text);
        }
    }
    assert!(planned > 500, "{planned}");
}

#[test]
fn resolved_programs_parse_as_canonical_lr_does() {
    let mut settled = 0;
    for flavor in [random::PRECEDENCE, Flavor { ebnf: true, ..random::PRECEDENCE }] {
        for case in random::grammars(flavor).take(1500) {
            let Ok((cfg, automaton)) = lr::build_inlining(case.cfg.clone()) else { continue };
            if !automaton.has_resolved() || !automaton.conflicts.is_empty() {
                continue;
            }
            let Ok(program) = ll::build(&cfg, &automaton, 3) else { continue };
            let canonical = Canonical::new(&cfg, cfg.entries[0]);
            settled += 1;
            for tokens in random::inputs(&case.cfg, case.seed, 30) {
                assert_eq!(derive(&program, &tokens), canonical.parse(&tokens).ok(), "{tokens:?} in\n{}", case.text);
            }
        }
    }
    assert!(settled > 100, "{settled}");
}

#[test]
fn recursive_ascent_parses_as_canonical_lr_does() {
    let (mut deterministic, mut as_code) = (0, 0);
    for case in
        [random::PLAIN, random::PRECEDENCE, random::MIXED].into_iter().flat_map(|it| random::grammars(it).take(800))
    {
        let Some((cfg, automaton)) = lr::build_inlining(case.cfg.clone()).ok().filter(|it| it.1.conflicts.is_empty())
        else {
            continue;
        };
        deterministic += 1;
        let Ok(program) = grammar_core::ascent::build(&cfg, &automaton) else { continue };
        let canonical = Canonical::new(&cfg, cfg.entries[0]);
        as_code += 1;
        for tokens in random::inputs(&case.cfg, case.seed, 20) {
            assert_eq!(derive(&program, &tokens), canonical.parse(&tokens).ok(), "{tokens:?} in\n{}", case.text);
        }
    }
    assert!(as_code > 500 && as_code * 10 > deterministic * 8, "{as_code} of {deterministic}");
}

#[test]
fn examples_of_conflicts_are_sentences_with_the_lookahead() {
    let mut checked = 0;
    for case in random::grammars(random::PLAIN).take(800) {
        let Err(Refusal::Conflicts(conflicts)) = plan_of(&case.cfg) else { continue };
        for (conflict, example) in conflicts.iter().flat_map(|it| it.examples.iter().map(move |example| (it, example)))
        {
            let token = |step: &Step| if let Step::Symbol(Symbol::Token(token)) = *step { Some(token) } else { None };
            let mut tokens: Vec<_> = example.steps.iter().filter_map(token).collect();
            assert_ne!(oracle::count(&case.cfg, case.cfg.entries[0], &tokens), Some(0), "{}", case.text);
            tokens.push(TokenId::END);
            assert!(tokens[example.point..].starts_with(&conflict.lookahead), "{}", case.text);
            checked += 1;
        }
    }
    assert!(checked > 200, "{checked}");
}

#[test]
fn the_three_conflicts_are_told_apart() {
    let cases = [
        (r#"s = "a" "b" | "a" "c";"#, ConflictKind::StartAlike),
        (r#"s = a | b; a = "a" | ; b = "b" | ;"#, ConflictKind::BothEmpty),
        (r#"s = a "a"; a = "a" | ;"#, ConflictKind::StartsLikeWhatFollows),
    ];
    for (text, kind) in cases {
        let cfg = cfg_of(text);
        let refusal = ll::check(&cfg, &lr::build(&cfg, Method::Minimal).unwrap(), 1, false).unwrap_err();
        assert!(matches!(refusal, Refusal::Conflicts(conflicts) if conflicts[0].kind == kind), "{text}");
    }
}

#[test]
fn rewriting_finds_what_a_writer_would() {
    let accepted = [
        r#"s = e "=" e | e ";"; e = "(" e ")" | "x";"#,
        r#"s = a "=" e | b ";"; a = e; b = "(" e ")" "!" | "y"; e = "(" e ")" | "x";"#,
        r#"s = var "=" p | call; p = var | call | "(" p ")"; var = "n" | p "." "n" | p "[" p "]"; call = p "(" ")";"#,
        r#"s = "if" "c" s #[greedy] ["else" s] | "x";"#,
        r#"precedence { level "if"; level "else"; } s = #[prec("if")] "if" "c" s | "if" "c" s "else" s | "x";"#,
        r#"precedence { right "?" ":"; nonassoc "<"; right "not"; left "+"; left "!" "("; }
           e = e "?" e ":" e | e "<" e | "not" e | e "+" e | e "!" | e "(" e ** "," ")" | "x";"#,
    ];
    for text in accepted {
        assert!(plan_of(&cfg_of(text)).is_ok(), "{text}");
    }
    assert!(matches!(plan_of(&textbook::named("endless_factoring").cfg), Err(Refusal::Conflicts(_))));
}
