//! Each engine beside LALRPOP, pest, peg, winnow, chumsky, logos and serde_json, all doing the same work.
//!
//! `cargo run --release -p peers -- [--rounds N] [JSON FILES OR FOLDERS…]`. With no file, the JSON is generated.

mod expr;
mod json;

use harness::{Arguments, Race, Result};
use std::fs;

/// The size of a generated input.
const SIZE: usize = 2_000_000;

/// A parser and its name.
type Contestant<'a, T> = (&'static str, fn(&'a str) -> Option<T>);

fn main() -> Result {
    let arguments = Arguments::read(9)?;
    let (rounds, mut documents) = (arguments.rounds, Vec::new());
    for path in arguments.files("json")? {
        let bytes = fs::read(&path)?;
        let text = grammar_runtime::decode(&bytes).map_err(|error| format!("{}: {error}", path.display()))?;
        documents.push((path.display().to_string(), text.into_owned()));
    }
    if documents.is_empty() {
        documents = json::generate(SIZE)?;
    }

    // Nobody may be fast by being lax.
    for text in edits(json::SAMPLE, "\0\t\n\x0c\x1f \"\\/,:[]{}+-.019eEuxé") {
        let is_valid = agreed(&json::checkers(), &text, &text)?.is_some();
        assert_eq!(agreed(&json::builders(), &text, &text)?.is_some(), is_valid, "{text}");
    }
    for text in edits(expr::SAMPLE, "\0\t +-*();0xé") {
        agreed(&expr::contestants(), &text, &text)?;
    }

    for (name, text) in &documents {
        race(&json::builders(), &format!("JSON to a tree: {name}"), text, rounds)?;
        race(&json::checkers(), &format!("JSON, only checked: {name}"), text, rounds)?;
    }
    for (spacing, is_tidy) in [("one space after each token", true), ("random spacing", false)] {
        let (text, sum) = expr::generate(SIZE, is_tidy);
        assert_eq!(race(&expr::contestants(), &format!("Expressions: {spacing}"), &text, rounds)?, sum);
    }
    Ok(())
}

/// Times the contestants, and gives the value that they agree on.
fn race<'a, T: PartialEq>(contestants: &[Contestant<'a, T>], title: &str, text: &'a str, rounds: usize) -> Result<T> {
    let value = agreed(contestants, title, text)?.ok_or_else(|| format!("{title}: no contestant accepts it"))?;
    let mut race = Race::default();
    for &(name, parse) in contestants {
        race.enter(name, move || parse(text));
    }
    race.run(title, Some(text.len()), rounds);
    Ok(value)
}

/// What all the contestants make of `text`.
fn agreed<'a, T: PartialEq>(contestants: &[Contestant<'a, T>], title: &str, text: &'a str) -> Result<Option<T>> {
    let (first, value) = (contestants[0].0, contestants[0].1(text));
    match contestants.iter().find(|(_, parse)| parse(text) != value) {
        Some((other, _)) => Err(format!("{first} and {other} disagree on {title:?}").into()),
        None => Ok(value),
    }
}

/// `sample` cut short at each character, without it, and with each of `alphabet` before it and in its place.
fn edits(sample: &str, alphabet: &str) -> Vec<String> {
    let mut texts = Vec::new();
    for (at, old) in sample.char_indices() {
        let (before, after) = (&sample[..at], &sample[at + old.len_utf8()..]);
        texts.extend([before.to_owned(), format!("{before}{after}")]);
        for new in alphabet.chars() {
            texts.extend([format!("{before}{new}{old}{after}"), format!("{before}{new}{after}")]);
        }
    }
    texts
}
