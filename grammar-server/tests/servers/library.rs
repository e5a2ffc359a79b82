//! A server that a program ships, and one that reloads its grammar.

use crate::editor::{Editor, folder, string};
use grammar_server::Server;
use grammar_server::unstable::{Language, Loaded, serve_language};

fn first_message(editor: &Editor) -> &str {
    string(&editor.published[&editor.uri][0]["message"])
}

#[test]
fn the_grammar_may_be_rust_with_included_files_and_any_rule() {
    let mut editor = Editor::with(|| {
        Server::new("// \"\r\nfn f() {}\r\ngrammar! { mod g; include \"./src/a.grammar\"; pub s = t t; }")
            .include("src/a.grammar", r#"include "../b.grammar"; t = "(" #[defines(key)] X ")";"#)
            .include("b.grammar", r#"token X = "x";"#)
            .rule("t")
    });
    assert!(editor.open("(x)").diagnostics().is_empty());
    assert_eq!(editor.outline(), "x");
}

#[test]
fn a_grammar_that_cannot_be_served_says_why_in_each_document() {
    for (grammar, rule, reason) in [
        ("\ns = t;", "s", "line 2: there is no rule or token `t`"),
        ("s = (", "s", "line 1: this cannot be read as part of a grammar"),
        (r#"s = "a";"#, "t", "there is no rule `t`"),
        (r#"include "Cargo.toml";"#, "s", "its text was not given to `Server::include`"),
        (r#"extern T { A = T::A; } s = A;"#, "s", "a grammar with an `extern` lexer cannot be served"),
        (r#"#![bytes] s = "a";"#, "s", "a grammar with `#![bytes]` cannot be served"),
        ("grammar! {} grammar! {}", "s", "several `grammar!` blocks"),
    ] {
        let mut editor = Editor::with(|| Server::new(grammar).rule(rule));
        assert!(first_message(editor.open("a")).contains(reason), "{}", first_message(&editor));
        assert!(editor.ask("foldingRange").is_null());
    }
}

#[test]
fn checks_run_in_order_and_a_panic_in_one_is_survived() {
    let mut editor = Editor::with(|| {
        Server::new(r#"s = r"[a-zé]+";"#)
            .check(|it| it.error(1..2, format!("syntax errors: {}", it.has_syntax_errors())))
            .check(|it| {
                if it.text().is_empty() {
                    std::panic::resume_unwind(Box::new("no text"))
                } else {
                    it.warning(0..1, "é")
                }
            })
    });
    assert_eq!(editor.open("ab").diagnostics(), ["1 b: syntax errors: false", "1 a: é"]);
    let severities = [0, 1].map(|position| editor.published[&editor.uri][position]["severity"].clone());
    assert_eq!(severities, [1, 2]);
    let change =
        serde_json::json!({ "textDocument": { "uri": editor.uri, "version": 0 }, "contentChanges": [{ "text": "" }] });
    editor.notify("textDocument/didChange", change);
    assert_eq!(editor.receive()["params"]["message"], "the language server failed, and goes on: no text");
    assert_eq!(editor.open("é1").diagnostics()[1..], ["1 é: syntax errors: true", "1 : é"]);
}

#[test]
fn a_changed_grammar_is_loaded_and_a_broken_one_is_not() {
    let path = folder(&[("g.grammar", r#"s = "a";"#)]).join("g.grammar");
    let watched = path.clone();
    let load = move || {
        let (grammar, _) = grammar_core::notation::parse_text(&std::fs::read_to_string(&watched).unwrap());
        let compiled = grammar_core::compile(&grammar).compiled.ok_or("it is broken".to_owned());
        Loaded { language: compiled.and_then(|it| Language::new(&grammar, it, 0)), files: vec![watched.clone()] }
    };
    let mut editor = Editor::connect(|input, mut output| serve_language(load, input, &mut output)).start();
    assert_eq!(editor.open("b").diagnostics().len(), 1);
    let mut save = |text: &str| {
        std::fs::write(path.with_extension("new"), text).unwrap();
        std::fs::rename(path.with_extension("new"), &path).unwrap();
        assert_eq!(editor.receive()["method"], "workspace/semanticTokens/refresh");
        editor.receive();
        editor.diagnostics()
    };
    assert!(save(r#"s = "a" | "b";"#).is_empty());
    assert_eq!(save("s = t;"), ["1 : the grammar has errors, so its last good version is in use"]);
    assert_eq!(editor.open("¦").completions(), "a b");
}
