//! What the examples share: their command line, reading their input, and printing every error.

#![allow(dead_code, reason = "no example needs all of it")]

use grammar_runtime::{Error, decode};
use std::ffi::OsStr;
use std::io::{self, Read, Write};
use std::process::ExitCode;
use std::{env, fs};

/// What an example makes of a text, or all that is wrong with the text.
pub type Outcome<T = String> = Result<T, Vec<Error>>;

/// Turns the bytes of a file into its text.
pub type Decoder = fn(&[u8]) -> Result<String, Box<dyn std::error::Error>>;

/// Why an input gave no result.
pub enum Failure {
    /// Errors that have a place in the text.
    Placed(Vec<Error>),
    Other(Box<dyn std::error::Error>),
}

/// Prints what `process` makes of each file named on the command line, where `-` is standard input. With no file,
/// it takes `sample`.
pub fn run(sample: &str, process: impl Fn(&str) -> Outcome) -> ExitCode {
    run_with(&[], |_| sample, |_, text| print(process(text)?))
}

/// Like [`run`], for an example that does its own printing, and whose first argument may be one of `options`.
pub fn run_with<'a>(
    options: &[&'a str],
    sample: impl FnOnce(Option<&str>) -> &'a str,
    process: impl Fn(Option<&str>, &str) -> Result<(), Failure>,
) -> ExitCode {
    run_decoding(unicode, options, sample, |option, _, text| process(option, text))
}

/// Like [`run_with`], for a format that has its own rules on encodings. `process` is given the file's path too.
pub fn run_decoding<'a>(
    decoder: Decoder,
    options: &[&'a str],
    sample: impl FnOnce(Option<&str>) -> &'a str,
    process: impl Fn(Option<&str>, &str, &str) -> Result<(), Failure>,
) -> ExitCode {
    let mut arguments = env::args_os().skip(1).peekable();
    let option = options.iter().copied().find(|option| arguments.next_if(|first| first == option).is_some());
    let paths: Vec<_> = arguments.collect();
    if paths.iter().any(|path| path != "-" && path.as_encoded_bytes().starts_with(b"-")) {
        let options = if options.is_empty() { String::new() } else { format!("[{}] ", options.join(" | ")) };
        eprintln!("usage: {} {options}[FILE…]", env!("CARGO_CRATE_NAME"));
        eprintln!("`-` is standard input. With no file, a built-in sample is used.");
        return ExitCode::from(2);
    }

    let check =
        |path: &str, text: &str| process(option, path, text).map_err(|failure| report(path, text, failure)).is_ok();
    let mut is_success = !paths.is_empty() || check("sample", sample(option));
    for path in &paths {
        is_success &= match read_with(decoder, path) {
            Ok(text) => check(&path.to_string_lossy(), &text),
            Err(error) => {
                report(&path.to_string_lossy(), "", Failure::Other(error));
                false
            }
        };
    }
    if is_success { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// The text of a file, or of standard input for `-`.
pub fn read(path: &OsStr) -> Result<String, Box<dyn std::error::Error>> {
    read_with(unicode, path)
}

/// UTF-8, or UTF-16 with a byte-order mark.
pub fn unicode(bytes: &[u8]) -> Result<String, Box<dyn std::error::Error>> {
    Ok(decode(bytes)?.into_owned())
}

/// UTF-8 alone.
pub fn utf8(bytes: &[u8]) -> Result<String, Box<dyn std::error::Error>> {
    // Its errors name the line.
    decode(bytes)?;
    String::from_utf8(bytes.to_vec()).map_err(|_| "the file is UTF-16, and must be UTF-8".into())
}

fn read_with(decoder: Decoder, path: &OsStr) -> Result<String, Box<dyn std::error::Error>> {
    let mut bytes = Vec::new();
    if path == "-" {
        io::stdin().read_to_end(&mut bytes)?;
    } else {
        bytes = fs::read(path)?;
    }
    decoder(&bytes)
}

/// Prints a line. Unlike `println!`, it does not panic once a pager has quit.
pub fn print(line: impl std::fmt::Display) -> Result<(), Failure> {
    writeln!(io::stdout(), "{line}").map_err(|error| Failure::Other(error.into()))
}

/// Prints each error, over its line of `text`.
pub fn report(path: &str, text: &str, failure: Failure) {
    let mut stderr = io::stderr();
    // There is nowhere to report a failure to report.
    let _ = match failure {
        Failure::Placed(errors) => errors.iter().try_for_each(|error| writeln!(stderr, "{}", error.render(path, text))),
        Failure::Other(error) => writeln!(stderr, "{path}: {error}"),
    };
}

impl From<Vec<Error>> for Failure {
    fn from(errors: Vec<Error>) -> Self {
        Self::Placed(errors)
    }
}

/// The one-line message of each error.
#[cfg(test)]
pub fn messages<T>(outcome: Outcome<T>) -> Vec<String> {
    outcome.err().unwrap_or_default().iter().map(Error::to_string).collect()
}
