//! What the examples share: reading their input, and printing a result or every error.

use grammar_runtime::{Error, decode};
use std::io::{self, Read, Write};
use std::process::ExitCode;
use std::{env, fs};

/// What an example makes of a text: something to print, or all that is wrong with the text.
pub type Outcome<T = String> = Result<T, Vec<Error>>;

/// Runs `process` on each file named on the command line, where `-` is standard input. With none, on `sample`.
pub fn run(sample: &str, process: impl Fn(&str) -> Outcome) -> ExitCode {
    let paths: Vec<_> = env::args_os().skip(1).collect();
    let mut is_success = !paths.is_empty() || report("sample", sample, process(sample));
    for path in &paths {
        is_success &= match read(path) {
            Ok(text) => report(&path.to_string_lossy(), &text, process(&text)),
            Err(error) => {
                eprintln!("{}: {error}", path.display());
                false
            }
        };
    }
    if is_success { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn read(path: &std::ffi::OsStr) -> Result<String, Box<dyn std::error::Error>> {
    let mut bytes = Vec::new();
    if path == "-" {
        io::stdin().read_to_end(&mut bytes)?;
    } else {
        bytes = fs::read(path)?;
    }
    Ok(decode(&bytes)?.into_owned())
}

/// Prints the result, or each error over its line of `text`. Says whether all went well.
pub fn report(path: &str, text: &str, outcome: Outcome) -> bool {
    match outcome {
        // Not `println!`, which panics once a pager has quit.
        Ok(result) => writeln!(io::stdout(), "{result}").is_ok(),
        Err(errors) => {
            let _ = errors.iter().try_for_each(|error| writeln!(io::stderr(), "{}", error.render(path, text)));
            false
        }
    }
}
