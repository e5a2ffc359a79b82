//! The server for grammars, on files that include each other.

use crate::editor::{Editor, folder, uri};
use serde_json::json;

const FILES: [(&str, &str); 5] = [
    ("src/lib.rs", "grammar! {\n    mod g;\n    include \"src/one.grammar\";\n    pub s = value;\n}"),
    ("src/one.grammar", "include \"parts/core.grammar\";\nvalue |= \"1\" value;\ntoken WORD = \"w\";"),
    ("src/two.grammar", "include \"./parts/core.grammar\";\r\npub t = value;\r\ntoken WORD = \"v\";"),
    ("src/parts/core.grammar", "value = WORD;"),
    ("src/apart.grammar", "value = \"x\";"),
];

#[test]
fn an_included_file_is_seen_as_a_part_of_what_includes_it() {
    let (folder, mut editor) = (folder(&FILES), Editor::for_grammars());
    assert_eq!(editor.open_as(&uri(&folder, FILES[3].0), "value = ¦WORD;").diagnostics(), [""; 0]);
    assert_eq!(editor.locations("definition"), ["one.grammar:3 WORD", "two.grammar:3 WORD"]);
    assert_eq!(editor.completions(), "WORD s t value");
    assert_eq!(editor.replace(8..12, "WORDS").diagnostics(), ["1 WORDS: there is no rule or token `WORDS`"]);
}

#[test]
fn a_renaming_reaches_every_grammar_that_shares_the_name() {
    let (folder, mut editor) = (folder(&FILES), Editor::for_grammars());
    editor.open_as(&uri(&folder, FILES[0].0), &FILES[0].1.replace("value", "¦value"));
    assert_eq!(editor.locations("definition"), ["core.grammar:1 value"]);
    let edit = editor.ask_with("rename", json!({ "newName": "item" })).unwrap();
    for (name, text) in FILES {
        let expected = if name.contains("apart") { text.to_owned() } else { text.replace("value", "item") };
        assert_eq!(editor.edited(&edit, &uri(&folder, name)), expected);
    }
    assert_eq!(editor.rename("t").unwrap_err(), "there is already something called `t`");
}

#[test]
fn errors_follow_unsaved_text_and_the_disk() {
    let (folder, mut editor) = (folder(&FILES[2..4]), Editor::for_grammars());
    let (outer, inner) = (uri(&folder, FILES[2].0), uri(&folder, FILES[3].0));
    editor.open_as(&outer, &FILES[2].1.replace("WORD", "OTHER").replace("./", "¦./"));
    assert_eq!(editor.diagnostics_of(&inner), ["1 WORD: there is no rule or token `WORD`"]);
    assert_eq!(editor.locations("definition"), ["core.grammar:1 "]);

    std::fs::write(folder.join("new"), "value = OTHER;").unwrap();
    std::fs::rename(folder.join("new"), folder.join(FILES[3].0)).unwrap();
    editor.until(|message| message["params"]["uri"] == outer);
    assert_eq!(editor.diagnostics_of(&inner), [""; 0]);

    editor.open_as(&inner, "renamed = (OTHER");
    assert_eq!(editor.diagnostics(), ["1 (: this `(` is never closed"]);
    assert_eq!(editor.diagnostics_of(&outer), ["2 value: there is no rule or token `value`"]);
}

#[test]
fn a_cycle_a_missing_file_and_one_that_is_left_out_are_each_reported() {
    let files = [
        ("a.grammar", r#"include "b.grammar"; #[cfg(x)] include "c.grammar"; s = "s";"#),
        ("b.grammar", r#"include "a.grammar";"#),
    ];
    let (folder, mut editor) = (folder(&files), Editor::for_grammars());
    editor.open_as(&uri(&folder, "a.grammar"), files[0].1);
    let all = format!("{:?}", editor.published);
    assert!(all.contains("the includes form a cycle"), "{all}");
    editor.open_as(&uri(&folder, "c.grammar"), r#"include "none.grammar";"#);
    assert!(editor.diagnostics()[0].starts_with("1 \"none.grammar\": cannot include `none.grammar`: "));
}
