//! C's `a * b;` declares a pointer if `a` is a type, and otherwise multiplies. The grammar allows both, and the
//! typedefs seen so far choose.
//!
//! `cargo run --example ambiguous [FILE]`

use grammar_runtime::{Forest, decode, grammar};
use std::collections::HashMap;
use std::process::ExitCode;

grammar! {
    #![engine(glr)]
    mod c;

    skip r"\s+|//[^\r\n]*";
    #[until("*/")]
    skip "/*";
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    token NUMBER = r"[0-9]+";

    precedence {
        left "+" "-";
        left "*" "/";
    }

    pub file -> Vec<String> = statement*;

    #[display("a statement")]
    statement -> String = typedef | declaration | computation;

    typedef -> String
        = "typedef" t:pointer name:NAME ";" => { format!("{name} is the type {t}") };

    declaration -> String
        = t:pointer name:NAME ["=" expression] ";" => { format!("{name} is declared as {t}") };

    pointer -> String
        = base:("int" | "char" | NAME) stars:"*"* => { "pointer to ".repeat(stars.len()) + base };

    computation -> String
        = expression text:@text ";" => { format!("{text} is computed") };

    #[display("an expression")]
    expression = expression ("+" | "-" | "*" | "/") expression | "(" expression ")" | NAME | NUMBER;
}

const SAMPLE: &str = "a * b;\ntypedef int a;\na * b;\nb * c;\n";

fn main() -> ExitCode {
    let path = std::env::args_os().nth(1).map(std::path::PathBuf::from);
    let name = path.as_ref().map_or("sample".into(), |path| path.display().to_string());
    let bytes = path.map_or(Ok(SAMPLE.into()), std::fs::read).map_err(|error| format!("cannot read {name}: {error}"));
    let meanings = bytes.and_then(|bytes| explain(&name, &decode(&bytes).map_err(|error| format!("{name}: {error}"))?));
    match meanings {
        Ok(meanings) => meanings.iter().for_each(|meaning| println!("{meaning}")),
        Err(message) => {
            eprintln!("{message}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

/// What each statement means, or else every error.
fn explain(name: &str, text: &str) -> Result<Vec<String>, String> {
    let mut typedefs = None;
    let chosen = c::choose_file(text, |statement| {
        let typedefs = typedefs.get_or_insert_with(|| typedefs_of(statement.forest()));
        let first_name = statement.text().split(|c: char| !c.is_ascii_alphanumeric() && c != '_').next()?;
        let is_type = typedefs.get(first_name).is_some_and(|&from| from <= statement.span().start);
        let wanted = if is_type { c::Kind::Declaration } else { c::Kind::Computation };
        statement.readings().find(|reading| reading.children()[0].kind() == wanted)
    });
    chosen.map_err(|first| match c::tree_file(text).errors() {
        [] => first.render(name, text),
        all => all.iter().map(|error| error.render(name, text)).collect::<Vec<_>>().join("\n\n"),
    })
}

/// Each name that a typedef defines, and the byte from which it is a type.
fn typedefs_of<'i>(forest: &Forest<'i, c::Kind>) -> HashMap<&'i str, usize> {
    let mut typedefs = HashMap::new();
    let mut pending = vec![forest.root()];
    while let Some(node) = pending.pop() {
        let children = node.readings().next().map(|reading| reading.children()).unwrap_or_default();
        match (node.kind(), &children[..]) {
            (c::Kind::Typedef, [.., name, _]) => _ = typedefs.entry(name.text()).or_insert(node.span().end),
            _ => pending.extend(children.into_iter().rev()),
        }
    }
    typedefs
}

#[test]
fn the_typedefs_so_far_choose() {
    let meanings = ["a * b is computed", "a is the type int", "b is declared as pointer to a", "b * c is computed"];
    assert_eq!(explain("sample", SAMPLE).unwrap(), meanings);
}

#[test]
fn every_error_is_reported() {
    let errors = explain("bad.c", "a * ;\nint x;\nb * (c;\n").unwrap_err();
    assert!(errors.contains("bad.c:1:5: ") && errors.contains("bad.c:3:7: "), "{errors}");
}
