//! Parses five everyday formats: `cargo run --example formats -- [csv | ini | semver | url | log] FILE…`.
//!
//! With no format, a file's extension names it. It exits with 0 if every file parses. Else it prints all the errors and
//! exits with 1.

mod grammars;
#[path = "../support/mod.rs"]
mod support;
#[cfg(test)]
mod tests;

use grammar_runtime::Recovered;
use grammars::{csv, ini, log, semver, url};
use std::fmt::Debug;
use std::process::ExitCode;
use support::{Failure, Outcome};

const FORMATS: [&str; 5] = ["csv", "ini", "semver", "url", "log"];

const SAMPLES: [&str; 5] = [
    "name,motto\nPetrel,\"small, but \"\"quick\"\"\"\nTern,",
    "; Where to listen\nport = 8080\n\n[front page]\ntitle = a = b ; c\nfooter =\n",
    "1.0.0\n2.10.3-rc.1+build.007\n",
    "https://ada:secret@example.org:8443/a/b%20c?q=1/2#top\nmailto:ada@example.org\n",
    "192.0.2.7 - ada [09/Mar/2025:14:02:11 +0100] \"GET /a?b=200 HTTP/1.1\" 200 512 \"-\" \"curl/8\"\n",
];

fn main() -> ExitCode {
    let sample = |format: Option<&str>| SAMPLES[FORMATS.iter().position(|&it| Some(it) == format).unwrap_or(0)];
    support::run_decoding(support::unicode, &FORMATS, sample, |format, path, text| {
        let extension = if path == "sample" { FORMATS[0] } else { path.rsplit('.').next().unwrap_or(path) };
        let lines = match &*format.unwrap_or(extension).to_lowercase() {
            "csv" => lines(csv::recover_file(text)),
            "ini" => ini::recover_file(text).into_result().map(|file| format!("{file:?}")),
            "semver" => lines(semver::recover_file(text)),
            "url" => lines(url::recover_file(text)),
            "log" => lines(log::recover_file(text)),
            _ => return Err(Failure::Other(format!("name its format first: {}", FORMATS.join(", ")).into())),
        };
        support::print(lines?)
    })
}

fn lines(parsed: Recovered<Vec<impl Debug>>) -> Outcome {
    Ok(parsed.into_result()?.iter().map(|item| format!("{item:?}")).collect::<Vec<_>>().join("\n"))
}
