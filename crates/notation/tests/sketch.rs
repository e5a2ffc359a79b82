//! The actions that an editor is given of a grammar with mistakes.

use grammar_cfg::{Body, Type, TypeId, Values};
use grammar_notation::{lower, parse_text};

/// Each action and effect that has Rust, as `label: Type, … { block }`.
fn signatures(text: &str) -> Vec<String> {
    let (grammar, _) = parse_text(text);
    let values = lower::sketch(&grammar).values;
    let signatures = values.actions.iter().filter_map(|action| {
        let (Body::Rust(block) | Body::Effect(block)) = &action.body else { return None };
        let labels =
            action.parameters.iter().map(|it| format!("{}: {}", it.label.as_ref().unwrap(), name(&values, it.value)));
        Some(format!("{} {block}", labels.collect::<Vec<_>>().join(", ")))
    });
    signatures.collect()
}

fn name(values: &Values, id: TypeId) -> String {
    match &values.types[id] {
        Type::Written(tokens, _) => tokens.to_string(),
        Type::Vec(item) => format!("[{}]", name(values, *item)),
        other => format!("{other:?}"),
    }
}

#[test]
fn a_name_that_is_not_defined_has_a_blank_type() {
    assert_eq!(signatures("s -> S = a:s b:lost c:(lost)* => { 1 };"), ["a: S, b: _, c: [_] { 1 }"]);
}

#[test]
fn a_rule_that_cannot_be_read_keeps_its_actions() {
    let text = r#"s -> S = a:s % b:"b" => { 1 } | c: => | #[prec] d:s @{ 2 } => { 3 }; t = e:s => { 4 };"#;
    assert_eq!(signatures(text), ["a: S, b: Text { 1 }", "d: S { 2 }", "d: S { 3 }", "e: S { 4 }"]);
}

#[test]
fn a_rule_with_parameters_has_the_types_of_its_first_use() {
    let text = r#"s -> S = p<s> p<"a">; p<X> = x:X q<X*> => { 1 }; q<Y> = y:Y q<Y*> => { 2 }; r<Z> = z:Z => { 3 };"#;
    assert_eq!(signatures(text), ["x: S { 1 }", "y: [S] { 2 }", "z: _ { 3 }"]);
}

#[test]
fn no_missing_word_loses_the_action_of_another_alternative() {
    let text =
        r#"token N = "n" ; s -> S = #[prec(N)] a : s ** N [ b : p < N > ] => {1} | n : N => {2} ; p < X > = X ;"#;
    let words: Vec<&str> = text.split(' ').collect();
    let first_rule =
        words.iter().position(|&word| word == "s").unwrap()..words.iter().position(|&word| word == "|").unwrap();
    for missing in first_rule.filter(|&position| !["[", "]"].contains(&words[position])) {
        let text = [&words[..missing], &words[missing + 1..]].concat().join(" ");
        assert!(signatures(&text).contains(&"n: Text { 2 }".to_owned()), "{text}");
    }
}
