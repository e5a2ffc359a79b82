//! Parses preprocessed C11 to a typed tree: `gcc -std=c11 -E main.c | cargo run --example c -- [--tree] -`.
//!
//! It exits with 0 if every file parses. Else it prints all the errors and exits with 1.

mod ast;
mod grammar;
mod scopes;
#[path = "../support/mod.rs"]
mod support;
#[cfg(test)]
mod tests;

use ast::External;
use grammar::c;
use scopes::Scopes;
use std::process::ExitCode;
use support::Outcome;

const SAMPLE: &str = include_str!("sample.i");

fn main() -> ExitCode {
    support::run_decoding(
        // A string may hold any bytes.
        |bytes| Ok(support::unicode(bytes).unwrap_or_else(|_| String::from_utf8_lossy(bytes).into_owned())),
        &["--tree"],
        |_| SAMPLE,
        |option, _, text| {
            let unit = parse(text)?;
            let functions = unit.iter().filter(|external| matches!(external, External::Function(_))).count();
            support::print(match option {
                Some(_) => format!("{unit:#?}"),
                None => format!("functions: {functions}, other declarations: {}", unit.len() - functions),
            })
        },
    )
}

/// With tests, recovery is as fast as `parse_*` until the first error.
fn parse(text: &str) -> Outcome<Vec<External<'_>>> {
    c::recover_translation_unit(text, &mut Scopes::default()).into_result()
}
