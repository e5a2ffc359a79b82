//! `include`, `--cfg` and the rest of what large grammars use, in the tool.

use crate::tool::{on, parse, run, save};

const TOKENS: &str = "// é\nskip \" \";\n#[until(\"\nend\")] token TEXT = r\"<\";\ntoken WORD = r\"[a-z]+\";\n";

#[test]
fn the_encoding_and_the_line_ends_of_an_included_file_change_nothing() {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect();
    for (text, status) in [(TOKENS.to_owned(), 0), (format!("{TOKENS}\tbad = é;"), 1)] {
        let crlf = text.replace('\n', "\r\n");
        let marked = format!("\u{feff}{text}").into();
        let forms: [Vec<u8>; 6] = [
            text.clone().into(),
            marked,
            text.replace('\n', "\r").into(),
            crlf.clone().into(),
            utf16(&crlf, u16::to_le_bytes),
            utf16(&text, u16::to_be_bytes),
        ];
        let results = forms.map(|bytes| {
            save("tokens.grammar", bytes);
            parse("include \"tokens.grammar\"; pub s = WORD TEXT;", "a <\nend", "--show sexpr")
        });
        assert!(results.iter().all(|it| *it == results[0]) && results[0].status == status, "{results:#?}");
        assert!(status == 0 || results[0].err.contains("tokens.grammar:6:8"), "{}", results[0].err);
    }
}

#[test]
fn each_mistake_is_one_error_with_its_file_and_line() {
    let cases: [(&[u8], &str, &str); 9] = [
        (b"\ninclude \"none.grammar\"; t = MISSING; contextual MISSING;", "cannot include `none.grammar`", "2:9"),
        (
            b"t = \"t\";\ninclude \"g.grammar\";",
            "`g.grammar` includes `other.grammar`, which includes `g.grammar`",
            "2:9",
        ),
        (b"t = \"t\";\ninclude \".\";", "it is not a file", "2:9"),
        (b"t = \"t\";\ns = \"x\";", "`s` is defined twice", "2:1"),
        (b"\n\nt = \"t\" u;", "there is no rule or token `u`", "3:9"),
        (b"t = \"t\";\n ss |= \"x\";", "there is no rule `ss` to add alternatives to", "2:2"),
        (b"t = (\"t\"];", "this `]` has no `[` to close", "1:9"),
        (b"t = \"t\"; /* a", "this comment is never closed", "1:10"),
        (b"\nt = t t | \"t\";", "ambiguous", "2:5"),
    ];
    for (text, message, place) in cases {
        save("other.grammar", text);
        let ran = on("check", "pub s = t;\ninclude \"other.grammar\";", "");
        ran.fails(1, message);
        ran.fails(1, &format!("other.grammar:{place}"));
        assert_eq!(ran.err.lines().filter(|line| line.starts_with("error")).count(), 1, "{}", ran.err);
    }
    save("other.grammar", b"t = \"t\";\n// caf\xe9 ");
    on("check", "include \"other.grammar\";", "").fails(1, "cannot include `other.grammar`: line 2");
    let other = save("other.grammar", "t = \"t\";");
    run(&["report", &save("g.grammar", "include \"other.grammar\";"), "-o", &other]).fails(2, "would overwrite");
}

#[test]
fn includes_nest_to_a_limit() {
    (0..70).for_each(|depth| _ = save(&format!("{depth}.grammar"), format!("include \"{}.grammar\";", depth + 1)));
    save("70.grammar", "s = \"s\";");
    on("check", "include \"10.grammar\";", "").ok();
    on("check", "include \"0.grammar\";", "").fails(1, "includes nest more than 64 deep");
}

#[test]
fn a_path_in_rust_starts_at_the_crates_root_and_cfg_is_as_for_rustc() {
    let (file, input) =
        (format!("{}/../examples/sql/grammar.rs", env!("CARGO_MANIFEST_DIR")), save("a.sql", "select 1 limit 2, 3"));
    run(&["parse", &file, &input]).fails(1, "found `,`");
    run(&["parse", &file, &input, "--cfg", "feature=\"other\"", "--cfg", "mysql"]).fails(1, "found `,`");
    assert!(run(&["parse", &file, &input, "--cfg", "unix", "--cfg", "feature = \"mysql\""]).ok().contains("limit"));
    run(&["parse", &file, &input, "--cfg", "feature=mysql"]).fails(2, "with its quotes");
}

#[test]
fn the_tool_knows_tuples_names_and_views() {
    let grammar = r#"#![syntax] token W = r"[a-z]";
        pub s = (a, (_, c)):three d:last => [d c a];
        #[display("three letters")] three -> (&str, (&str, &str)) = inner;
        inner -> (&str, (&str, &str)) = W (W W) => Letters;
        last -> &str = (_, (_, c)):three;"#;
    assert_eq!(parse(grammar, "abcdef", "--show output").ok(), "fca");
    parse(grammar, "abc", "").fails(1, "expected three letters, found end of input");
    on("check", &grammar.replace("d:last => [d", "node:last => [node"), "").fails(1, "change the label `node`");
}
