//! `grammar import` on Yacc files as they really are. The state counts are those of Bison 3.8.

use grammar_cli::import::{Imported, Mistake, import};
use grammar_core::lr::{self, Method};

/// Imports `yacc`, checks that the result has no mistake, and gives it with its number of LR(0) states.
fn checked(yacc: &str) -> (Imported, usize) {
    let imported = import(yacc).unwrap();
    let cfg = grammar_core::lower_text(&imported.text).unwrap_or_else(|e| panic!("{}\n{}", e[0], imported.text)).cfg;
    assert!(grammar_core::lexer::build(&cfg).is_ok(), "{}", imported.text);
    let states = lr::build(&cfg, Method::Lalr).unwrap().states.len();
    (imported, states)
}

#[test]
fn a_file_with_everything() {
    let (imported, states) = checked(include_str!("yacc/everything.y"));
    assert_eq!(imported.text, include_str!("yacc/everything.grammar"));
    assert_eq!(states, 38);
}

#[test]
fn names_that_would_clash_are_changed() {
    let (imported, states) = checked(include_str!("yacc/awkward_names.y"));
    assert_eq!(imported.text, include_str!("yacc/awkward_names.grammar"));
    assert_eq!(states, 52);
}

#[test]
fn tokens_may_have_the_names_of_precedence_lines() {
    let (imported, states) = checked("%left left right level nonassoc\n%%\ne: e left e | e right e | 'x';");
    assert!(imported.text.contains("left r#left r#right r#level r#nonassoc;"), "{}", imported.text);
    assert_eq!((states, imported.remarks.len()), (8, 0));
}

#[test]
fn what_is_lost_is_said() {
    for (yacc, remark) in [
        ("%% s: 'a' | t; t: t 'b';", "`t` derives no sentence"),
        ("%nterm t %% s: 'a' | t;", "`t` derives no sentence"),
        ("%% s: s '+' s | 'n';", "1 shift/reduce and 0 reduce/reduce"),
        ("%% s: s | 'n';", "only `engine(glr)` allows"),
        ("%glr-parser %% s: 'a' %dprec 1 | 'a' %dprec 2;", "`%dprec` is dropped"),
        ("%token END 0 %% s: 'a' END;", "`END` is the end of the input"),
        ("%left '+' %token X %% s: 'a' '+' %prec X;", "has no precedence in Yacc"),
        ("%no-default-prec %left '+' %% s: 'a' '+';", "has no precedence in Yacc"),
        ("%left error %% s: 'a' error;", "the precedence of `error`"),
        ("%lemon x %% s: 'a';", "`%lemon` is not known"),
    ] {
        let (Imported { text, remarks }, _) = checked(yacc);
        assert!(remarks.len() == 1 && remarks[0].contains(remark) && text.contains(remark), "{yacc}: {remarks:?}");
    }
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
        ("%%\ns: s 'a';", 2, "the start symbol `s` derives no sentence"),
    ] {
        assert_eq!(import(yacc).unwrap_err(), Mistake { line, message: message.to_owned() }, "{yacc}");
    }
}

#[test]
fn a_damaged_file_is_refused_or_gives_a_sound_grammar() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut accepted = 0;
    for sample in [include_str!("yacc/everything.y"), include_str!("yacc/awkward_names.y")].repeat(300) {
        let mut chars: Vec<char> = sample.chars().collect();
        for _ in 0..rng.usize(1..=3) {
            let [from, to] = [(); 2].map(|()| rng.usize(..chars.len() - 12));
            let copy = chars[from..from + rng.usize(..12)].to_vec();
            chars.splice(to..to + rng.usize(..12), copy);
        }
        let yacc = String::from_iter(chars);
        if let Ok(Imported { text, .. }) = import(&yacc) {
            assert!(grammar_core::lower_text(&text).is_ok(), "{yacc}\n{text}");
            accepted += 1;
        }
    }
    assert!(accepted > 50, "{accepted}");
}
