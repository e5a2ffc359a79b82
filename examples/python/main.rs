//! Parses Python 3.11 to a lossless tree: `cargo run --release --example python -- [--tree | --lint] FILE…`.
//!
//! It exits with 0 if every file parses. Else it prints all the errors and exits with 1. What stands between the
//! quotes of a string is not looked at. `--lint` also prints the unused imports, whether or not the file parses.

mod grammar;
mod lint;
#[path = "../support/mod.rs"]
mod support;
#[cfg(test)]
mod tests;

use encoding_rs::Encoding;
use grammar::python::syntax::{ClassDef, FunctionDef};
use grammar::python::{self, Kind};
use grammar_runtime::{Lines, Tree, Visit};
use std::process::ExitCode;

const SAMPLE: &str = include_str!("sample.py");

fn main() -> ExitCode {
    support::run_decoding(
        decode,
        &["--tree", "--lint"],
        |_| SAMPLE,
        |option, path, text| {
            let tree = python::tree_file(text);
            if option == Some("--lint") {
                warnings(&tree).iter().try_for_each(|warning| support::print(format!("{path}:{warning}")))?;
            }
            match option {
                // A tree only lends its errors.
                _ if !tree.errors().is_empty() => Err(python::recover_file(text).errors.into()),
                Some("--tree") => support::print(tree.sexpr()),
                Some(_) => Ok(()),
                None => support::print(format!("definitions: {}", definitions(&tree).len())),
            }
        },
    )
}

/// One for each unused import, after its line and column.
fn warnings(tree: &Tree<Kind>) -> Vec<String> {
    let lines = Lines::new(tree.text());
    let warning = |name: grammar_runtime::Node<Kind>| {
        let (line, column) = lines.line_column(name.span().start);
        format!("{line}:{column}: `{}` is imported but never used", name.text())
    };
    lint::unused_imports(tree).into_iter().map(warning).collect()
}

/// The name of each function and class, after those that it stands in.
fn definitions(tree: &Tree<Kind>) -> Vec<String> {
    let (mut names, mut path) = (Vec::new(), Vec::new());
    let name = |node| FunctionDef::cast(node).map(FunctionDef::name).or(ClassDef::cast(node).map(ClassDef::name));
    for visit in tree.walk() {
        match visit {
            Visit::Enter(node) => {
                if let Some(name) = name(node) {
                    path.push(name.node().text());
                    names.push(path.join("."));
                }
            }
            Visit::Leave(node) if name(node).is_some() => _ = path.pop(),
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
