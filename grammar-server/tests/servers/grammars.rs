//! The server for grammars, on one file.

use crate::editor::{Editor, string};

const CALC: &str = r#"
pattern DIGIT = r"[0-9]";
/// Digits.
token NUMBER = r"(?&DIGIT)+";
precedence { left "+"; level NEGATION; }
/// A sum of
/// numbers.
pub sum -> i64
    = sum:sum "+" mut b:sum => { sum + b }
    | #[prec(NEGATION)] "-" a:sum => { -a }
    | (sum, _):pair<NUMBER> => { sum.len() as i64 }
    | #[cfg(test)] "?" sum => { 0 };
pair<sum> -> (&str, &str) = "(" sum "," sum ")";
"#;

fn at(before: &str, after: &str) -> Editor {
    let mut editor = Editor::for_grammars();
    editor.open(&CALC.replacen(&format!("{before}{after}"), &format!("{before}¦{after}"), 1));
    editor
}

fn hover(editor: &mut Editor) -> String {
    string(&editor.ask("hover")["contents"]["value"]).to_owned()
}

#[test]
fn the_errors_and_warnings_are_those_of_a_build() {
    let mut editor = at("", "");
    assert_eq!(editor.diagnostics(), [""; 0]);
    editor.open("// 😀\r\ns = \"😀\" valeu;\r\nvalue = \"v\";");
    assert_eq!(editor.diagnostics(), ["2 valeu: there is no rule or token `valeu`"]);
    assert!(string(&editor.published[&editor.uri][0]["message"]).ends_with("help: did you mean `value`?"));
    editor.open("\u{feff}s = \"a\"; t = \"b\";");
    assert_eq!(editor.diagnostics(), ["1 t: the rule `t` is never used: no entry rule leads to it"]);
    assert_eq!(editor.published[&editor.uri][0]["severity"], 2);
}

#[test]
fn labels_parameters_and_rust_are_no_references() {
    assert_eq!(at("a:s", "um").locations("definition"), ["8 sum"]);
    assert_eq!(at("pub s", "um").locations("references"), ["8 sum", "9 sum", "9 sum", "10 sum", "12 sum"]);
    assert_eq!(at("(?&D", "IGIT").locations("definition"), ["2 DIGIT"]);
    assert_eq!(at("prec(", "NEGATION").locations("definition"), ["5 NEGATION"]);
    assert!(at("{ s", "um + b").locations("definition").is_empty());
    assert_eq!(at("", "").outline(), "DIGIT NUMBER sum pair");
}

