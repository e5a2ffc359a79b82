//! The tried fixes, as code actions.

use crate::editor::{Editor, each, string};
use serde_json::json;

/// The title of each action on the first error of `grammar`, and the text after the first, which must then have none.
fn fixed(grammar: &str) -> (Vec<String>, String) {
    let mut editor = Editor::for_grammars();
    let range = editor.open(grammar).published["untitled:text"][0]["range"].clone();
    let actions = editor.ask_with("codeAction", json!({ "range": range, "context": { "diagnostics": [] } })).unwrap();
    let text = editor.edited(&actions[0]["edit"], &editor.uri);
    assert_eq!(editor.open(&text).diagnostics(), [""; 0], "{text}");
    (each(&actions, |action| string(&action["title"]).to_owned()), text)
}

#[test]
fn a_new_precedence_block_goes_above_the_first_rule() {
    let (titles, text) = fixed("  skip \" \";\r\n  /// 😀\r\n  pub e = e \"+\" e | \"n\";\r\n");
    assert_eq!(titles, ["Say what binds tighter"]);
    assert_eq!(
        text,
        "  skip \" \";\r\n  precedence {\r\n      left \"+\";\r\n  }\r\n\r\n  /// 😀\r\n  pub e = e \"+\" e | \"n\";\r\n"
    );
}

#[test]
fn a_byte_order_mark_is_no_indentation() {
    let rule = r#"s = a | b; a = "x"; b = "x";"#;
    assert_eq!(fixed(&format!("\u{feff}{rule}")).1, format!("\u{feff}#![engine(glr)]\n{rule}"));
}

#[test]
fn an_extended_block_keeps_its_comments() {
    let rule = r#"e = e ("<" | "+" | "-" | "*") e | "n";"#;
    assert_eq!(
        fixed(&format!("precedence {{\n    left \"+\"; // sums\n}}\n{rule}")).1,
        format!("precedence {{\n    left \"<\";\n    left \"+\" \"-\";\n    left \"*\"; // sums\n}}\n{rule}")
    );
    assert_eq!(
        fixed(r#"precedence { level "+"; } e = e "+" e | "n";"#).1,
        r#"precedence { left "+"; } e = e "+" e | "n";"#
    );
}

#[test]
fn attributes_go_before_labels_and_pub() {
    assert!(fixed(r#"e = a:e b:e | "n";"#).1.ends_with(r#"e = #[prec(SIDE_BY_SIDE)] a:e b:e | "n";"#));
    assert_eq!(fixed(r#"s = "if" s mut x:["else" s] | "n";"#).1, r#"s = "if" s #[greedy] mut x:["else" s] | "n";"#);
    let (_, text) = fixed("#![engine(lr)]\npub s = a \"x\" \"1\" | \"k\" \"x\" \"2\";\n/// A.\npub a = \"k\";");
    assert!(text.ends_with("/// A.\n#[inline]\npub a = \"k\";"), "{text}");
}

#[test]
fn an_option_is_added_or_replaced() {
    let (titles, text) = fixed(r#"#![class(ll(1))] s = "a" "b" | "a" "c";"#);
    assert_eq!(titles, ["Allow more lookahead. 2 tokens are enough: `#![class(ll(2))]`"]);
    assert_eq!(text, r#"#![class(ll(2))] s = "a" "b" | "a" "c";"#);
    assert_eq!(
        fixed("// Twice.\ns = a | b; a = \"x\"; b = \"x\";").1,
        "// Twice.\n#![engine(glr)]\ns = a | b; a = \"x\"; b = \"x\";"
    );
}
