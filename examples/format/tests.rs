use super::*;
use fastrand::Rng;
use grammar::script::Kind;
use grammar_runtime::ErrorKind;

const FORMATTED: &str = r#"// Euclid's algorithm.
fn gcd(a, b) {
    while b != 0 {
        // until it divides
        let rest = a % b;
        a = b;

        b = rest; /* always smaller */
    }
    return a;
}

/* twelve */
if gcd(12, 18) == 6 {
    print("right");
} else if !(1 < 2) {} else {
    // This cannot happen.
}
"#;

/// The comments of `text`, and its tokens but for the commas, since a last one goes.
fn contents(text: &str) -> [Vec<String>; 2] {
    let tree = script::tree_file(text);
    let leaves = tree.leaves().filter(|leaf| leaf.kind() != Kind::Skipped_ && leaf.text() != ",");
    [true, false].map(|is_comment| {
        leaves.clone().filter(|it| it.is_skipped() == is_comment).map(|it| it.text().into()).collect()
    })
}

#[test]
fn the_sample_has_one_form_with_any_line_break() {
    for line_break in ["\n", "\r\n", "\r"] {
        assert_eq!(format(&SAMPLE.replace('\n', line_break)).unwrap(), FORMATTED);
    }
    assert_eq!(format(" \n").unwrap(), "");
}

#[test]
fn wherever_comments_stand_all_stay_and_a_second_run_changes_nothing() {
    let [_, tokens] = contents(&format!("{SAMPLE} let a; return; f(- -1);").replace("a,b,", "a").replace("12,", "12+"));
    for seed in 0..500 {
        let (mut rng, mut text) = (Rng::with_seed(seed), String::new());
        for token in tokens.iter().map(String::as_str).chain([""]) {
            for _ in 0..rng.usize(1..=3) {
                let (line, block) = (format!("// {} \n", text.len()), format!("/* {}\n\n */", text.len()));
                text += rng.choice([" ", " ", " ", " ", "\t", "\n", "\r\n\r\n", &line, &block]).unwrap();
            }
            text += token;
        }
        let once = format(&text).unwrap();
        assert_eq!(contents(&once), contents(&text), "{text}");
        assert_eq!(format(&once).unwrap(), once, "{text}");
    }
}

#[test]
fn a_text_with_errors_is_refused() {
    assert_eq!(support::messages(format("let a = ;")), ["1:9: expected an expression, found `;` (missing a name)"]);
    assert_eq!(format(&format!("let a = {}1;", "-".repeat(100_000))).unwrap_err()[0].kind(), ErrorKind::TooDeep);
}
