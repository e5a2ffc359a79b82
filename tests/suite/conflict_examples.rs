//! What a conflict's error claims is true: its inputs are sentences, its ambiguities are real, its fixes work.

use crate::support;
use crate::support::oracle;
use crate::support::random::{self, EBNF, Flavor, MIXED, PLAIN, PRECEDENCE};
use grammar_core::cfg::{Cfg, Step};
use grammar_core::explain::{self, Demand, Example, Finder, Report, Subject};
use grammar_core::lr::{self, Method};
use grammar_core::notation::{self, Class, Engine, Grammar};
use grammar_core::{Failure, check_class, choose_engine};

/// Holds both readings against all the trees that the oracle finds in `written`, the grammar before multiplying out.
fn check_example(written: &Cfg, multiplied: &Cfg, example: &Example, text: &str) {
    let trees = example.readings.each_ref().map(|reading| support::base_steps(multiplied, &reading.steps));
    for (reading, tree) in example.readings.iter().zip(&trees) {
        let Some(&Step::Reduce(root)) = tree.last() else { panic!("no root in\n{text}") };
        let parses = oracle::parse(written, written.productions[root].rule, &reading.tokens());
        let parses = parses.unwrap_or_else(|_| panic!("an example is no sentence of\n{text}"));
        assert!(!example.is_ambiguous || parses.count() != Some(1), "one tree only in\n{text}");
        if parses.count().is_some_and(|count| count < 200) {
            assert!(parses.derivations().contains(tree), "a reading is no tree of\n{text}");
        }
    }
    if example.is_ambiguous {
        assert_eq!(example.readings[0].tokens(), example.readings[1].tokens(), "{text}");
        assert_ne!(trees[0], trees[1], "{text}");
    }
}

/// Checks the first few conflicts of `count` grammars, and gives how many were shown to be ambiguous, and how many not.
fn check_conflicts(flavor: Flavor, count: usize) -> (usize, usize) {
    let (mut ambiguous, mut others) = (0, 0);
    for case in random::grammars(flavor).take(count) {
        let Ok((cfg, automaton)) = lr::build_inlining(case.cfg.clone()) else { continue };
        let mut finder = Finder::new(&cfg, &automaton);
        for conflict in automaton.conflicts.iter().take(3) {
            let pair = finder.two_inputs(conflict).unwrap_or_else(|| panic!("no example in\n{}", case.text));
            let [first, second] = &pair.readings;
            if !automaton.has_resolved() {
                assert_eq!(first.tokens()[..first.point], second.tokens()[..second.point], "{}", case.text);
                assert_eq!([first.next_token(), second.next_token()], [conflict.token; 2], "{}", case.text);
            }
            check_example(&case.cfg, &cfg, &pair, &case.text);
            let Some(example) = finder.ambiguity(conflict) else {
                others += 1;
                break;
            };
            assert_eq!(example.readings[0].next_token(), conflict.token, "{}", case.text);
            check_example(&case.cfg, &cfg, &example, &case.text);
            ambiguous += 1;
        }
    }
    (ambiguous, others)
}

#[test]
fn examples_of_plain_grammars_are_real() {
    let (ambiguous, others) = check_conflicts(PLAIN, 200);
    assert!(ambiguous > 4 * others && others > 0, "{ambiguous} and {others}");
}

#[test]
fn examples_with_ebnf_and_precedence_are_real() {
    let (ambiguous, others) = check_conflicts(MIXED, 80);
    assert!(ambiguous > 2 * others, "{ambiguous} and {others}");
}

#[test]
fn no_shorter_input_is_ambiguous_where_there_is_one_conflict() {
    let mut checked = 0;
    for case in random::grammars(PLAIN).take(300) {
        let automaton = lr::build(&case.cfg, Method::Minimal).unwrap();
        let [conflict] = &automaton.conflicts[..] else { continue };
        let Some(example) = Finder::new(&case.cfg, &automaton).ambiguity(conflict) else { continue };
        let Some(shorter) = example.readings[0].tokens().len().checked_sub(1) else { continue };
        for input in random::all_strings(&case.cfg, shorter.min(4)) {
            assert!(oracle::count(&case.cfg, case.cfg.entries[0], &input) < Some(2), "{}", case.text);
        }
        checked += 1;
    }
    assert!(checked > 10, "{checked}");
}

/// The reports for `grammar`, how many conflicts it has, and its productions. Nothing if it has another mistake.
fn refusal(grammar: &Grammar, explains: bool) -> Option<(Vec<Report>, usize, Option<Cfg>)> {
    let (demand, result) = match (grammar.options.classes.first(), grammar.options.engine) {
        (Some(&(class, _)), _) => (Demand::Class(class), check_class(grammar, class)),
        (_, engine) => {
            (engine.map_or(Demand::Any, |(engine, _)| Demand::Engine(engine)), choose_engine(grammar).map(drop))
        }
    };
    let subject = |cfg| Subject { grammar, cfg, lexer: None, demand };
    let (reports, count, cfg) = match &result {
        Ok(()) => return Some((Vec::new(), 0, None)),
        Err(Failure::Errors(_)) => return None,
        Err(Failure::Lr(stuck)) => {
            (explains.then(|| explain::lr_reports(&subject(&stuck.0), &stuck.1)), stuck.1.conflicts.len(), &stuck.0)
        }
        Err(Failure::Ll(stuck)) => {
            let count =
                if let grammar_core::ll::Refusal::Conflicts(conflicts) = &stuck.2 { conflicts.len() } else { 1 };
            (explains.then(|| explain::ll_reports(&subject(&stuck.0), &stuck.1, &stuck.2)), count, &stuck.0)
        }
    };
    Some((reports.unwrap_or_default(), count, Some(cfg.clone())))
}

