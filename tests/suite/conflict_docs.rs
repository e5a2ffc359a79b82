//! The manual's blocks of bare grammar give the messages and the trees that are shown after them.
//!
//! A block `grammar` must build, unless a block `text` with its errors comes next. A block `parses` may come next
//! instead, with lines `input ⇒ tree or error`. None of this compiles Rust, so it costs far less than a doctest.

use grammar_core::notation;
use grammar_interpreter::Language;

const PAGES: [&str; 7] = [
    include_str!("../../README.md"),
    include_str!("../../docs/conflicts.md"),
    include_str!("../../docs/engines.md"),
    include_str!("../../docs/languages.md"),
    include_str!("../../docs/large.md"),
    include_str!("../../docs/migrating.md"),
    include_str!("../../docs/notation.md"),
];

/// Each grammar, with the text of the next block if that is in this language.
fn grammars_before(language: &str) -> Vec<(&'static str, &'static str)> {
    let mut grammars = Vec::new();
    for page in PAGES {
        let blocks: Vec<_> = page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')).collect();
        for (position, &(_, text)) in blocks.iter().enumerate().filter(|(_, block)| block.0 == "grammar") {
            grammars.push((text, blocks.get(position + 1).filter(|next| next.0 == language).map_or("", |next| next.1)));
        }
    }
    grammars
}

#[test]
fn each_grammar_gives_the_errors_shown_after_it() {
    let mut shown = 0;
    for (text, expected) in grammars_before("text") {
        let (grammar, mut errors) = notation::parse_text(text);
        errors.extend(grammar_core::compile(&grammar).diagnostics);
        let real: Vec<String> = errors.iter().map(|error| format!("error: {error}\n")).collect();
        assert_eq!(real.join("\n"), expected, "for\n{text}");
        shown += usize::from(!expected.is_empty());
    }
    assert!(shown >= 8, "{shown}");
}

#[test]
fn each_input_gives_the_tree_or_the_error_shown_beside_it() {
    let mut checked = 0;
    for (text, lines) in grammars_before("parses").into_iter().filter(|(_, lines)| !lines.is_empty()) {
        let (grammar, _) = notation::parse_text(text);
        let language = Language::new(grammar_core::compile(&grammar).compiled.expect(text), &grammar.options);
        let interpreter = language.interpreter(0);
        for line in lines.lines() {
            let (input, expected) = line.split_once('⇒').expect(line);
            let input = input.trim().replace("\\n", "\n");
            let input = interpreter.input(&input);
            let real = match interpreter.parse(&input) {
                Ok(_) => interpreter.tree(&input).sexpr(),
                Err(error) => error.to_string(),
            };
            assert_eq!(real, expected.trim(), "for {line} in\n{text}");
        }
        checked += 1;
    }
    assert_eq!(checked, PAGES.concat().matches("```parses").count(), "a block of inputs follows no grammar");
}
