//! `grammar import` on Yacc files as they really are. The state counts and the parses are those of Bison 3.8.

use crate::tool;
use grammar_cli::import::{Imported, Mistake, import};
use grammar_core::lr::{self, Method};

/// Imports `yacc`, checks that the result builds, and gives it with its number of LR(0) states.
fn checked(yacc: &str) -> (Imported, usize) {
    let imported = import(yacc).unwrap();
    let cfg = grammar_core::lower_text(&imported.text).unwrap_or_else(|e| panic!("{}\n{}", e[0], imported.text)).cfg;
    let check = tool::on("check", &imported.text, "");
    assert_eq!(check.status, 0, "{}{}", check.err, imported.text);
    let states = lr::build(&cfg, Method::Lalr).unwrap().states.len();
    (imported, states)
}

/// The tree that the import of `yacc` gives `input`, without quotes, or `error`.
fn tree(yacc: &str, input: &str) -> String {
    let parse = tool::parse(&checked(yacc).0.text, input, "--show sexpr");
    if parse.status == 0 { parse.ok().replace(['`', '"'], "") } else { "error".to_owned() }
}

#[test]
fn a_file_with_everything() {
    let (imported, states) = checked(include_str!("../yacc/everything.y"));
    assert_eq!(imported.text, include_str!("../yacc/everything.grammar"));
    assert_eq!(states, 38);
}

#[test]
fn names_that_would_clash_are_changed() {
    let (imported, states) = checked(include_str!("../yacc/awkward_names.y"));
    assert_eq!(imported.text, include_str!("../yacc/awkward_names.grammar"));
    assert_eq!(states, 52);
}

#[test]
fn tokens_may_have_the_names_of_precedence_lines() {
    let (imported, states) = checked("%left left right level nonassoc\n%%\ne: e left e | e right e | 'x';");
    assert!(imported.text.contains("left r#left r#right r#level r#nonassoc;"), "{}", imported.text);
    assert_eq!((states, imported.remarks.len()), (8, 0));
}

#[test]
fn each_default_is_written_out_and_marked() {
    let (imported, _) = checked(include_str!("../yacc/defaults.y"));
    assert_eq!(imported.text, include_str!("../yacc/defaults.grammar"));
}

#[test]
fn a_shift_wins_and_then_the_earliest_alternative() {
    assert_eq!(tree("%% s: s '-' s | 'n';", "n-n-n"), "(s (s n) - (s (s n) - (s n)))");
    assert_eq!(tree("%% s: b | a; a: 'x'; b: 'x';", "x"), "(s (a x))");
    // The order is that of the file, though a rule is in pieces, or an action stands for one.
    assert_eq!(tree("%% s: a | b; a: 'y'; b: 'x'; a: 'x';", "x"), "(s (b x))");
    assert_eq!(tree("%% s: a 'x'; a: {} 'x' | ;", "xx"), "(s (a (a_action) x) x)");
    assert_eq!(tree("%% s: a 'x'; a: {} 'x' | ;", "x"), "error");
    assert_eq!(tree("%% s: a 'x'; a: | {} 'x';", "x"), "(s (a) x)");
    assert_eq!(tree("%% s: a error | b error | 'x'; a: 'x'; b: 'x';", "x"), "(s x)");
    assert_eq!(tree("%% s: s | 'n';", "n"), "(s n)");
}

#[test]
fn an_alternative_may_have_no_precedence() {
    for yacc in ["%left '-' %% s: s '-' s %prec X | 'n';", "%no-default-prec %left '-' %% s: s '-' s | 'n';"] {
        assert_eq!(tree(yacc, "n-n-n"), "(s (s n) - (s (s n) - (s n)))");
    }
}

#[test]
fn states_are_merged_where_bison_merges_them() {
    let between_reductions = "%% s: '1' a 'p' | '1' b 'q' | '2' a 'q' | '2' b 'p'; a: 'x'; b: 'x';";
    let by_precedence = "%left 'a' %% s: 'a' t 'a' | 'b' t 'b'; t: 'a' | 'a' 'a';";
    for (yacc, input) in [(between_reductions, "1xq"), (by_precedence, "baab")] {
        for (lr_type, is_accepted) in [("lalr", false), ("ielr", true), ("{canonical-lr}", true), ("\"lalr\"", false)] {
            assert_eq!(tree(&format!("%define lr.type {lr_type} {yacc}"), input) != "error", is_accepted, "{yacc}");
        }
        assert_eq!(tree(yacc, input), "error");
    }
    assert!(!checked("%% s: s '-' s | 'n';").0.text.contains("lalr"));
}

