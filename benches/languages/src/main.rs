//! The speed of the examples whose lexers hear from the parser, and their time at ten times the input.
//!
//! `cargo run --release -p languages -- [--rounds N] [FILES OR FOLDERS…]`. Files ending in `.toml`, `.py` and `.i` are
//! timed too, apart from those that do not parse.

#![allow(dead_code, reason = "what the examples build is only dropped")]

#[path = "../../../examples/c"]
mod c {
    pub mod ast;
    pub mod grammar;
    pub mod scopes;
}
#[path = "../../../examples/formats/grammars.rs"]
mod formats;
#[path = "../../../examples/python/grammar.rs"]
mod python;
#[path = "../../../examples/toml"]
mod toml {
    pub mod document;
    pub mod grammar;
    pub mod scalar;
}

use harness::{Arguments, Race, Result, megabytes, time};
use std::fs;

/// Parses a text, and counts its errors.
type Parser = fn(&str) -> usize;

/// Makes a text of about so many bytes.
type Text<'a> = &'a dyn Fn(usize) -> String;

const TOML: Parser = |text| toml::grammar::toml::parse_file(text, &mut Default::default()).is_err().into();
const PYTHON: Parser = |text| python::python::tree_file(text).errors().len();
const C: Parser = |text| c::grammar::c::recover_translation_unit(text, &mut Default::default()).errors.len();

fn main() -> Result {
    let arguments = Arguments::read(3)?;
    for (extension, parser) in [("toml", TOML), ("py", PYTHON), ("i", C)] {
        let texts = arguments.files(extension)?.into_iter().filter_map(|path| fs::read_to_string(path).ok());
        let texts: Vec<_> = texts.filter(|text| parser(text) == 0).collect();
        if !texts.is_empty() {
            let (title, bytes) = (format!("{} .{extension} files", texts.len()), texts.iter().map(String::len).sum());
            let parse_all = || texts.iter().map(|text| parser(text)).sum::<usize>();
            Race::default().enter("grammar!", parse_all).run(&title, Some(bytes), arguments.rounds);
        }
    }
    valid_input(arguments.rounds);
    hostile_input(arguments.rounds);
    Ok(())
}

fn valid_input(rounds: usize) {
    let log = "192.0.2.7 - ada [09/Mar/2025:14:02:11 +0100] \"GET /a?b=200 HTTP/1.1\" 200 512 \"-\" \"curl/8\"\n";
    let cases: [(&str, Parser, &str); 8] = [
        ("toml", TOML, "[[package]]\nname = \"petrel\"\nsize = 1_024\nuses = [\n  \"tern\",\n  \"gull\",\n]\n\n"),
        ("python", PYTHON, include_str!("../../../examples/python/sample.py")),
        ("c", C, include_str!("../../../examples/c/sample.i")),
        ("csv", |text| formats::csv::parse_file(text).is_err().into(), "1048576,Petrel,\"small, but quick\",43.42\n"),
        (
            "ini",
            |text| formats::ini::parse_file(text).is_err().into(),
            "[front page]\n; Where\nport = 8080\ntitle = Harbour news\n",
        ),
        ("semver", |text| formats::semver::parse_file(text).is_err().into(), "1.0.0\n2.10.3-rc.1+build.007\n"),
        ("url", |text| formats::url::parse_file(text).is_err().into(), "https://example.org:8443/a/b%20c?q=1#top\n"),
        ("log", |text| formats::log::parse_file(text).is_err().into(), log),
    ];
    println!("\n{:38} {:>8} {:>8} {:>28}", "a short text, repeated", "errors", "MB/s", "at ten times the size: time");
    for (name, parser, text) in cases {
        assert_eq!(parser(text), 0, "{name} refuses its text");
        grow(name, parser, &repeated(text), 1_000_000, rounds);
    }
}

fn hostile_input(rounds: usize) {
    let garbage = |sample: &'static str| {
        move |size| {
            let (mut rng, bytes) = (fastrand::Rng::with_seed(1), sample.as_bytes());
            (0..size).map(|_| char::from(bytes[rng.usize(..bytes.len())])).collect()
        }
    };
    let stairs = |size: usize| (0..(2 * size).isqrt()).map(|depth| format!("{:depth$}if a:\n", "")).collect::<String>();
    let toml_tree: Parser = |text| toml::grammar::toml::tree_file(text).errors().len();
    let c_tree: Parser = |text| c::grammar::c::tree_translation_unit(text).errors().len();
    let cases: [(&str, Parser, Text); 11] = [
        ("python: ever deeper blocks", PYTHON, &stairs),
        ("python: one long chain of `**`", PYTHON, &|size| repeated("a ** ")(size) + "a"),
        ("python: unclosed brackets", PYTHON, &repeated("f(\n")),
        ("python: an error on every line", PYTHON, &repeated("if a\n    b = = 1\n  c\n")),
        ("python: garbage", PYTHON, &garbage(include_str!("../../../examples/python/sample.py"))),
        ("toml: one long line of `a.`", toml_tree, &|size| repeated("a.")(size) + "a = 1"),
        ("toml: strings that never close", toml_tree, &repeated("a = \"\"\"b\\\"\n")),
        ("toml: garbage", toml_tree, &garbage(include_str!("../../../examples/toml/sample.toml"))),
        ("c: names that may be types, no Rust", c_tree, &|size| {
            format!("void f() {{ {} }}", repeated("a * b; c (d);")(size))
        }),
        ("c: garbage", C, &garbage(include_str!("../../../examples/c/sample.i"))),
        ("log: garbage", |text| formats::log::tree_file(text).errors().len(), &garbage("ab 01\"[]/-\n")),
    ];
    println!();
    cases.into_iter().for_each(|(name, parser, text)| grow(name, parser, text, 50_000, rounds));
}

fn repeated(text: &str) -> impl Fn(usize) -> String {
    move |size| text.repeat(size / text.len())
}

fn grow(name: &str, parser: Parser, text: Text, size: usize, rounds: usize) {
    let [(errors, speed), (_, later)] = [text(size), text(10 * size)].map(|text| {
        let (best, errors) = (0..rounds).map(|_| time(|| parser(&text))).min().unwrap_or_default();
        (errors, megabytes(text.len()) / best.as_secs_f64())
    });
    println!("{name:38} {errors:8} {speed:8.1} {:27.1}×", 10.0 * speed / later);
}
