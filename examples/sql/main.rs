//! Parses SQL queries to a typed tree, and prints each in a normal form: `cargo run --example sql -- FILE…`.
//!
//! It reads the dialect of PostgreSQL, and with `--features mysql` that of MySQL too.

mod ast;
mod grammar;
mod print;
#[path = "../support/mod.rs"]
mod support;
#[cfg(test)]
mod tests;

use grammar::sql;
use std::process::ExitCode;
use support::Outcome;

const SAMPLE: &str = include_str!("sample.sql");

fn main() -> ExitCode {
    support::run(SAMPLE, normalize)
}

fn normalize(text: &str) -> Outcome {
    let queries = sql::parse_script(text).or_else(|_| sql::recover_script(text).into_result())?;
    Ok(queries.iter().map(|query| format!("{query};")).collect::<Vec<_>>().join("\n"))
}