#[test]
fn every_place_for_a_name_is_renamed() {
    let mut editor = Editor::for_grammars();
    let text = r#"
        layout { newline END; after @; not_within @ @; }
        mode main, m { #[before(r"(?&@)")] token @ = r"\(?&A)"; }
        token T = A:@ if { A };
        token U = br"(?&@)"; token V = b"(?&A)";
        contextual @; reserved @;
        precedence { left @; }
        s = #[yields(@, @end)] A:@ [@ ** @] <@> @{ A } => [A] | @{2} => A;
    "#;
    let with = |name: &str| text.replace("@end", "%end").replace("@{ ", "%{ ").replace('@', name).replace('%', "@");
    editor.open(&with("A").replace("token A", "token ¦A"));
    assert_eq!(editor.rename("B").unwrap(), with("B"));
    assert_eq!(editor.rename("left").unwrap(), with("left").replace("{ left left", "{ left r#left"));
    assert_eq!(editor.rename("END").unwrap_err(), "there is already something called `END`");
    for wrong in ["", "1", "a b", "pub", "r#a", "b\"a\""] {
        assert_eq!(editor.rename(wrong).unwrap_err(), format!("`{wrong}` cannot be the name of a rule or a token"));
    }
    editor.open("<if statement> ::= if_statement <¦if-statement>; if_statement |= r#if_statement;");
    assert_eq!(editor.rename("x").unwrap(), "<x> ::= x <x>; x |= x;");
}

#[test]
fn a_hover_has_the_type_the_docs_the_first_tokens_and_an_example() {
    assert_eq!(
        hover(&mut at("a:s", "um")),
        "```rust\npub sum -> i64\n```\n\nA sum of\nnumbers.\n\nFirst tokens: `\"(\"`, `\"-\"`\n\nShortest example: `( 1 , 1 )`"
    );
    assert_eq!(
        hover(&mut at("<N", "UMBER")),
        "```rust\ntoken NUMBER = r\"(?&DIGIT)+\";\n```\n\nDigits.\n\nShortest example: `1`"
    );
    assert!(hover(&mut at("pa", "ir")).contains("As `pair<NUMBER>`:"));
    let mut editor = Editor::for_grammars();
    assert!(
        hover(editor.open(r#"¦s = "`"?;"#))
            .ends_with("s -> ()\n```\n\nFirst tokens: `` \"`\" ``\n\nShortest example: the empty text")
    );
    let doubling: String = (0..70).map(|level| format!("r{level} = r{0} r{0};", level + 1)).collect();
    assert!(hover(editor.open(&format!("¦{doubling} r70 = \"a\";"))).ends_with("a a` …"));
}

#[test]
fn completion_fits_the_place() {
    assert_eq!(at("\"-\" a:", "sum").completions(), "NUMBER pair sum");
    assert_eq!(at("prec(NE", "GATION").completions(), "NEGATION NUMBER");
    assert_eq!(at("(?&", "DIGIT").completions(), "DIGIT NUMBER");
    assert_eq!(at("left ", "\"+\"").completions(), "NUMBER");
    assert!(at("0 };\n", "pair").completions().contains("precedence pub reserved skip sum token"));
    for (before, after) in [("{ s", "um + b"), ("/// Dig", "its"), ("\"", "+\""), ("-> i", "64"), ("cfg(", "test")] {
        assert_eq!(at(before, after).completions(), "");
    }
}

#[test]
fn a_half_typed_item_hides_nothing_else() {
    let mut editor = Editor::for_grammars();
    for (half, error) in [
        ("b = (A c", "3 (: this `(` is never closed"),
        ("b = [(A c];", "3 (: this `(` is never closed"),
        ("b = A) c;", "3 ): this `)` has no `(` to close"),
        ("b = A => { if x {\n    };", "3 {: this `{` is never closed"),
        ("b = A \"x;", "3 \": this string is never closed"),
        ("b = A '+", "3 ': this character is never closed"),
        ("b = r#\"\\s", "3 r#\": this string is never closed"),
        ("b = “x”;", "3 “: the character `“` (U+201C) cannot stand outside a string"),
        ("b = /* A", "3 /*: this comment is never closed"),
        ("b = A |", "3 |: missing `;` after the rule `b`"),
        ("b = A; precedence {\n    left A;", "3 {: this `{` is never closed"),
        ("token b = \"", "3 \": this string is never closed"),
    ] {
        editor.open(&format!("token A = \"a\";\ns = b c;\n{half}\nc = \"(\" A \")\";\nd = missing ¦c;\n"));
        let last = 5 + half.matches('\n').count();
        assert_eq!(
            editor.diagnostics(),
            [error, &format!("{last} missing: there is no rule or token `missing`")],
            "{half}"
        );
        assert_eq!(editor.outline(), "A s b c d", "{half}");
        assert_eq!(editor.locations("definition"), [format!("{} c", last - 1)], "{half}");
        assert_eq!(editor.completions(), "A b c d s", "{half}");
        assert!(hover(&mut editor).ends_with("Shortest example: `( a )`"), "{half}");
    }
    assert_eq!(editor.open("a = (b ¦\nb = \"b\";").completions(), "a b");
}

#[test]
fn each_block_of_a_rust_file_is_a_grammar_and_the_rest_is_left_alone() {
    let mut editor = Editor::for_grammars();
    let text = r#"
fn broken( { "grammar! { a = b; }" }
macro_rules! make { ($x:tt) => { grammar! { mod m; a = $x; } } }
grammar! {
    mod one;
    a = b => { f(;
    b = "b";
}
mod inner { grammar_runtime::grammar!(a = ¦b; b = "😀" c;); }
"#;
    editor.open_as("untitled:main.rs", text);
    assert_eq!(
        editor.diagnostics(),
        ["6 (: this `(` is never closed", "9 a: the grammar has no `mod` line", "9 c: there is no rule or token `c`"]
    );
    assert_eq!(editor.outline(), "a b a b");
    assert_eq!(editor.locations("references"), ["9 b", "9 b"]);
    assert!(editor.replace(3..3, "").ask("completion").is_null());
}
