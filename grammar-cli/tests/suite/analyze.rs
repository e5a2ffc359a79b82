//! `grammar analyze` has the textbook's answers, and agrees with `#![class]`.

use crate::support::random::{self, EBNF, MIXED};
use crate::support::textbook;
use grammar_cli::analyze::Analysis;
use grammar_cli::console::Console;
use grammar_core::lower::{self, Style};
use grammar_core::notation;
use serde_json::{Value, json};

/// The output for a textbook grammar.
fn analyze(name: &str, options: &[&str]) -> String {
    let (mut out, mut err, path) = (Vec::new(), Vec::new(), textbook::named(name).path);
    let mut console = Console { out: &mut out, err: &mut err, colour: false, shows_progress: false };
    let status = grammar_cli::run([&["grammar", "analyze", path.to_str().unwrap()], options].concat(), &mut console);
    assert_eq!((status, String::from_utf8(err).unwrap()), (0, String::new()));
    String::from_utf8(out).unwrap()
}

fn with_analysis<T>(text: &str, look: impl FnOnce(&notation::Grammar, &Analysis) -> T) -> T {
    let grammar = notation::parse_text(text).0;
    look(&grammar, &Analysis::new(&grammar, &lower::lower(&grammar, Style::LeftRecursive).0.cfg, true))
}

#[test]
fn the_json_is_the_textbooks() {
    for mut example in textbook::all() {
        let mut found: Value = serde_json::from_str(&analyze(&example.name, &["--json"])).unwrap();
        found.as_object_mut().unwrap().remove("conflicts").unwrap();
        found["states"].as_object_mut().unwrap().remove("minimal").unwrap();
        example.answers.as_object_mut().unwrap().remove("inputs").unwrap();
        assert_eq!(found, example.answers, "{}", example.name);
    }
}

#[test]
fn conflicts_are_counted_for_lalr_and_for_lr1() {
    let found: Value = serde_json::from_str(&analyze("lr1_not_lalr", &["--json"])).unwrap();
    let counts = |reduce_reduce| json!({ "shift_reduce": 0, "reduce_reduce": reduce_reduce });
    assert_eq!(found["conflicts"], json!({ "lalr": counts(2), "minimal": counts(0) }));
    assert_eq!(found["states"], json!({ "lr(0)": 14, "minimal": 15, "canonical": 15 }));
}

#[test]
fn what_would_take_too_long_is_null() {
    let alternatives = Vec::from_iter((0..24).map(|i| format!(r#""k{i}" x "o{i}"?"#)));
    let found = with_analysis(&format!(r#"x = "n" | {};"#, alternatives.join(" | ")), |_, analysis| analysis.to_json());
    assert_eq!((&found["states"]["canonical"], &found["classes"]["lr(1)"]), (&Value::Null, &json!(false)));
}

#[test]
fn the_text_has_every_section() {
    assert_eq!(analyze("expression", &[]), include_str!("expression_analysis.txt"));
    assert!(analyze("no_precedence_functions", &[]).contains("cannot all hold"));
    assert!(analyze("expression_stratified", &[]).contains("Simple precedence relations"));
}

#[test]
fn the_classes_are_those_of_the_class_option() {
    for case in random::grammars(EBNF).take(100).chain(random::grammars(MIXED).take(60)) {
        with_analysis(&case.text, |grammar, analysis| {
            for &(class, verdict) in &analysis.classes {
                let is_in = grammar_core::check_class(grammar, class).is_ok();
                assert_eq!(verdict == Some(true), is_in, "{class} of\n{}", case.text);
            }
        });
    }
}
