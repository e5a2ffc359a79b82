//! Odd files and odd grammars.

use crate::tool::{run, save};

#[test]
fn a_byte_order_mark_counts_as_it_does_in_a_generated_parser() {
    for (option, marks, status) in [("", 0, 0), ("", 1, 0), ("", 2, 1), ("#![keep_bom]", 0, 0), ("#![keep_bom]", 1, 1)]
    {
        let grammar = save("bom.grammar", format!(r#"{option} pub s = "a";"#));
        let input = save("bom.txt", "\u{feff}".repeat(marks) + "a");
        assert_eq!(run(&["parse", &grammar, &input]).status, status, "{option} with {marks}");
    }
}

#[test]
fn a_character_from_elsewhere_is_named_with_what_to_write() {
    for (text, message, help) in [
        ("s = “a”;", "the character `“` (U+201C)", "plain double quotes: `\"a\"`"),
        ("s = 'if';", "single quotes hold only one character", "`\"if\"`"),
        ("S → \"a\";", "the character `→` (U+2192)", "`name = …;`"),
        ("s = \"a\"\u{200b};", "the character `\\u{200b}` (U+200B)", "delete it"),
        ("s = \"a;", "this cannot be read", "not closed"),
    ] {
        let error = run(&["check", &save("slip.grammar", text)]).err;
        assert!(error.contains(message) && error.contains(help), "{error}");
    }
}

#[test]
fn every_sentence_is_found_and_then_the_search_ends() {
    let all = |text| run(&["generate", &save("all.grammar", text), "--all", "--count", "3", "--null"]).ok().to_owned();
    assert_eq!(all(r#"pub f = "a" @end*;"#), "a\0");
    assert_eq!(all(r#"layout { newline ";"; } skip r"\s+"; pub f = ("a" ";")+;"#), "a\0a\na\0a\na\na\0");
}
