//! Random typing. No text may make a server fail, or name a position that the text does not have.

use crate::editor::{Editor, each, span};
use crate::language::{INDENTED, colours};
use grammar_server::Server;
use serde_json::{Value, json};

fn rounds() -> usize {
    std::env::var("GRAMMAR_ROUNDS").map_or(8, |rounds| rounds.parse().unwrap())
}

/// Checks each range in `answer`.
fn check_ranges(text: &str, answer: &Value) {
    match answer {
        Value::Object(range) if range.contains_key("start") => assert!(text.get(span(text, answer)).is_some()),
        Value::Object(fields) => fields.values().for_each(|field| check_ranges(text, field)),
        Value::Array(items) => items.iter().for_each(|item| check_ranges(text, item)),
        _ => {}
    }
}

/// Makes a few edits to `text` at a time, and after each asks `methods` at the cursor.
fn type_into(editor: &mut Editor, uri: &str, text: &str, keys: &str, methods: &[&str], also: fn(&mut Editor)) {
    let (mut random, keys) = (fastrand::Rng::with_seed(1), Vec::from_iter(keys.split('·')));
    for _ in 0..rounds() {
        editor.open_as(uri, text);
        for _ in 0..4 {
            let points: Vec<_> = editor.text().char_indices().map(|(at, _)| at).chain([editor.text().len()]).collect();
            let start = random.usize(..points.len());
            let end = (start + random.choice([0, 0, 1, 5, 200]).unwrap()).min(points.len() - 1);
            editor.replace(points[start]..points[end], random.choice(&keys).unwrap());
            check_ranges(editor.text(), &editor.published[uri]);
            for method in methods {
                let context = json!({ "includeDeclaration": true, "triggerKind": 1 });
                match editor.ask_with(method, json!({ "context": context, "newName": "z" })) {
                    Ok(answer) => check_ranges(editor.text(), &answer),
                    Err(error) => assert!(*method == "rename" && error["code"] == -32803, "{error}\n{}", editor.text()),
                }
            }
            also(editor);
        }
    }
}

const GRAMMAR: &str = r##"#![syntax]
mod g;
/// Doc.
token N = r#"(?&D)"+"#;
pattern D = r"[0-9]";
mode m { #[pop] skip '😀'; }
precedence {
    left "+";
}
pub e -> Vec<u8> = a:e "+" (b, _):l<e> => { f(a) } | #[prec("+")] [<x y>] N;
l<X> = "(" X ** "," ")" @{ };
x_y ::= "x";
"##;

const GRAMMAR_KEYS: &str = "·(·)·[·]·{·}·\"·'·r#\"·/*·//·///·#·#[·;·=·|=·=>·->·<·>·:·@·\\·é·😀·\n· e ·pub ·token ·layout {·extern T {·include ·$";

const GRAMMAR_METHODS: [&str; 5] = ["completion", "hover", "references", "rename", "documentSymbol"];

#[test]
fn in_a_grammar() {
    type_into(&mut Editor::for_grammars(), "untitled:g", GRAMMAR, GRAMMAR_KEYS, &GRAMMAR_METHODS, |_| {});
}

#[test]
fn in_rust() {
    let text = format!("fn f<'a>() {{}}\ngrammar! {{\n    {}\n}}\n", GRAMMAR.replace('\n', "\n    "));
    type_into(&mut Editor::for_grammars(), "untitled:g.rs", &text, GRAMMAR_KEYS, &GRAMMAR_METHODS, |_| {});
}

#[test]
fn in_a_language() {
    let text = "def f(a, b):\n  if not (a):\n    return f\n  else:\n    pass\nreturn b\n";
    let methods = ["completion", "definition", "references", "rename", "documentSymbol", "foldingRange"];
    let keys = "·(·)·:·,·\n·\n  · ·a·if ·def ·else·😀";
    type_into(&mut Editor::for_language(INDENTED), "untitled:t", text, keys, &methods, |it| drop(colours(it)));
}

/// A server with a check parses the whole text each time, so it is the oracle for one that passes over what is settled.
#[test]
fn in_a_long_text_the_errors_are_those_of_the_whole() {
    const GRAMMAR: &str = r#"
        skip r"\s+";
        token NAME = r"[a-zé]+";
        pub file = item*;
        item = NAME "=" (value ++ "," | r"'[^']*'") ";" | "{" item* "}";
        value = NAME;
    "#;
    let mut editors = [Editor::for_language(GRAMMAR), Editor::with(|| Server::new(GRAMMAR).check(|_| {}))];
    let (name, mut random) = ("é".repeat(300), fastrand::Rng::with_seed(1));
    let items = format!("{name} = {name};\n").repeat(20);
    let text = format!("{items}{{\n{items}}}\nb = '1';\nlist = {};\n", [&*name; 40].join(",\n"));
    for round in 0..rounds() {
        editors.iter_mut().for_each(|editor| _ = editor.open(&text));
        for key in [["=", "a", "?"], [";", "'", "= ="], [",", "{", "'"]][round % 3] {
            let points: Vec<_> = editors[0].text().match_indices([' ', '\n']).map(|(at, _)| at).collect();
            let at = random.choice(points).unwrap();
            let [found, expected] = editors
                .each_mut()
                .map(|editor| each(&editor.replace(at..at, key).published["untitled:text"], |it| it["range"].clone()));
            assert_eq!(found, expected, "round {round}");
        }
    }

    // A draft is followed by the errors of the whole text, unasked.
    let at = text.len() - 2;
    let [drafted, whole] = editors.each_mut().map(|editor| editor.open(&text).replace(at..at, "?"));
    let revised = drafted.until(|message| message["method"] == "textDocument/publishDiagnostics");
    assert_eq!(revised["params"]["diagnostics"], whole.published["untitled:text"]);
    assert_eq!(whole.diagnostics().len(), 1);
}
