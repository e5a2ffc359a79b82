//! Completion in a language.

use crate::editor::{Editor, show};
use crate::language::INDENTED;
use crate::names::SCOPED;

#[track_caller]
fn check(grammar: &'static str, cases: &[(&str, &str)]) {
    let mut editor = Editor::for_language(grammar);
    let found: Vec<_> = cases.iter().map(|(text, _)| editor.open(text).completions()).collect();
    assert_eq!(cases.iter().map(|case| case.0).zip(found.iter().map(String::as_str)).collect::<Vec<_>>(), cases);
}

#[test]
fn only_the_keywords_that_can_stand_are_offered() {
    // After `c`, one state of LALR(1) has both `x` and `y`.
    let grammar = r#"skip " "; pub s = "a" t "x" | "b" t "y" "z"?; t = "c" "more"?;"#;
    check(grammar, &[("¦", "a b"), ("a c ¦", "more x"), ("b c m¦", "more y"), ("b c y ¦", "z"), ("a c x ¦", "")]);
    let forked = r#"#![engine(glr)] skip " "; pub s = a "x" "one" | b "x" "two"; a = "k"; b = "k";"#;
    check(forked, &[("k x ¦", "one two")]);
}

#[test]
fn names_are_offered_where_they_are_in_scope_and_can_stand() {
    check(
        SCOPED,
        &[
            ("let a; ¦", "fn let use"),
            ("let a; { let b; } fn f(p) { use ¦; let c; } let d;", "a f p c d"),
            ("let a; { let b; use a, ¦", "a b"),
            ("let letter; use let¦;", "letter"),
            ("let a; let ¦", ""),
            ("let a; use a ¦", ""),
            ("let a; // use ¦\n", ""),
        ],
    );
}

#[test]
fn an_earlier_error_does_not_end_completion() {
    check(SCOPED, &[("let a a a; ? use ¦", "a"), ("fn ( { l¦ }", "fn let use")]);
    let grammar = r#"skip " "; pub s = ("do" "it" ";" | @error ";")* "end";"#;
    check(grammar, &[("do do do ; ¦", "do end"), ("it ; do ¦", "it")]);
}

#[test]
fn an_earlier_error_does_not_change_the_words_before_the_cursor() {
    let grammar = r#"
        skip r"\s+";
        token NAME = r"[a-z]+";
        pub s = (NAME "=" NAME ++ "or" | "for" NAME "in" NAME "do" s "end" | "go" NAME)*;
    "#;
    check(grammar, &[("a = = b for i ¦ = c", "in"), ("a = = b\nfor i ¦", "in"), ("a = = b\nfor i in c ¦", "do")]);
}

#[test]
fn layout_decides_what_can_stand() {
    check(
        INDENTED,
        &[
            ("if a:\n  pass\n¦", "def else if pass return"),
            ("if a:\n  pass\n  ¦", "def if pass return"),
            ("if a:\n¦", ""),
            ("def f(a):\n  return (\n¦", "not f a"),
        ],
    );
    let stuck = r#"
        layout { newline ";"; after "return"; when_stuck; }
        skip r"\s+";
        pub s = ("go" ["on"] ";" | "return" ["on"] ";")*;
    "#;
    check(stuck, &[("go ¦", "on"), ("go\n¦", "go on return"), ("return\n¦", "go return")]);
}

#[test]
fn a_completion_replaces_all_that_was_typed_of_it() {
    let mut editor = Editor::for_language(
        r##"skip " "; token V = r"\$[a-z]+"; pub s = ("#end-if" | "+" #[defines] V | "-" #[refers] V)*;"##,
    );
    for (text, label, typed) in
        [("#end-¦", "#end-if", "1 #end-"), ("+$ab -$¦", "$ab", "1 $"), ("+$ab -$a¦", "$ab", "1 $a")]
    {
        let item = editor.open(text).ask("completion")[0].take();
        assert_eq!((item["label"].as_str(), &*show(editor.text(), &item["textEdit"]["range"])), (Some(label), typed));
    }
}
