//! Writes the grammars. Each is JSON with no actions, and one change.

use std::path::Path;
use std::{env, fs, io};

const JSON: &str = r##"
    skip r"[ \t\r\n]+";
    token STRING = r#""([^"\\\x00-\x1f]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#;
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

    member = STRING ":" value;
    pub value = "null" | "true" | "false" | NUMBER | STRING | "[" value ** "," "]" | "{" member ** "," "}"
"##;

const MODE: &str = r#"
    | OPEN RAW? CLOSE;

    #[push(raw)]
    token OPEN = "`";
    mode raw {
        token RAW = r"[^`]+";
        #[pop]
        token CLOSE = "`";
    }
"#;

const CONFLICT: &str = r#"
    | "<" sum ">";

    sum = sum "+" sum | NUMBER;
"#;

const LAYOUT: &str = r#";
    pub line = value NEWLINE;

    layout {
        newline NEWLINE;
        not_within "[" "]" "{" "}";
    }
"#;

fn main() -> io::Result<()> {
    let grammars = [
        grammar("plain", "", ";"),
        grammar("plain_lr", "#![engine(lr)]", ";"),
        grammar("mode", "", MODE),
        grammar("keywords", "", &keywords(100)),
        // Each alternative adds two states.
        grammar("states", "#![engine(lr)]", &keywords(200)),
        grammar("conflict", "#![engine(glr)]", CONFLICT),
        grammar("contextual", "#![contextual]", ";"),
        grammar("layout", "", LAYOUT),
    ];
    println!("cargo::rerun-if-changed=build.rs");
    let folder = env::var_os("OUT_DIR").expect("Cargo sets it");
    fs::write(Path::new(&folder).join("grammars.rs"), grammars.concat())
}

/// `rest` goes on where [`JSON`] stops, in the rule `value`.
fn grammar(name: &str, options: &str, rest: &str) -> String {
    format!("grammar_runtime::grammar! {{\n    {options}\n    mod {name};\n{JSON}{rest}\n}}\n")
}

fn keywords(count: usize) -> String {
    (0..count).map(|number| format!("    | \"kw{number}\" value\n")).collect::<String>() + ";"
}