#[test]
fn dprec_is_a_preference() {
    let yacc = "%glr-parser %% s: a %dprec 1 | b %dprec 0x2; a: 'x'; b: 'x';";
    assert!(checked(yacc).0.text.contains("#[prefer(2)] b"));
    assert_eq!(tree(yacc, "x"), "(s (b x))");
    assert_eq!(tree(&yacc.replace("%glr-parser", ""), "x"), "(s (a x))");
}

#[test]
fn the_token_numbered_0_is_the_end() {
    let lines = "line: 'x' eol; eol: ';' | END;";
    for head in ["%token END 0 %% s: | s line;", "%token END 0x0 \"eof\" %% s: lines \"eof\"; lines: | lines line;"] {
        let yacc = format!("{head} {lines}");
        assert_eq!(checked(&yacc).0.remarks, [""; 0]);
        assert_eq!(
            ["", "x;", "x;x", "xx", "xEND"].map(|it| tree(&yacc, it) != "error"),
            [true, true, true, false, false]
        );
    }
    // To take it is a shift like any other, and to reduce before it is to reduce before the end.
    assert!(tree("%% s: a | b; a: 'x'; b: 'x' YYEOF;", "x").starts_with("(s (b x"));
    assert!(tree("%% s: b | a YYEOF; a: 'x'; b: 'x';", "x").starts_with("(s (a x)"));
    assert_ne!(tree("%% s: 'x' YYEOF YYEOF;", "x"), "error");
}