/// Applies each fix for `count` grammars, and gives how many picked a reading and how many did not have to.
fn check_fixes(option: &str, flavor: Flavor, count: usize) -> (usize, usize) {
    let (mut picking, mut others) = (0, 0);
    for case in random::grammars(flavor).take(count) {
        let text = format!("{option}\n{}", case.text);
        let grammar = notation::parse_text(&text).0;
        let Some((reports, conflicts, Some(cfg))) = refusal(&grammar, true) else { continue };
        assert!(!reports.is_empty(), "{text}");
        for report in reports {
            report.example.iter().for_each(|example| check_example(&cfg, &cfg_without_steps(&cfg), example, &text));
            for fix in &report.fixes {
                let fixed = fix.apply(&grammar);
                let (_, left, _) = refusal(&fixed, false).unwrap_or_else(|| panic!("{fix:?} breaks\n{text}"));
                let Some(picked) = fix.picks else {
                    assert!(left < conflicts, "{fix:?} leaves the conflicts of\n{text}");
                    others += 1;
                    continue;
                };
                if let (0, Ok(choice), Some(example)) = (left, choose_engine(&fixed), &report.example) {
                    check_pick(&cfg, &example.readings[picked], &choice.cfg, &text);
                }
                picking += 1;
            }
        }
    }
    (picking, others)
}

/// The same grammar, with each multiplied production as if it had been written so.
fn cfg_without_steps(cfg: &Cfg) -> Cfg {
    let mut plain = cfg.clone();
    let written = cfg.productions[grammar_core::cfg::ProductionId(0)].meaning.clone();
    plain.productions.iter_mut().for_each(|production| production.meaning = written.clone());
    plain
}

/// The textbook's LR(1) parser for the fixed grammar builds the tree that the fix says it picks.
fn check_pick(cfg: &Cfg, picked: &explain::Reading, fixed: &Cfg, text: &str) {
    let parser = support::canonical::Canonical::new(fixed, fixed.entries[0]);
    if !parser.has_conflict() {
        let steps = parser.parse(&picked.tokens()).unwrap_or_else(|_| panic!("a fix loses the example of\n{text}"));
        assert_eq!(support::sexpr(fixed, &steps), support::sexpr(cfg, &picked.steps), "{text}");
    }
}

#[test]
fn fixes_for_operators_work() {
    let (picking, others) = check_fixes("", PRECEDENCE, 50);
    assert!(picking > 5 && others > 5, "{picking} and {others}");
}

#[test]
fn fixes_for_ebnf_work() {
    let (picking, others) = check_fixes("", EBNF, 40);
    assert!(picking > 3 && others > 3, "{picking} and {others}");
}

#[test]
fn fixes_for_classes_and_engines_work() {
    let classes = [Class::Lr0, Class::Slr, Class::Ll(1), Class::StrongLl(2)].map(|class| format!("#![class({class})]"));
    for option in classes.into_iter().chain([format!("#![engine({})]", Engine::Descent.name())]) {
        let (picking, others) = check_fixes(&option, PLAIN, 25);
        assert!(picking + others > 0, "{option}");
    }
}

fn errors(text: &str) -> Vec<String> {
    grammar_core::compile(&notation::parse_text(text).0).diagnostics.iter().map(ToString::to_string).collect()
}

#[test]
fn fifteen_operators_are_one_error_and_one_block_mends_them() {
    let alternatives: String = (1..=15).map(|n| format!("e \"o{n}\" e | ")).collect();
    let text = format!("e = {alternatives} N; token N = r\"[0-9]+\";");
    let [error] = &errors(&text)[..] else { panic!("{:?}", errors(&text)) };
    assert!(error.starts_with("the grammar is ambiguous: `1 o1 1 • o1 1`"), "{error}");
    let block = &error[error.find("precedence {").unwrap()..=error.rfind('}').unwrap()];
    assert_eq!(errors(&format!("{block} {text}")), [""; 0]);
}

#[test]
fn greedy_gives_the_last_arm_to_the_inner_case() {
    let text = |attribute| format!(r#"e = "case" ID {attribute} ("|" ID "->" e)+ | ID; token ID = r"[a-z]+";"#);
    let [error] = &errors(&text(""))[..] else { panic!("{:?}", errors(&text(""))) };
    assert!(
        error.starts_with("the grammar is ambiguous") && error.ends_with(r#"#[greedy] ("|" ID "->" e)+"#),
        "{error}"
    );
    let input = "case a | b -> case c | d -> e | f -> g";
    for parse in [descent::parse_e, ll::parse_e, shift_reduce::parse_e, glr::parse_e] {
        assert_eq!(parse(input).unwrap(), "a[c[e, g]]");
    }
}

macro_rules! greedy_case {
    ($module:ident, $engine:ident) => {
        grammar_runtime::grammar! {
            #![engine($engine)]
            mod $module;
            skip " ";
            token ID = r"[a-z]+";
            pub e -> String
                = "case" name:ID #[greedy] arms:("|" ID "->" arm:e)+ => { format!("{name}[{}]", arms.join(", ")) }
                | name:ID => { name.to_owned() };
        }
    };
}

greedy_case!(descent, descent);
greedy_case!(ll, ll);
greedy_case!(shift_reduce, lr);
greedy_case!(glr, glr);

#[test]
fn an_example_too_long_to_print_is_left_out() {
    let doubling: String = (0..40).map(|n| format!("r{n} = r{0} r{0}; ", n + 1)).collect();
    let errors = errors(&format!(r#"#![engine(lr)] e = e "+" e | r0; {doubling} r40 = "x";"#));
    assert!(matches!(&errors[..], [error] if error.contains("too long to print")), "{errors:?}");
}
