//! Errors and warnings for the page. Each has its place, its message, its `details` and its `fixes`.

use crate::places::Places;
use grammar_cli::source::Source;
use grammar_core::cfg::{Diagnostic, Suggestion};
use grammar_drivers::Error;
use grammar_server::unstable::replacements;
use serde_json::{Value, json};
use std::path::Path;

/// One in a grammar.
pub fn of_grammar(diagnostic: &Diagnostic, source: &Source, places: &Places) -> Value {
    let labels = diagnostic.labels.iter().map(|(at, text)| json!({ "at": places.of(source.range(*at)), "text": text }));
    let helps = diagnostic.helps.iter().map(|help| format!("help: {help}"));
    json!({
        "severity": if diagnostic.is_error() { "error" } else { "warning" },
        "at": places.of(source.range(diagnostic.span)),
        "message": diagnostic.message,
        "labels": Value::from_iter(labels),
        "details": Value::from_iter(diagnostic.notes.iter().cloned().chain(helps)),
        "fixes": Value::from_iter(diagnostic.suggestions.iter().map(|suggestion| fix(suggestion, source, places))),
    })
}

fn fix(suggestion: &Suggestion, source: &Source, places: &Places) -> Value {
    let edits = replacements(suggestion, Path::new(&source.name), &source.text).into_iter();
    let edits = edits.map(|(bytes, text)| json!({ "at": places.of(bytes), "text": text }));
    json!({ "title": suggestion.title, "edits": Value::from_iter(edits) })
}

/// One in an input.
pub fn of_input(error: &Error, places: &Places) -> Value {
    let (text, position) = (error.to_string(), format!("{}:{}: ", error.line(), error.column()));
    let notes = error.notes().iter();
    let labels =
        notes.clone().filter_map(|note| Some(json!({ "at": places.of(note.span()?), "text": note.message() })));
    json!({
        "severity": "error",
        "at": places.of(error.span()),
        "message": text.strip_prefix(&position).unwrap_or(&text),
        "labels": Value::from_iter(labels),
        "details": Value::from_iter(notes.filter(|note| note.span().is_none()).map(|note| note.message())),
        "fixes": [],
    })
}