#[test]
fn escapes_are_bytes() {
    let yacc = r#"%% s: "\303\251" "\xe2\x86\x92" '\344' "\u00fc" "ñ\101";"#;
    assert!(checked(yacc).0.text.contains(r#"= "é" "→" "ä" "ü" "ñA";"#));
    // Bison tells strings apart by how they are written.
    assert!(checked(r#"%% s: "é" "\303\251" '\351';"#).0.text.contains(r#"= "é" "é_2" "é_3";"#));
}

#[test]
fn a_file_need_not_be_utf_8() {
    let file = tool::save("latin1.y", b"/* Andr\xe9 */\r\n%%\r\ns: '\xe9' \"\xc3\xbc\" { puts(\"\xff\"); };");
    assert!(tool::run(&["import", &file]).ok().ends_with("pub s = \"é\" \"ü\";"));
}

#[test]
fn white_space_is_skipped_unless_a_rule_has_it() {
    assert!(checked(r"%token '\t' '\r' %% s: ' ' '\n';").0.text.contains(r#"skip r"[\t\r]+";"#));
}

#[test]
fn a_file_of_grmtools() {
    let (imported, _) = checked(include_str!("../yacc/typed.grmtools"));
    assert_eq!(imported.text, include_str!("../yacc/typed.grammar"));
    assert_eq!(tree("%%\ns->u8: 'INT' { 1 };", "INT"), "(s INT)");
    // With no types, only the quotes tell. `error` is a name like any other.
    assert_eq!(tree("%start s\n%%\ns: 'INT' error; error: \"INT\";", "INT INT"), "(s INT (error INT))");
}

#[test]
fn top_down_engines_follow_the_defaults() {
    let (mut rng, mut compared) = (fastrand::Rng::with_seed(2), 0);
    for _ in 0..120 {
        let mut alternative = || {
            let symbols = (0..rng.usize(..4)).map(|_| ["'a'", "'b'", "'a'", "s", "t", "u"][rng.usize(..6)]);
            symbols.collect::<Vec<_>>().join(" ")
        };
        let [a, b, c, d, e] = [(); 5].map(|()| alternative());
        let Ok(Imported { text, .. }) = import(&format!("%% s: 'a' | {a}; t: {b} | {c}; u: {d} | {e};")) else {
            continue;
        };
        if !text.contains("#[yields") || tool::on("check", &text, "--engine descent").status != 0 {
            continue;
        }
        let rewritten = tool::on("rewrite", &text, "");
        assert_eq!(tool::on("check", rewritten.ok(), "").status, 0, "{text}{}", rewritten.out);
        for number in 1..16u32 {
            let input = format!("{number:b}")[1..].replace('0', "a").replace('1', "b");
            let own = tool::parse(&text, &input, "--show right-parse");
            assert_eq!(tool::parse(&text, &input, "--show right-parse --method descent"), own, "{input} in {text}");
        }
        compared += 1;
    }
    assert!(compared > 10, "{compared}");
}

#[test]
fn what_is_lost_is_said() {
    for (yacc, remark) in [
        ("%% s: 'a' | t; t: t 'b';", "`t` derives no sentence"),
        ("%nterm t %% s: 'a' | t;", "`t` derives no sentence"),
        ("%% s: s | 'n';", "only `engine(glr)` allows"),
        ("%glr-parser %% s: s | 'n';", "endlessly many trees"),
        ("%% s: 'n'; t: t | 'n';", "`t` is never used, so it is dropped"),
        ("%left 'b' %% s: e s 'a' | 'b'; e: %prec 'b';", "would complete `e` for ever"),
        ("%% s: 'a' %dprec 1 | 'a' %dprec 2;", "`%dprec` is dropped"),
        ("%glr-parser %% s: 'a' %merge <f> | 'a' %merge <f>;", "`%merge` is dropped"),
        ("%glr-parser %%\ns: %?{ is_new } 'a' | 'b';", "the predicate `%?{ … }` of `s` on line 2"),
        ("%glr-parser %% s: 'a' %? { is_new };", "the predicate"),
        ("%token END 0 %% s: 'a' END t; t: END | 'b';", "`@end` is taken once at most"),
        ("%token END 0 %left END %% s: 'a' END;", "the precedence of `END`"),
        ("%left error %% s: 'a' error;", "the precedence of `error`"),
        ("%start s %% s: 'INT';", "read as a file of grmtools, since Bison refuses line 1"),
        ("%lemon x %% s: 'a';", "`%lemon` is not known"),
    ] {
        let (Imported { text, remarks }, _) = checked(yacc);
        assert!(remarks.len() == 1 && remarks[0].contains(remark) && text.contains(remark), "{yacc}: {remarks:?}");
    }
}

#[test]
fn a_loop_that_only_merging_closes_leaves_all_conflicts_open() {
    let yacc = "%nonassoc 'b' %nonassoc 'a' %start s %%
        t: t 'b' t | 'a' u | YYEOF YYEOF | s;
        u: t 'b' | YYEOF 'a' 'b' | 'a' 'b' u | s t 'b';
        s: YYEOF 'b' t | s s YYEOF %prec 'a' | t %prec 'a' | 'a' | u;";
    let Imported { text, .. } = checked(yacc).0;
    assert!(text.contains("so all conflicts are left") && !text.contains("precedence {"), "{text}");
}

#[test]
fn a_limit_is_said() {
    let tokens: String = (0..=grammar_core::lower::MAX_TOKENS).map(|number| format!(" T{number}")).collect();
    let remarks = import(&format!("%token {tokens} %% s: T0;")).unwrap().remarks;
    assert!(remarks[0].starts_with("this will not build"), "{remarks:?}");
}

#[test]
fn mistakes_name_their_line() {
    for (yacc, line, message) in [
        ("", 1, "expected a declaration, or `%%` before the rules, found the end of the grammar"),
        ("%%\n", 2, "expected a rule, found the end of the grammar"),
        ("%%\ns: t;", 2, "`t` is used, but is no token and has no rules"),
        ("%token T\n%%\ns: T;\nT: 'a';", 4, "`T` is both a token and a nonterminal"),
        ("%%\ns: 'a' { f(\"}\");\n\n", 2, "this `{` has no `}`"),
        ("%{\nint x;", 1, "this `%{` has no `%}`"),
        ("%%\ns: 'ab';", 2, "'ab' is not one character"),
        ("%left 'a'\n%right 'a'\n%% s: 'a';", 2, "'a' is given a precedence twice"),
        ("%%\ns: 'a' %dprec;", 2, "expected a number, found `;`"),
        ("%%\ns: %? 'a';", 2, "expected a rule, found `%?`"),
        ("%%\ns -> u8 'a';", 2, "this `->` has no `:` after its type"),
        ("%%\ns -> u8:\n'A' { \"} };", 3, "this `{` has no `}`"),
        ("%%\ns: s 'a';", 2, "the start symbol `s` derives no sentence"),
    ] {
        assert_eq!(import(yacc).unwrap_err(), Mistake { line, message: message.to_owned() }, "{yacc}");
    }
}

#[test]
fn a_damaged_file_is_refused_or_gives_a_sound_grammar() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut accepted = 0;
    let samples = [
        include_str!("../yacc/everything.y"),
        include_str!("../yacc/awkward_names.y"),
        include_str!("../yacc/defaults.y"),
        include_str!("../yacc/typed.grmtools"),
    ];
    for sample in samples.repeat(200) {
        let mut chars: Vec<char> = sample.chars().collect();
        for _ in 0..rng.usize(1..=3) {
            let [from, to] = [(); 2].map(|()| rng.usize(..chars.len() - 12));
            let copy = chars[from..from + rng.usize(..12)].to_vec();
            chars.splice(to..to + rng.usize(..12), copy);
        }
        let yacc = String::from_iter(chars);
        if let Ok(Imported { text, .. }) = import(&yacc) {
            assert_eq!(tool::on("check", &text, "").status, 0, "{yacc}\n{text}");
            accepted += 1;
        }
    }
    assert!(accepted > 50, "{accepted}");
}
