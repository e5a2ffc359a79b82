//! Formats a small language, on typed views, and keeps every comment: `cargo run --example format -- FILE…`.

mod grammar;
mod print;
#[path = "../support/mod.rs"]
mod support;
#[cfg(test)]
mod tests;

use grammar::script::{self, syntax::File};
use std::process::ExitCode;
use support::Outcome;

const SAMPLE: &str = include_str!("sample.script");

fn main() -> ExitCode {
    support::run(SAMPLE, |text| Ok(format(text)?.trim_end_matches('\n').to_owned()))
}

/// A text with errors is refused, since a guess at what was meant must not replace it.
fn format(text: &str) -> Outcome {
    script::recover_file(text).into_result()?;
    let tree = script::tree_file(text);
    Ok(print::file(File::cast(tree.root()).expect("a sentence has a whole tree")))
}
