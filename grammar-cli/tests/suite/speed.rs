//! `grammar check` names each threshold that keeps a part of a parser on tables.

use crate::tool::on;

/// Checks that each grammar's report has the text beside it.
#[track_caller]
fn check(cases: &[(&str, &str)]) {
    for (grammar, text) in cases {
        let report = on("check", grammar, "");
        assert!(report.ok().contains(text), "{grammar}\n{}", report.out);
    }
}

/// So many alternatives, each a keyword and then `rest`.
fn alternatives(count: usize, rest: &str) -> String {
    (0..count).map(|number| format!("| \"k{number}\" {rest}")).collect()
}

/// Only the innermost token tells which rule all the others belong to.
const NESTED: &str = r#"pub s = a | b; a = "(" a ")" | "x"; b = "(" b "]" | "y";"#;

/// A choice among so many rules, each of 45 keywords.
fn many_rules(count: usize) -> String {
    let rules = (0..count).map(|number| format!(r#"; r{number} = "x" {}"#, alternatives(45, "")));
    let choices = Vec::from_iter((0..count).map(|number| format!(r#""r{number}" r{number}"#)));
    choices.join(" | ") + &rules.collect::<String>()
}

#[test]
fn it_says_why_a_parser_is_not_code() {
    let lr = |count, rest| format!(r#"#![engine(lr)] pub s = "x" {};"#, alternatives(count, rest));
    check(&[
        (
            r#"pub s = "x" | "(" s ")";"#,
            "parser: code\nlexer: code, fused at 3 of the 3 places that take a token\ntrees: code",
        ),
        (&lr(200, "s"), "parser: code, of 603 steps (2500 is the most)"),
        (&lr(1400, ""), "parser: tables, because its code would have 280"),
        (&lr(800, "s"), "parser: tables, because it has more than 1500 states"),
        (NESTED, "parser: code, of 24 steps (96 is the most), and 1 part on tables\n"),
        (&format!("#![contextual] {NESTED}"), "open which rule it is in, and with its lexer it cannot be partly code"),
        (&format!("#![engine(lr)] pub s = {};", many_rules(30)), "(2500 is the most), and 5 parts on tables"),
        (r#"#![engine(glr)] pub s = s "+" s | "x";"#, "; it looks ahead on tables at a conflict"),
        (r#"#![engine(glr)] pub s = e s "+" | "x"; e = ;"#, "because it leaves too long open which rule it is in\n"),
        (
            r#"#![engine(glr)] layout { newline ";"; } skip "\n"; pub s = e ";"; e = e "+" e | "x";"#,
            "; tables for an input that meets a conflict",
        ),
        (r#"#![engine(ll)] pub s = "x";"#, "because that is what `ll` is\nlexer: code\ntrees: tables"),
        (r#"token N = "n"; token T = n:N if { true }; pub s = N | T "x";"#, "because Rust code decides a token"),
    ]);
}

#[test]
fn it_says_why_a_lexer_is_not_code() {
    let modes: String = (0..32)
        .map(|mode| format!(r#"#[push(m{mode})] skip "<{mode}"; mode m{mode} {{ #[pop] skip ">"; }}"#))
        .collect();
    check(&[
        (&format!(r#"pub s = "x" | "(" s ")" {};"#, alternatives(100, "s")), "fused at 3 of the 103 places"),
        (r#"#![contextual] pub s = "a" x ">" ">" | "b" x ">>"; x = "c" "d"*;"#, "lexer: code"),
        (
            r#"#![contextual] pub s = "a" x ">>" | "b" x ";"; x = "c" #[greedy] ">"*;"#,
            "only the whole stack tells whether `>>` can stand, which would win over `>`",
        ),
        (r#"#![contextual] skip " "; pub s = "a" r"[ a-z]+";"#, "which would win over"),
        (
            r#"layout { newline ";"; when_stuck; } skip "\n"; pub s = ("a" ";")*;"#,
            "`when_stuck` or a contextual `newline`",
        ),
        (r#"#[push(m)] skip "<"; mode m { #[pop] skip ">"; } pub s = "a" @end;"#, "it has modes as well as"),
        (r#"#![engine(glr)] pub s = e @end; e = e e | "x";"#, "need a parser that is code, with no conflict"),
        (
            r#"#![engine(ll)] pub s = (a | b) @end; a = c "x" "y"; b = d "x" "z"; c = ; d = ;"#,
            "looks more than one ahead",
        ),
        (&format!(r#"{modes} pub s = "a";"#), "it has more than 32 modes"),
    ]);
}

#[test]
fn it_says_how_a_stream_finds_its_sentences() {
    check(&[
        (r#"pub s = r"'[^']*'" "\n";"#, "streams: by line feeds"),
        (r#"pub s = r"[a-z][^;]*" "\n";"#, "streams: by a pass of code"),
        (r#"pub line = "a" "\n"; pub file = line*;"#, "streams: `line` by line feeds, `file` by a pass of code"),
        (r#"#![engine(ll)] pub s = "x";"#, "streams: by a pass on tables"),
    ]);
}
