//! Reads TOML 1.0 and prints it as JSON, with the type of each value: `cargo run --example toml -- FILE…`.
//!
//! It exits with 0 if every file is valid. Else it prints the errors and exits with 1.

mod document;
mod grammar;
mod scalar;
#[path = "../support/mod.rs"]
mod support;
#[cfg(test)]
mod tests;

use document::{Document, Table, Value};
use grammar::toml;
use scalar::Moment;
use serde_json::{Value as Json, json};
use std::process::ExitCode;
use support::Outcome;

const SAMPLE: &str = include_str!("sample.toml");

fn main() -> ExitCode {
    support::run_decoding(support::utf8, &[], |_| SAMPLE, |_, _, text| support::print(object(&parse(text)?)))
}

/// The fast parser first. Only if that fails, the one that goes on after an error.
fn parse(text: &str) -> Outcome<Table<'_>> {
    let mut document = Document::default();
    if toml::parse_file(text, &mut document).is_err() {
        toml::recover_file(text, &mut Document::default()).into_result()?;
    }
    Ok(document.root)
}

fn object(table: &Table) -> Json {
    table.entries().iter().map(|(key, value)| (key.as_ref(), tagged(value))).collect()
}

/// The form in which the toml-test suite gives its values.
fn tagged(value: &Value) -> Json {
    let (kind, text) = match value {
        Value::Array(items) => return items.iter().map(tagged).collect(),
        Value::Tables(tables) => return tables.iter().map(object).collect(),
        Value::Table(table) => return object(table),
        Value::String(text) => ("string", text.to_string()),
        Value::Integer(number) => ("integer", number.to_string()),
        Value::Float(number) => ("float", format!("{number:?}").to_lowercase()),
        Value::Bool(truth) => ("bool", truth.to_string()),
        Value::Moment(moment) => {
            let Moment { date, time, offset } = &**moment;
            let (kind, separator) = match (date, time, offset) {
                (_, None, _) => ("date-local", ""),
                (None, ..) => ("time-local", ""),
                (.., None) => ("datetime-local", "T"),
                _ => ("datetime", "T"),
            };
            (kind, [*date, Some(separator), *time, *offset].map(Option::unwrap_or_default).concat().to_uppercase())
        }
    };
    json!({ "type": kind, "value": text })
}
