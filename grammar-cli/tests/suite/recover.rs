//! `grammar parse --recover` prints every error and the repaired tree.

use crate::tool::parse;

const SETTINGS: &str = r##"skip r"\s+"; skip r"#.*"; token NAME = r"[a-z]+"; token N = r"[0-9]+";
    pub file = setting*; setting = NAME "=" value ";"; value = N | "[" list<value> "]"; list<X> = X ** ",";"##;

#[test]
fn every_error_is_printed_with_the_tree() {
    let ran = parse(SETTINGS, "a 1;\nb = 2 §;\nc = 3", "--recover");
    let errors: Vec<_> = ran.err.lines().filter_map(|line| Some(line.split_once("input.txt:")?.1)).collect();
    assert_eq!(
        errors,
        [
            "1:3: expected `=`, found `1` (missing `=`)",
            "2:7: expected `;`, found `§` (skipped `§`)",
            "3:6: expected `;`, found end of input (missing `;`)",
        ]
    );
    let tree = r#"file
  setting
    NAME "a"
    MISSING `=`
    value
      N "1"
    ";"
  setting
    NAME "b"
    "="
    value
      N "2"
    ERROR
      "§"
    ";"
  setting
    NAME "c"
    "="
    value
      N "3"
    MISSING `;`
"#;
    assert_eq!((ran.status, &*ran.out), (1, tree));
}

#[test]
fn the_tree_can_be_an_s_expression() {
    let ran = parse(SETTINGS, "a 1 §;", "--recover --show sexpr --rule setting");
    assert_eq!((ran.status, ran.out.trim_end()), (1, r#"(setting "a" (MISSING `=`) (value "1") (ERROR "§") ";")"#));
}

#[test]
fn a_sentence_has_the_same_tree_as_without_the_flag() {
    for engine in ["descent", "ll", "lr", "glr"] {
        let grammar = format!("#![engine({engine})] {SETTINGS}");
        for input in ["", "a = 1;", "# first\r\na = [1, [], [2]]; # last"] {
            for show in ["--show tree", "--show sexpr"] {
                let recovered = parse(&grammar, input, &format!("{show} --recover"));
                assert_eq!(recovered.status, 0, "{}", recovered.err);
                assert_eq!(recovered, parse(&grammar, input, show), "{engine} {input:?}");
            }
        }
    }
}

#[test]
fn an_ambiguous_or_too_deep_input_still_fails() {
    for (grammar, input, message) in [
        (r#"#![engine(glr)] e = e "+" e | "n";"#, "n+n+n", "is ambiguous"),
        (r#"#![max_depth(2)] e = "(" e ")" | "n";"#, "((n))", "nested too deeply"),
    ] {
        let recovered = parse(grammar, input, "--recover");
        recovered.fails(1, message);
        assert!(recovered.out.starts_with("e\n"), "{}", recovered.out);
    }
}

#[test]
fn options_that_it_has_no_use_for_are_wrong_calls() {
    for option in ["--method lalr", "--limit 3", "--steps 100"] {
        parse(SETTINGS, "", &format!("--recover {option}")).fails(2, "'--recover' cannot be used with");
    }
    for show in ["tokens", "trace", "left-parse", "right-parse", "output", "count", "all"] {
        parse(SETTINGS, "", &format!("--recover --show {show}")).fails(2, &format!("or `sexpr`, not `{show}`"));
    }
}

#[test]
fn a_byte_order_mark_is_treated_as_without_the_flag() {
    for input in ["a = 1;", "a 1;"] {
        let marked = format!("\u{feff}{input}");
        let utf16: Vec<_> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for saved in [utf16, marked.into()] {
            let (recovered, plain) = (parse(SETTINGS, &saved, "--recover"), parse(SETTINGS, &saved, ""));
            assert_eq!(recovered.out, parse(SETTINGS, input, "--recover").out);
            assert_eq!((recovered.status, recovered.err.replace(" (missing `=`)", "")), (plain.status, plain.err));
        }
    }
    let keeps = r#"#![keep_bom] s = "\u{feff}"? "a";"#;
    for options in ["--show sexpr", "--show sexpr --recover"] {
        assert_eq!(parse(keeps, "\u{feff}a", options).ok(), r#"(s "\u{feff}" "a")"#);
    }
}

#[test]
fn the_example_in_the_docs_is_what_the_tool_prints() {
    let command = "$ echo 'id + * (id id)' | grammar parse tests/textbook/expression.grammar - --recover --show sexpr";
    let ran =
        parse(include_str!("../../../tests/textbook/expression.grammar"), "id + * (id id)\n", "--recover --show sexpr");
    let path = &ran.err[..ran.err.find(":1:").unwrap()];
    let example = format!("{command}\n{}{}```", ran.err.replace(path, "<stdin>"), ran.out);
    assert!(include_str!("../../../docs/tool.md").contains(&example), "{example}");
}
