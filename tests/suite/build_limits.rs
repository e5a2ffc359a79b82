//! The limits on a grammar's size, from both sides.

use crate::support;

/// The first error of the grammar that `text` gives for one size below a limit and for one above.
fn check(sizes: [usize; 2], expected: &str, text: impl Fn(usize) -> String) {
    let errors = sizes.map(|size| {
        let (grammar, mut diagnostics) = grammar_core::notation::parse_text(&text(size));
        diagnostics.extend(grammar_core::compile(&grammar).diagnostics);
        diagnostics.into_iter().find(|diagnostic| diagnostic.is_error()).map(|error| error.message)
    });
    assert_eq!(errors, [None, Some(expected.to_owned())]);
}

#[test]
fn nesting() {
    check([64, 65], "this is nested more than 64 deep", |n| format!("s = {}'a'{};", "(".repeat(n), ")".repeat(n)));
    let with_views = |n| format!("#![syntax] s = {}'a'{};", "x:('b' ".repeat(n), ")".repeat(n));
    check([64, 65], "this is nested more than 64 deep", with_views);
}

#[test]
fn tokens() {
    check([59_990, 60_001], "a grammar may have 60000 tokens", |n| {
        let arms: String = (0..n).map(|at| format!("K{at} = T::K{at};")).collect();
        format!("#![allow(unused)] #![engine(lr)] extern T {{ {arms} }} s = K0;")
    });
}

#[test]
fn copies_of_rules_with_parameters() {
    check([5000, 5001], "`pair` is given too many different arguments", |n| {
        let uses: String = (0..n).chain([0]).map(|at| format!(r#"pair<"t{}", "u{}"> "#, at / 71, at % 71)).collect();
        format!("#![engine(lr)] s = {uses}; pair<A, B> = A B;")
    });
}

#[test]
fn patterns() {
    let message = "this pattern needs too many states";
    check([10, 20], message, |n| format!(r#"s = r"[ab]*a[ab]{{{n}}}";"#));
    check([500, 2500], &format!("{message} to find its group"), |n| {
        format!(r#"#[until("]$1")] token T = r"((?:a?){{{n}}})b"; s = T;"#)
    });
}

#[test]
fn states_of_the_lexer() {
    check([2900, 3100], "the tokens together need too large a lexer", |n| {
        let literals: Vec<String> = (0..n).map(|at| format!(r#""{at:04}xxxxxxxxx""#)).collect();
        format!("#![engine(lr)] s = {};", literals.join("|"))
    });
}

#[test]
fn states_of_the_automaton() {
    let message = "the LR automaton of this grammar is too large";
    check([99_000, 101_000], message, |n| format!("#![engine(lr)] s = {};", "'a' ".repeat(n)));
}

#[test]
fn inlining() {
    let message = "inlining `a` here makes too many alternatives";
    check([10, 20], message, |n| format!("#![engine(lr)] s = {}; #[inline] a = 'x' | 'y';", "a ".repeat(n)));
}

#[test]
fn lookahead() {
    check([16, 17], "the lookahead must be from 1 to 16 tokens", |k| {
        let start = "'a' ".repeat(k - 1);
        format!("#![class(ll({k}))] s = a | b; a = {start} 'x'; b = {start} 'y';")
    });
}

#[test]
fn an_opener_may_list_hundreds_of_words() {
    let words: Vec<_> =
        ('a'..='z').flat_map(|first| ('a'..='z').map(move |second| format!("{first}{second}tag"))).collect();
    let driver =
        support::driver::Driver::new(&format!(r#"#[until("</$1>")] token T = r"<({})>"; s = T;"#, words.join("|")));
    assert!(driver.derive("<zqtag></zatag></zqtag>").is_ok());
}

/// Work by the cube of their number would be past the budget of steps.
#[test]
fn hundreds_of_operators_need_no_split() {
    let lines: String = (0..300).map(|at| format!("left \"o{at}\";")).collect();
    let alternatives: String = (0..300).map(|at| format!("| e \"o{at}\" e")).collect();
    let text = format!("#![engine(lr)] precedence {{ {lines} }} e = 'x' {alternatives};");
    let compiled = grammar_core::compile(&grammar_core::notation::parse_text(&text).0).compiled.unwrap();
    assert_eq!(compiled.choice.automaton.states.len(), 4 + 2 * 300);
}
