//! Declarations, references and scopes in a language.

use crate::editor::Editor;
use crate::language::{INDENTED, colours};

pub const SCOPED: &str = r#"
    skip r"\s+";
    skip r"//[^\n]*";
    token NAME = r"[a-zé𝑥]+";
    pub file = statement*;
    statement
        = "let" #[defines(variable)] NAME ++ "," ";"
        | "fn" #[defines(function)] NAME #[scope] ("(" #[defines] #[highlight(parameter)] NAME ** "," ")" block)
        | "use" #[refers] NAME ++ "," ";"
        | block;
    #[scope]
    block = "{" statement* "}";
"#;

/// For each name of a text, whose words are each on a line, the line of its declaration or `?`.
fn targets(grammar: &'static str, text: &str) -> String {
    let mut editor = Editor::with(move || {
        grammar_server::Server::new(grammar).check(|document| {
            let line = |offset: usize| document.text()[..offset].matches('\n').count().to_string();
            let references = document.names().iter().filter(|name| !name.is_declaration());
            let lines: Vec<_> = references.map(|it| it.declaration().map_or("?".into(), |it| line(it.start))).collect();
            document.warning(0..0, lines.join(" ") + ".");
        })
    });
    let [only] = &editor.open(text).diagnostics()[..] else { panic!("{:?}", editor.diagnostics()) };
    only.trim_start_matches("1 : ").trim_end_matches('.').to_owned()
}

#[test]
fn a_reference_names_the_last_declaration_before_it_or_else_the_first() {
    assert_eq!(targets(SCOPED, "use a;\n let a;\n use a;\n let a;\n use a, b;"), "1 1 3 ?");
}

#[test]
fn the_nearest_scope_that_has_the_name_decides() {
    assert_eq!(targets(SCOPED, "let a, b;\n { use a, b;\n let a, c; }\n use a, c;"), "2 0 0 ?");
    assert_eq!(targets(SCOPED, "fn f(\n a) { use a, f; }\n use a, f;"), "1 0 ? 0");
    assert_eq!(targets(INDENTED, "def f(\n a):\n  return a\nreturn a\nreturn f"), "1 ? 0");
}

#[test]
fn marks_tell_apart_what_the_parser_shares() {
    // The two lists must be one rule, or they would conflict.
    let lists = r#"skip r"\s+"; token N = r"[a-z]"; pub f = (#[defines] N+ "=" | #[refers] N+ ";")*;"#;
    assert_eq!(targets(lists, "a b ;\n b a =\n c ;"), "1 1 ?");
    let instances = r#"
        skip r"\s+"; token N = r"[a-z]";
        list<X> = "(" X ** "," ")";
        pair<X> = #[refers] N X #[defines] N;
        pub f = ("+" list<(#[defines] N)> | "-" list<(#[refers] N)> | "*" pair<N?>)*;
    "#;
    assert_eq!(targets(instances, "+ (a, b)\n - (b, c, d)\n * a c d\n * d e"), "0 ? 2 0 2");
    let counts = r#"skip r"\s+"; token N = r"[a-z]"; pub f = #[defines] N{2} #[refers] N*;"#;
    assert_eq!(targets(counts, "a\n b\n b a c"), "1 0 ?");
    let scopes = r#"skip r"\s+"; token N = r"[a-z]"; pub f = (#[scope] (#[defines] N "." #[refers] N))*;"#;
    assert_eq!(targets(scopes, "a . b\n b . b\n c . a"), "? 1 ?");
}

#[test]
fn navigation_works_around_an_error() {
    let mut editor = Editor::for_language(SCOPED);
    assert_eq!(editor.open("let 𝑥, é;\r\nuse ;\r\n{ let é; use é; }\r\nuse 𝑥, é¦ é").diagnostics().len(), 2);
    assert_eq!(editor.locations("definition"), ["1 é"]);
    assert_eq!(editor.locations("references")[..2], ["1 é", "4 é"]);
    assert!(editor.open("let a; use ¦b;").locations("definition").is_empty());
}

#[test]
fn the_outline_nests_as_the_nodes_do() {
    let mut editor = Editor::for_language(SCOPED);
    assert_eq!(editor.open("let a, b; fn f(p) { let c; fn g() { let d; } } let e;").outline(), "a b f[c g[d]] e");
    let symbols = editor.ask("documentSymbol");
    assert_eq!([&symbols[0]["kind"], &symbols[2]["kind"]], [13, 12]);
}

#[test]
fn a_reference_has_the_colour_of_its_declaration() {
    assert_eq!(
        colours(Editor::for_language(SCOPED).open("fn f(p) { use f, p, q; }")),
        "fn:keyword f:function! p:parameter! use:keyword f:function p:parameter q:variable"
    );
}

#[test]
fn a_renaming_keeps_the_meaning_or_is_refused() {
    let mut editor = Editor::for_language(SCOPED);
    editor.open("let a, b; { let a; use a; } { let c; use ¦a, d; }");
    assert_eq!(editor.rename("𝑥").unwrap(), "let 𝑥, b; { let a; use a; } { let c; use 𝑥, d; }");
    for taken in ["b", "c", "d"] {
        assert_eq!(editor.rename(taken).unwrap_err(), format!("`{taken}` would clash with another name"));
    }
    for wrong in ["let", "1", "", "x, y", "x "] {
        assert_eq!(editor.rename(wrong).unwrap_err(), format!("`{wrong}` cannot be a name here"));
    }
    assert_eq!(editor.open("use ¦d;").rename("e").unwrap_err(), "`d` is not declared here");
    assert_eq!(editor.open("u¦se d;").rename("e").unwrap_err(), "there is no name here");
}
