//! The rules that a syntax error names, against a grammar in which each rule can also be a token of its own.

use crate::support;
use crate::support::driver::Driver;
use crate::support::random::{self, EBNF};
use grammar_core::cfg::Sets;

#[test]
fn a_message_names_the_rules_that_could_start_in_place_of_their_first_tokens() {
    let mut named = 0;
    for case in random::grammars(EBNF).take(150) {
        let (plain, cfg, sets) = (case.text.replace("#[greedy] ", ""), &case.cfg, Sets::new(&case.cfg));
        let rules: Vec<_> = (1..3).filter(|rule| plain.contains(&format!("\nr{rule} ="))).collect();
        let (mut displayed, mut marked) = (plain.clone(), plain.clone());
        for rule in &rules {
            displayed = displayed.replace(&format!("\nr{rule} ="), &format!("\n#[display(\"<{rule}>\")] r{rule} ="));
            marked += &format!("r{rule} |= \"{rule}\";");
        }
        let [plain, displayed, marked] = [&plain, &displayed, &marked].map(|text| Driver::new(text));
        for tokens in random::inputs(cfg, case.seed, 12) {
            let text = support::text_of(cfg, &tokens) + " ?";
            let (error, context) = (displayed.error(&text), format!("{text:?} in\n{}", case.text));
            assert_eq!(error.expected(), plain.error(&text).expected(), "{context}");
            let (message, at) = (error.to_string(), error.span().start);
            let shown = message.split(", found").next().unwrap();
            let can_start = |rule: &&u8| marked.error(&format!("{}{rule} ?", &text[..at])).span().start > at;
            let is_named = |rule: &&u8| shown.contains(&format!("<{rule}>"));
            assert!(rules.iter().filter(is_named).all(|rule| can_start(&rule)), "{message} for {context}");
            for token in error.expected() {
                let first = |rule: &u8| sets.first[support::rule(cfg, &format!("r{rule}"))].iter();
                let starts = |rule: &u8| first(rule).any(|it| cfg.tokens[it].display == *token);
                let is_left_out = !shown.contains(token);
                assert_eq!(is_left_out, rules.iter().filter(can_start).any(starts), "{message} for {context}");
                assert_eq!(is_left_out, rules.iter().filter(is_named).any(starts), "{message} for {context}");
            }
            named += rules.iter().filter(is_named).count();
        }
    }
    assert!(named > 100, "{named}");
}
