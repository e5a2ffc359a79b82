//! What each feature costs in instructions, against a plain JSON parser that only checks. It fails past a limit.
//!
//! `cargo run --release -p cliffs -- [FILE.json…]`, with `valgrind` installed. With no file, the text is generated.
//! `--row NAME` before the files runs that row once and counts nothing, for a profiler to watch.

mod generate;
mod rows;

use harness::Result;
use rows::{CHANGES, Input, LOAD, PLAIN, Row};
use std::hint::black_box;
use std::process::Command;
use std::{env, fs, process};

fn main() -> Result {
    match &env::args().skip(1).collect::<Vec<_>>()[..] {
        [option, name, files @ ..] if option == "--row" => run(name, files),
        files => compare(files),
    }
}

fn load(files: &[String]) -> Result<Vec<Input>> {
    if files.is_empty() {
        return Ok(vec![Input::new(&generate::text())]);
    }
    let read = |path| fs::read_to_string(path).map_err(|error| format!("{path}: {error}"));
    files.iter().map(|path| Ok(Input::new(&read(path)?))).collect()
}

fn run(name: &str, files: &[String]) -> Result {
    let rows = || [&LOAD, &PLAIN].into_iter().chain(&CHANGES);
    let Some(row) = rows().find(|row| row.name == name) else {
        return Err(format!("the rows are {}", rows().map(|row| row.name).collect::<Vec<_>>().join(", ")).into());
    };
    if !load(files)?.iter().all(|input| (row.run)(black_box(input))) {
        return Err(format!("the row `{name}` gives a wrong answer, or the input is not JSON").into());
    }
    Ok(())
}

fn compare(files: &[String]) -> Result {
    let bytes: usize = load(files)?.iter().map(Input::size).sum();
    let loading = instructions(&LOAD, files)?;
    let plain = instructions(&PLAIN, files)? - loading;
    let print = |Row { name, change, engine, .. }: &Row, count: f64, verdict: &str| {
        let (each, ratio) = (count / bytes as f64, count / plain);
        println!("{name:10} {change:48} {engine:7} {count:12} {each:7.2} {ratio:6.2}×{verdict}");
    };

    println!("{bytes} bytes of JSON\n");
    println!("{:10} {:48} {:7} instructions  a byte   ratio  at most", "row", "change", "engine");
    print(&PLAIN, plain, "");
    let mut too_costly = Vec::new();
    for row in &CHANGES {
        let count = instructions(row, files)? - loading;
        let verdict = match row.limit {
            Some(limit) if count > limit * plain => {
                too_costly.push(row.name);
                format!(" {limit:7.1}×  too costly")
            }
            Some(limit) => format!(" {limit:7.1}×"),
            None => String::new(),
        };
        print(row, count, &verdict);
    }
    if too_costly.is_empty() { Ok(()) } else { Err(format!("over the limit: {}", too_costly.join(", ")).into()) }
}

/// How many instructions this program takes in all to run one row.
fn instructions(row: &Row, files: &[String]) -> Result<f64> {
    let path = env::temp_dir().join(format!("cliffs-{}.cachegrind", process::id()));
    let mut valgrind = Command::new("valgrind");
    valgrind.args(["--quiet", "--tool=cachegrind", "--cache-sim=no"]);
    valgrind.arg(format!("--cachegrind-out-file={}", path.display()));
    let outcome = harness::run(valgrind.arg(env::current_exe()?).args(["--row", row.name]).args(files));
    let profile = fs::read_to_string(&path).and_then(|profile| fs::remove_file(&path).map(|()| profile));
    outcome?;
    let profile = profile?;
    let total = profile.lines().find_map(|line| line.strip_prefix("summary:"));
    Ok(total.ok_or("cachegrind gives no summary")?.trim().parse()?)
}
