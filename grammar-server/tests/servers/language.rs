//! What a language gets from its tree: errors, colours, folds and selections.

use crate::editor::{Editor, each, position, show, span, string};
use serde_json::{Value, json};

/// It has no marks.
const PLAIN: &str = r##"
    skip r"\s+";
    skip r"//[^\r\n]*";
    #[until("*/")] skip "/*";
    #[also("get")] token NAME = r"[a-z]+";
    pub file = statement*;
    statement = "let" NAME "=" value ";" | "get" value ";" | "{" statement* "}";
    value = NAME | r"[0-9]+" | r#""[^"]*""#;
"##;

pub const INDENTED: &str = r#"
    layout { newline NEWLINE; indent INDENT DEDENT; not_within "(" ")"; }
    skip r"\s+";
    token NAME = r"[a-z]+";
    pub file = statement*;
    statement = "if" value block ["else" block] | "def" #[defines(function)] NAME #[scope] (parameters block)
        | "pass" NEWLINE | "return" value NEWLINE;
    parameters = "(" #[defines] NAME ** "," ")";
    block = ":" NEWLINE INDENT statement+ DEDENT;
    value = #[refers] NAME | "not" value | "(" value ")";
"#;

/// Each coloured text with its type, and `!` for a declaration.
fn decode(editor: &Editor, tokens: &Value) -> String {
    let types = &editor.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let (numbers, mut line, mut column) = (each(&tokens["data"], |it| it.as_u64().unwrap()), 0, 0);
    let coloured = numbers.chunks(5).map(|token| {
        (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
        let at = |character| json!({ "line": line, "character": character });
        let text = &editor.text()[span(editor.text(), &json!({ "start": at(column), "end": at(column + token[2]) }))];
        format!("{text}:{}{}", string(&types[token[3] as usize]), "!".repeat(token[4] as usize))
    });
    coloured.collect::<Vec<_>>().join(" ")
}

pub fn colours(editor: &mut Editor) -> String {
    let tokens = editor.ask("semanticTokens/full");
    decode(editor, &tokens)
}

fn folds(editor: &mut Editor) -> Vec<String> {
    each(&editor.ask("foldingRange"), |it| {
        format!("{}-{}{}", it["startLine"], it["endLine"], it["kind"].as_str().unwrap_or(""))
    })
}

#[test]
fn every_error_is_reported_in_its_place() {
    let mut editor = Editor::for_language(PLAIN);
    assert_eq!(
        editor.open("let a = \"😀\" 1;\r\nlet b = 2;\r\n{ get a;").diagnostics(),
        [
            "1 1: expected `;`, found `1` (skipped `1`)",
            "3 : expected `get`, `let`, `{` or `}`, found end of input (missing `}`)"
        ]
    );
    let related = &editor.published[&editor.uri][1]["relatedInformation"][0];
    assert_eq!(show(editor.text(), &related["location"]["range"]), "3 {");
    assert!(editor.replace(0..editor.text().len(), "{ }").diagnostics().is_empty());
}

#[test]
fn a_grammar_with_no_marks_has_colours() {
    let mut editor = Editor::for_language(PLAIN);
    assert_eq!(
        colours(editor.open("let get = \"😀\"; /* a\r\n\r\nb */ get 12 ?; // c")),
        "let:keyword get:variable =:operator \"😀\":string /* a:comment b */:comment get:keyword 12:number // c:comment"
    );
    let (start, end) = (position(editor.text(), 4), position(editor.text(), 9));
    let some = editor.ask_with("semanticTokens/range", json!({ "range": { "start": start, "end": end } })).unwrap();
    assert_eq!(decode(&editor, &some), "get:variable =:operator");
}

#[test]
fn the_innermost_highlight_wins() {
    let grammar = r##"
        skip " ";
        #[highlight(macro)] skip r"#[a-z]+";
        #[highlight(property)] token NAME = r"[a-z]+";
        pub file = NAME #[highlight(modifier)] "!" #[highlight(type)] NAME ++ "+" "!" #[highlight(decorator)] note NAME;
        note = "@" NAME #[highlight(regexp)] ("<" NAME ">") NAME;
    "##;
    assert_eq!(
        colours(Editor::for_language(grammar).open("a ! b + c ! @ d #e < f > g h")),
        "a:property !:modifier b:type +:operator c:type !:operator @:decorator d:decorator #e:macro <:regexp f:regexp \
         >:regexp g:decorator h:property"
    );
}

#[test]
fn blocks_and_comments_fold() {
    let text = "// a\n// b\n{\n  let a =\n    1;\n  { get a; }\n}\n/* c\n*/ get a; // d\nget a; // e\n";
    assert_eq!(folds(Editor::for_language(PLAIN).open(text)), ["0-1comment", "2-5", "3-4", "7-8comment"]);
    let text = "def f(a):\n  if a:\n    pass\n  else:\n    pass\n\n\npass\n";
    assert_eq!(folds(Editor::for_language(INDENTED).open(text)), ["0-4", "1-4", "3-4"]);
}

#[test]
fn a_selection_grows_node_by_node() {
    let mut editor = Editor::for_language(PLAIN);
    let positions = [11, 12].map(|offset| position(editor.open("{ let a = bc; } ").text(), offset));
    let grown = each(&editor.ask_with("selectionRange", json!({ "positions": positions })).unwrap(), |first| {
        let chain = std::iter::successors(Some(first), |it| it.get("parent"));
        chain.map(|it| editor.text()[span(editor.text(), &it["range"])].to_owned()).collect::<Vec<_>>().join("|")
    });
    assert_eq!(grown, ["bc", ";"].map(|token| format!("{token}|let a = bc;|{{ let a = bc; }}|{{ let a = bc; }} ")));
}

#[test]
fn deep_nesting_gives_answers_that_an_editor_can_read() {
    let mut editor = Editor::for_language(r#"#[scope] pub nest = "(" #[defines(struct)] "a" #[refers] "a" nest? ")";"#);
    editor.open(&format!("{}¦{}", "(aa".repeat(3000), ")".repeat(3000)));
    assert_eq!(editor.outline().matches('a').count(), 3000);
    let positions = [position(editor.text(), 9000)];
    assert!(editor.ask_with("selectionRange", json!({ "positions": positions })).unwrap()[0]["parent"].is_object());
    assert_eq!(editor.locations("definition"), ["1 a"]);
}

#[test]
fn a_text_that_needs_no_repair_may_be_too_deep_or_ambiguous() {
    let mut editor = Editor::for_language(r#"#![engine(glr)] #![max_depth(3)] e = e e | "(" e ")" | "x";"#);
    assert_eq!(editor.open("(xx)").diagnostics(), [""; 0]);
    for (text, words, severity) in [("(((x)))", "nested too deeply", 1), ("xxx", "is ambiguous", 2)] {
        let found = editor.open(text).diagnostics();
        assert!(found.len() == 1 && found[0].contains(words), "{found:?}");
        assert_eq!(editor.published[&editor.uri][0]["severity"], severity);
    }
}
