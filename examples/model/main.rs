//! A compiler in one pass, and a stack machine that runs its code: `cargo run --example model -- [--code] FILE…`.
//!
//! There is no tree. Effects and actions check names and types, and emit reverse Polish with jumps, as the parser
//! passes them. `--code` prints that instead of running it. A program's `read` takes words from standard input.

mod compiler;
mod grammar;
mod machine;
#[path = "../support/mod.rs"]
mod support;
#[cfg(test)]
mod tests;

use compiler::Compiler;
use grammar::model;
use machine::Program;
use std::io;
use std::process::ExitCode;
use support::{Failure, Outcome};

const PRIMES: &str = include_str!("primes.model");

fn main() -> ExitCode {
    support::run_with(
        &["--code"],
        |_| PRIMES,
        |option, text| match (compile(text)?, option) {
            (program, Some(_)) => support::print(program),
            (program, None) => program.run(io::stdin().lock(), io::stdout()).map_err(Failure::Other),
        },
    )
}

fn compile(text: &str) -> Outcome<Program<'_>> {
    let mut compiler = Compiler::default();
    if model::parse_program(text, &mut compiler).is_err() {
        // Some actions have run, so recovery needs a new context.
        compiler = Compiler::default();
        model::recover_program(text, &mut compiler).into_result()?;
    }
    Ok(compiler.finish())
}
