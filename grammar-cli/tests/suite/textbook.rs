//! Every method on every grammar of `tests/textbook/`, and the other facts in its README.

use crate::support::textbook::{self, Example};
use crate::tool::{METHODS, on, parse};
use serde_json::Value;

/// Whether `method` must apply to `example`, where the answers say.
fn must_apply(example: &Example, method: &str) -> Option<bool> {
    match method {
        "glr" | "rnglr" | "brnglr" | "top_down" | "bottom_up" | "unger" => Some(true),
        "canonical" => Some(example.is_in("lr(1)")),
        "dfa" => Some(example.is_in("regular")),
        "descent" | "ll" => example.is_in("ll(2)").then_some(true),
        "transition_matrix" => example.is_in("operator_precedence").then_some(true),
        class => Some(example.is_in(class)),
    }
}

fn check_input(example: &Example, method: &str, input: &Value) {
    let text = input["text"].as_str().unwrap();
    let show = |what: &str| parse(&example.text, text, &format!("--method {method} --show {what}"));
    let context = format!("{} by {method} on `{text}`", example.name);
    let Some(count) = input["trees"].as_u64().filter(|&count| count > 0) else {
        let at = input["error_at_token"].as_u64().unwrap() as usize;
        let column = (text.split(' ').take(at).map(|word| word.len() + 1).sum::<usize>()).min(text.len()) + 1;
        let ran = show("trace");
        ran.fails(1, &format!("input.txt:1:{column}: "));
        let message = ran.err.lines().next().unwrap().split(", found").next().unwrap();
        let expected = input["expected"].as_array().unwrap().iter().map(|token| token.as_str().unwrap());
        let mut listed: Vec<_> = message.split('`').skip(1).step_by(2).collect();
        listed.extend(message.contains("end of input").then_some("<end>"));
        listed.sort_unstable();
        assert_eq!(listed, expected.collect::<Vec<_>>(), "{context}");
        assert!(!ran.out.contains("accept"), "{context}");
        return;
    };
    assert_eq!(show("count").ok(), count.to_string(), "{context}");
    if count == 1 {
        for (what, key) in [("sexpr", "tree"), ("left-parse", "left_parse"), ("right-parse", "right_parse")] {
            assert_eq!(show(what).ok(), input[key], "{context}");
        }
        assert!(show("trace").ok().contains("accept"), "{context}");
    } else if count < 100 {
        show("tree").fails(1, "ambiguous");
        assert_eq!(
            show("all").ok().lines().collect::<std::collections::BTreeSet<_>>().len() as u64,
            count,
            "{context}"
        );
    }
}

fn check_methods(methods: &[&str]) {
    for example in textbook::all() {
        for &method in methods {
            let table = on("table", &example.text, &format!("--method {method}"));
            assert!(table.status == 0 || table.is_refusal(), "{} by {method}: {}", example.name, table.err);
            let applies = table.status == 0;
            assert_eq!(must_apply(&example, method).unwrap_or(applies), applies, "{} by {method}", example.name);
            if applies {
                assert!(on("table", &example.text, &format!("--method {method} --dot")).ok().starts_with("digraph {"));
                example.inputs().iter().for_each(|input| check_input(&example, method, input));
            } else {
                assert!(table.err.contains("g.grammar:"), "{} by {method} shows no conflict", example.name);
                assert!(parse(&example.text, "", &format!("--method {method}")).is_refusal());
            }
        }
    }
}

#[test]
fn the_top_down_and_lr_methods_give_the_answers() {
    check_methods(&METHODS[..10]);
}

#[test]
fn the_textbook_methods_give_the_answers() {
    check_methods(&METHODS[10..]);
}

#[test]
fn tables_have_the_known_numbers_of_states() {
    for example in textbook::all() {
        for method in ["lr(0)", "canonical"] {
            let table = on("table", &example.text, &format!("--method {method}")).out;
            let states = table.lines().filter(|line| line.starts_with("State ")).count();
            assert_eq!(states, example.answers["states"][method], "{} by {method}", example.name);
        }
    }
}

#[test]
fn finite_has_five_sentences() {
    let ran = on("generate", &textbook::named("finite").text, "--all");
    assert_eq!(ran.ok(), "a\nb a a d\nb a b c d\nb b c a d\nb b c b c d");
}

#[test]
fn precedence_functions_are_given_or_refuted() {
    let table = |name| on("table", &textbook::named(name).text, "--method operator_precedence").ok().to_owned();
    assert!(table("expression").ends_with("   +  *  id  (  )  $\nf  2  4  4   0  4  0\ng  1  3  5   5  0  0"));
    let refutation = table("no_precedence_functions");
    assert!(refutation.contains("no precedence functions") && refutation.contains("needs f(a) > g(d)"), "{refutation}");
}

#[test]
fn endless_factoring_is_noticed() {
    assert!(on("rewrite", &textbook::named("endless_factoring").text, "").ok().lines().count() < 40);
}

#[test]
fn the_third_symbol_from_the_end_takes_eight_states() {
    let linear = r#"s = "a" s | "b" s | "a" x; x = "a" y | "b" y; y = "a" | "b";"#;
    assert!(on("table", linear, "--method dfa").ok().contains("Minimal DFA: 8 states"));
    assert!(on("table", r#"s = r"(a|b)*a(a|b)(a|b)";"#, "--method lexer").ok().contains("DFA: 8 states"));
}

#[test]
fn templates_translate() {
    let contexts =
        r#"S = "a" x:A "a" "a" => ["a" x "aa"] | "b" x:A "b" "a" => ["<" x ">a"]; A = "b" => ["b"] | => ["e"];"#;
    let ll1 = r#"E = t:T e:E1 => [t e]; E1 = "+" t:T e:E1 => [t "+" e] | => []; T = f:F t:T1 => [f t];
        T1 = "*" f:F t:T1 => [f "*" t] | => []; F = "(" e:E ")" => [e] | a:"a" => [a];"#;
    let polish = r#"precedence { left "+" "-"; left "*" "/"; }
        e = a:e o:("+" | "-") b:e => [a b o] | a:e o:("*" | "/") b:e => [a b o] | "(" e ")" | ID;"#;
    let left = r#"S = a:ID => ["LOAD " a] | s:S "+" a:ID => [s ", ADD " a];"#;
    let right = r#"S = a:ID => ["LOAD " a] | a:ID "+" s:S => [s ", ADD " a];"#;
    let cell = r#"S = v:ID ":=" e:E => [e ", STORE " v];
        E = t:T => [t] | t:T "+" e:E => [e ", STORE W1, " t ", ADD W1"];
        T = a:ID => ["LOAD " a] | t:T "*" a:ID => [t ", MUL " a] | t:T "/" a:ID => [t ", DIV " a];"#;
    for (rules, input, output) in [
        (contexts, "b b a", "<e>a"),
        (ll1, "( a + a )", "aa+"),
        (polish, "a*(b+c)-(d-e)/f", "abc+*de-f/-"),
        (left, "a+b+c+d", "LOAD a, ADD b, ADD c, ADD d"),
        (right, "a+b+c+d", "LOAD d, ADD c, ADD b, ADD a"),
        (
            cell,
            "g := a + b*c/d + e*f",
            "LOAD e, MUL f, STORE W1, LOAD b, MUL c, DIV d, ADD W1, STORE W1, LOAD a, ADD W1, STORE g",
        ),
    ] {
        let grammar = format!(r#"skip " "; token ID = r"[a-z]"; {rules}"#);
        for method in ["", "--method glr"] {
            assert_eq!(parse(&grammar, input, &format!("--show output {method}")).ok(), output);
        }
    }
}
