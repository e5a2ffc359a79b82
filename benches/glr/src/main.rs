//! Measures the GLR engine. `cargo run --release -p glr -- growth [TOKENS] | sum | forks | graphs FOLDER`
//!
//! Times are processor time, since that is what SQLite reports, and some runs take seconds.

mod forks;
mod graphs;
mod growth;
mod sums;

use cpu_time::ProcessTime;
use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["growth"] => growth::run(),
        ["growth", tokens] if tokens.parse::<u16>().is_ok() => growth::once(tokens.parse().unwrap_or(0)),
        ["sum"] => sums::run(),
        ["forks"] => forks::run(),
        ["graphs", folder] => graphs::run(folder.as_ref()),
        _ => {
            eprintln!("usage: glr growth [TOKENS] | sum | forks | graphs FOLDER");
            return ExitCode::from(2);
        }
    }
    ExitCode::SUCCESS
}

/// The least processor time that `work` takes in `rounds` tries, in milliseconds. Dropping its result is part of it.
fn best<T>(rounds: usize, mut work: impl FnMut() -> T) -> f64 {
    let time = |_| {
        let start = ProcessTime::now();
        std::hint::black_box(work());
        start.elapsed().as_secs_f64() * 1000.0
    };
    (0..rounds).map(time).fold(f64::INFINITY, f64::min)
}
