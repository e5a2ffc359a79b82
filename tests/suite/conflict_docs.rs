//! The messages in docs/conflicts.md are the real ones.

use grammar_core::notation;

const PAGE: &str = include_str!("../../docs/conflicts.md");

#[test]
fn each_grammar_gives_the_errors_shown_after_it() {
    let blocks: Vec<_> = PAGE.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')).collect();
    let mut shown = 0;
    for (position, &(_, text)) in blocks.iter().enumerate().filter(|(_, block)| block.0 == "grammar") {
        let (grammar, mut errors) = notation::parse_text(text);
        errors.extend(grammar_core::compile(&grammar).diagnostics);
        let real: Vec<String> = errors.iter().map(|error| format!("error: {error}\n")).collect();
        let expected = blocks.get(position + 1).filter(|next| next.0 == "text").map_or("", |next| next.1);
        assert_eq!(real.join("\n"), expected, "for\n{text}");
        shown += usize::from(!expected.is_empty());
    }
    assert!(shown >= 8, "{shown}");
}
