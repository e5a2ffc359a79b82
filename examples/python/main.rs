//! Parses Python 3.11 to a lossless tree: `cargo run --release --example python -- [--tree] FILE…`.
//!
//! It exits with 0 if every file parses. Else it prints all the errors and exits with 1. What stands between the
//! quotes of a string is not looked at.

mod grammar;
#[path = "../support/mod.rs"]
mod support;
#[cfg(test)]
mod tests;

use encoding_rs::Encoding;
use grammar::python::{self, Kind};
use grammar_runtime::{Tree, Visit};
use std::process::ExitCode;

const SAMPLE: &str = include_str!("sample.py");

fn main() -> ExitCode {
    support::run_decoding(
        decode,
        &["--tree"],
        |_| SAMPLE,
        |option, _, text| {
            let tree = python::tree_file(text);
            if !tree.errors().is_empty() {
                // A tree only lends its errors.
                return Err(python::recover_file(text).errors.into());
            }
            support::print(
                option.map_or_else(|| format!("definitions: {}", definitions(&tree).len()), |_| tree.sexpr()),
            )
        },
    )
}

/// The name of each function and class, after those that it stands in.
fn definitions(tree: &Tree<Kind>) -> Vec<String> {
    let (mut names, mut path) = (Vec::new(), Vec::new());
    for visit in tree.walk() {
        match visit {
            Visit::Enter(node) if matches!(node.kind(), Kind::FunctionDef | Kind::ClassDef) => {
                path.push(node.children().find(|child| child.kind() == Kind::Name).map_or("?", |name| name.text()));
                names.push(path.join("."));
            }
            Visit::Leave(node) if matches!(node.kind(), Kind::FunctionDef | Kind::ClassDef) => _ = path.pop(),
            _ => {}
        }
    }
    names
}

/// A file is UTF-8, unless a comment in its first two lines says `coding: NAME`.
fn decode(bytes: &[u8]) -> Result<String, Box<dyn std::error::Error>> {
    let declared = |line: &[u8]| {
        let line = String::from_utf8_lossy(line.trim_ascii_start().strip_prefix(b"#")?);
        let rest = line.split("coding").skip(1).find_map(|rest| rest.strip_prefix([':', '=']))?.trim_start();
        rest.split(|c: char| !c.is_ascii_alphanumeric() && !"-_.".contains(c)).next().map(|name| name.replace('_', "-"))
    };
    let name = bytes.split(|&byte| byte == b'\n').take(2).find_map(declared).filter(|name| !name.is_empty());
    let Some(name) = name.filter(|name| !name.starts_with("utf-8")) else { return support::utf8(bytes) };
    let encoding = [name.clone(), name.replace('-', "")].iter().find_map(|it| Encoding::for_label(it.as_bytes()));
    let encoding = encoding.ok_or_else(|| format!("the encoding `{name}` is not known"))?;
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    Ok(text.ok_or_else(|| format!("the file is not `{name}`, as it says"))?.into_owned())
}
