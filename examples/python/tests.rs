use super::*;

const DEFINITIONS: [&str; 6] = ["Tally", "Tally.__init__", "Tally.add", "Tally.merge", "main", "version"];

fn errors(text: &str) -> Vec<String> {
    python::tree_file(text).errors().iter().map(ToString::to_string).collect()
}

/// Asserts that `text` has one error, and all the sample's definitions in their places.
fn has_one_mistake(text: &str) {
    let tree = python::tree_file(text);
    assert_eq!(tree.errors().len(), 1, "{:#?} in\n{text}", errors(text));
    assert_eq!(definitions(&tree), DEFINITIONS, "{:?} in\n{text}", errors(text));
    assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
}

#[test]
fn the_sample_has_one_lossless_tree_with_any_line_break() {
    for line_break in ["\n", "\r\n", "\r"] {
        let text = SAMPLE.replace('\n', line_break);
        let tree = python::tree_file(&text);
        assert_eq!((tree.errors().len(), definitions(&tree)), (0, DEFINITIONS.map(String::from).into()));
        assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
        assert_eq!(python::forest_file(&text).unwrap().count(), Some(1));
    }
}

#[test]
fn what_follows_decides_between_two_readings() {
    let count = |text, kind| {
        assert_eq!(python::forest_file(text).unwrap().count(), Some(1), "{text}");
        python::tree_file(text)
            .walk()
            .filter(|visit| matches!(visit, Visit::Enter(node) if node.kind() == kind))
            .count()
    };
    assert_eq!(count("with (a, b): pass", Kind::WithItem), 2);
    assert_eq!(count("with (a, b) as c: pass", Kind::WithItem), 1);
    assert_eq!(count("match (a):\n case case: pass", Kind::MatchStatement), 1);
    assert_eq!(count("match (a).b: int", Kind::MatchStatement), 0);
}

#[test]
fn what_the_reference_forbids_is_refused() {
    let texts =
        ["f() = 1", "a, b += 1", "f(a=1, b)", "f(**a, *b)", "def f(a=1, b): 0", "def f(*): 0", "b'' ''", "(*a)"];
    for text in texts.into_iter().chain(["'''a'", "match a:\n case b as _: 0", "try: 0\nelse: 0"]) {
        assert!(!errors(text).is_empty(), "{text}");
    }
}

#[test]
fn errors_speak_of_lines_and_indents() {
    assert_eq!(errors("if a:\nb\n"), ["2:1: expected an indent, found `b` (corrected the indentation)"]);
    assert_eq!(
        errors("if a:\n    b\n  c\n"),
        [
            "3:1: this line is indented less than the one before it, and matches no outer level (corrected the indentation)"
        ]
    );
    assert!(errors("a = 1 +\nb\n")[0].starts_with("1:8: expected an expression, found end of line"));
    assert!(errors("a\n  b\n")[0].contains("found an indent"));
}

#[test]
fn a_missing_colon_or_closing_bracket_is_one_error() {
    let mut count = 0;
    for (at, found) in SAMPLE.match_indices([':', ')', ']', '}']) {
        if found != ":" || SAMPLE[at..].starts_with(":\n") {
            has_one_mistake(&format!("{}{}", &SAMPLE[..at], &SAMPLE[at + 1..]));
            count += 1;
        }
    }
    assert!(count > 30);
}

#[test]
fn a_wrong_indent_is_one_error() {
    let (lines, mut count) = (SAMPLE.lines().collect::<Vec<_>>(), 0);
    for (number, line) in lines.iter().enumerate().filter(|(_, line)| !line.is_empty()) {
        let is_definition = ["def ", "class "].iter().any(|word| line.trim_start().starts_with(word));
        for change in [-4, -1, 1, 4].into_iter().filter(|change: &isize| change.abs() == 1 || !is_definition) {
            let Some(width) = (line.len() - line.trim_start().len()).checked_add_signed(change) else { continue };
            let moved = " ".repeat(width) + line.trim_start();
            let text = [&lines[..number], &[&moved], &lines[number + 1..]].concat().join("\n");
            if !errors(&text).is_empty() {
                has_one_mistake(&text);
                count += 1;
            }
        }
    }
    assert!(count > 50);
}

/// Each unused import, after its line and column.
fn unused(text: &str) -> Vec<String> {
    let warnings = warnings(&python::tree_file(text));
    warnings.iter().map(|it| it.trim_end_matches(" is imported but never used").replace('`', "")).collect()
}

#[test]
fn an_import_is_unused_if_its_name_is_never_read() {
    assert_eq!(unused(SAMPLE), [""; 0]);
    assert_eq!(
        unused("import os, a.b as c, d.e\nfrom é import (f, g as h,)\nf"),
        ["1:8: os", "1:19: c", "1:22: d.e", "2:24: h"]
    );
    assert_eq!(unused("import a, b, c, d\nx.a = b = f(c=1)\n'd'"), ["1:8: a", "1:11: b", "1:14: c", "1:17: d"]);
    assert_eq!(unused("from __future__ import annotations\nfrom a import *"), [""; 0]);
    let uses = [
        "a.b",
        "del a",
        "a += 1",
        "f'{a}'",
        "__all__ = ['a']",
        "def f(x: 'a'): 0",
        "match x:\n case a.B: 0",
        "@a\nclass C: 0",
    ];
    for text in uses {
        assert_eq!(unused(&format!("import a.b\n{text}")), [""; 0], "{text}");
    }
}

#[test]
fn a_function_is_a_scope() {
    assert_eq!(unused("def f():\n import a\na"), ["2:9: a"]);
    assert_eq!(unused("import a\ndef f():\n import a\n return a"), ["1:8: a"]);
    assert_eq!(unused("import a\ndef f(x=a):\n import b\n def g(): b"), [""; 0]);
}

#[test]
fn unused_imports_are_found_in_broken_files() {
    assert_eq!(unused("import a, b\r\ndef f(:\r\n    return a +\r\nimport c\r\n"), ["1:11: b", "4:8: c"]);
    assert_eq!(unused("from a import (b, c\nimport\nprint b"), ["1:19: c"]);
    let text = format!("import os\n{SAMPLE}");
    for (at, _) in text.char_indices().skip("import os\n".len()).step_by(7) {
        assert!(unused(&text[..at]).contains(&"1:8: os".to_owned()), "{}", &text[..at]);
    }
}

#[test]
fn a_file_may_name_its_encoding() {
    assert_eq!(decode(b"# -*- coding: latin-1 -*-\n'\xe9'").unwrap(), "# -*- coding: latin-1 -*-\n'é'");
    assert_eq!(decode(b"# coding=x\n").unwrap_err().to_string(), "the encoding `x` is not known");
    assert!(decode(b"'\xe9'").is_err());
}
