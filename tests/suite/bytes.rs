//! Patterns over bytes, against `regex::bytes`.

use crate::token_sets::random;
use grammar_drivers::INVALID;
use grammar_drivers::lexer::{Lexer, Memo};
use regex::bytes::RegexBuilder;

#[test]
fn a_pattern_takes_its_longest_match() {
    let mut matches = 0;
    for seed in 0..400 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let pattern = random::of_byte_pattern(&random::regex(rng, 3), rng);
        let is_lazy = ["*?", "+?", "??", "}?"].iter().any(|lazy| pattern.contains(lazy));
        let cfg = grammar_core::lower_text(&format!("#![bytes] s = r\"{pattern}\";")).unwrap().cfg;
        let Some(lexer) = grammar_core::lexer::build(&cfg).ok().filter(|_| !is_lazy) else { continue };
        let whole = RegexBuilder::new(&format!("^(?:{pattern})$")).unicode(false).build().unwrap();
        let tables = grammar_core::lexer::tables::write(&lexer);
        let lexer = Lexer::new(&tables);
        for text in (0..40).map(|_| random::bytes(rng)).filter(|text| !text.is_empty()) {
            let (kind, end) = lexer.lex(lexer.tables.starts.get(0), &mut Memo::default(), &text, 0);
            let longest = (1..=text.len()).rfind(|&end| whole.is_match(&text[..end]));
            assert_eq!((kind != INVALID).then_some(end), longest, "{pattern} on {}", text.escape_ascii());
            matches += usize::from(longest.is_some());
        }
    }
    assert!(matches > 1000, "{matches}");
}
