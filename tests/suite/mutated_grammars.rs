//! Mangled grammars give errors, never a panic or a hang.

use crate::support;
use fastrand::Rng;
use grammar_core::cfg::Diagnostic;
use grammar_core::notation;

/// Between them they use all of the notation. Words are separated by spaces, which is where they are cut.
const GRAMMARS: [&str; 6] = [
    r#"pub mod calc ; skip r"\s+" ; token N = r"[0-9]+" ; precedence { left "+" "-" ; right NEG ; nonassoc "<" ; }
    pub e -> f64 = a : e "+" b : e => { a + b } | e "<" e => { 0.0 } | #[prec(NEG)] "-" a : e => { -a } | "(" e ")"
    | n : N => { n.parse()? } ;"#,
    r#"#![class(ll(1))] #![max_depth(9)] mod m < 'a , B : Copy > ; use a::b ; context c : &mut B ; error E ;
    #[also("get")] token ID = r"[a-z]+" ; pub s = "if" ID "then" s #[greedy] [ "else" s ] | "{" { s ";" } "}"
    | n : ID @{f(n)} list < ID > p : @span | @error "." ; list < X > -> Vec < X > = "[" xs : X ** "," "]" ;"#,
    r#"#![engine(descent)] #![ignore_case] #[until("*/",nested)] skip "/*" ; #[push(q)] token OPEN = "'" ;
    mode q { #[pop] token CLOSE = "'" ; #[priority(1)] #[not_before(r"[.]")] token TEXT = r"[a-z]+?" ; }
    <a-b> ::= | a : t op : ( "+" | '-' ) b : <a-b> => [ a b op ] | a : t => [ a "x" ] ;
    #[inline] t = OPEN x : TEXT * CLOSE => [ x ] | x : @text "z"i => [ x ] ;"#,
    r#"#![engine(lr)] #![class(lalr(1))] extern Tok < 'input > { "+" = Tok::Plus ; "," = Tok::Comma ;
    N -> i64 = Tok::N(n) => { n } ; } pub all -> Vec < i64 > = #[trailing] sum ++ "," ;
    pub sum -> i64 = mut a : sum "+" b : N => { a } | N ;"#,
    r#"#![class(operator_precedence)] #![engine(glr)] s = s "+" t | t ; t = "(" s ")" | "a" + | "b" "c" ? ;"#,
    r#"#![syntax] token N = r"[0-9]+" ; #[display("a line")] pub s = "a" l : e ++ N [ "," r : ( N e ) ] => A | e
    | #[cfg(any(a,not(b)))] "b" pair < e , "+" > => B ; e = N | ( _ , x ) : p "!" => [ x ] ; #[cfg(a)] include "x" ;
    s |= "c" @error => C ; pair < X , Y > = X Y X ; p -> (&str,&str) = "(" N N ;"#,
];

/// The text with a few words dropped, doubled, swapped or taken from elsewhere. Brackets mostly stay paired.
fn mutated(text: &str, rng: &mut Rng) -> String {
    let donor: Vec<&str> = GRAMMARS[rng.usize(..GRAMMARS.len())].split_whitespace().collect();
    let mut words: Vec<&str> = text.split_whitespace().collect();
    let is_bracket = |word: &str| ["(", ")", "[", "]", "{", "}"].contains(&word);
    for _ in 0..rng.usize(1..=3) {
        let (at, other, gift) = (rng.usize(..words.len()), rng.usize(..words.len()), donor[rng.usize(..donor.len())]);
        if [words[at], words[other], gift].into_iter().any(is_bracket) && rng.usize(..10) > 0 {
            continue;
        }
        match rng.usize(..6) {
            0 => _ = words.remove(at),
            1 => words.insert(at, words[other]),
            2 => words.insert(at, gift),
            3 => words[at] = words[other],
            4 => words[at] = gift,
            _ => words.swap(at, other),
        }
    }
    words.join(" ")
}

/// Whether `text` builds. It must, unless an error says why not.
fn builds(text: &str) -> bool {
    let (grammar, mut diagnostics) = notation::parse_text(text);
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
        let outcome = grammar_core::compile(&grammar);
        (outcome.compiled.map(|compiled| compiled.tables()).is_some(), outcome.diagnostics)
    }));
    let (is_built, later) = outcome.unwrap_or_else(|_| panic!("a panic on\n{text}"));
    diagnostics.extend(later);
    assert!(is_built || diagnostics.iter().any(Diagnostic::is_error), "no parser and no error for\n{text}");
    is_built
}

#[test]
fn the_originals_build() {
    for text in &GRAMMARS[..4] {
        assert!(builds(text), "{text}");
    }
}

#[test]
fn mutations_of_the_whole_notation_never_panic() {
    let mut rng = Rng::with_seed(1);
    let built = (0..1500).filter(|round| builds(&mutated(GRAMMARS[round % GRAMMARS.len()], &mut rng))).count();
    assert!((50..1400).contains(&built), "{built}");
}

#[test]
fn mutations_of_textbook_grammars_never_panic() {
    let mut rng = Rng::with_seed(2);
    let texts = support::textbook::all().into_iter().map(|example| {
        let lines = example.text.lines().filter(|line| !line.starts_with("//"));
        lines.collect::<Vec<_>>().join(" ").replace(';', " ;")
    });
    let built: usize = texts.map(|text| (0..5).filter(|_| builds(&mutated(&text, &mut rng))).count()).sum();
    assert!((5..150).contains(&built), "{built}");
}

/// The checks that go on after a mistake find nothing that the grammar would not have without it.
#[test]
fn one_misspelt_name_is_one_error() {
    let errors = |text: &str| {
        let diagnostics = grammar_core::compile(&notation::parse_text(text).0).diagnostics;
        diagnostics.into_iter().filter(Diagnostic::is_error).map(|error| error.message).collect::<Vec<_>>()
    };
    let cases = support::random::grammars(support::random::MIXED).take(200);
    let mut checked = 0;
    for case in cases.filter(|case| grammar_core::choose_engine(&notation::parse_text(&case.text).0).is_ok()) {
        let Some(last_use) = case.text.rfind(" \"a\"") else { continue };
        let text = format!("{} misspelt{}", &case.text[..last_use], &case.text[last_use..]);
        if case.text[..last_use].contains('=') && !case.text[..last_use].ends_with(['*', '+', ']']) {
            assert_eq!(errors(&text), ["there is no rule or token `misspelt`"], "{text}");
            checked += 1;
        }
    }
    assert!(checked > 10, "{checked}");
}
