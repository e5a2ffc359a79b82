//! Parses Lua 5.4 to a typed tree: `cargo run --example lua -- [--tree] FILE…`.
//!
//! It exits with 0 if every file parses. Else it prints all the errors and exits with 1.

mod ast;
mod grammar;
#[path = "../support/mod.rs"]
mod support;
#[cfg(test)]
mod tests;

use grammar::lua;
use std::process::ExitCode;
use support::Outcome;

const SAMPLE: &str = include_str!("sample.lua");

fn main() -> ExitCode {
    support::run_with(
        &["--tree"],
        |_| SAMPLE,
        |option, text| {
            let block = parse(text)?;
            let count = block.statements.len() + usize::from(block.returned.is_some());
            support::print(match option {
                Some(_) => format!("{block:#?}"),
                None => format!("statements at the top level: {count}"),
            })
        },
    )
}

/// The fast parser first. Only if that fails, the one that goes on after an error.
fn parse(text: &str) -> Outcome<ast::Block<'_>> {
    lua::parse_chunk(text).or_else(|_| lua::recover_chunk(text).into_result())
}
