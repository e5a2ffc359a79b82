//! A large grammar through `grammar analyze` and through a rebuild of `grammar!`, beside Bison's IELR(1).
//!
//! `cargo run --release -p large -- [--rounds N] [FILE.y…]`, with `bison` and GNU `time` installed. With no file, it
//! generates a grammar of the size and shape of PostgreSQL's.

mod generate;

use harness::{Arguments, Race, Result, UserCrate, megabytes, repository, run};
use std::fs;
use std::path::Path;
use std::process::Command;

fn main() -> Result {
    let arguments = Arguments::read(3)?;
    let build = ["build", "--quiet", "--release", "--package=grammar-cli", "--target-dir=target"];
    run(Command::new("cargo").args(build).current_dir(repository()))?;
    let (user, mut files) = (UserCrate::new("large", "main.rs")?, arguments.files("y")?);
    if files.is_empty() {
        user.write("generated.y", &generate::yacc())?;
        files.push(user.folder.join("generated.y"));
    }
    files.iter().try_for_each(|file| race(&user, &file.canonicalize()?, arguments.rounds))
}

fn race(user: &UserCrate, file: &Path, rounds: usize) -> Result {
    let run_here = |program: &Path, arguments: &[&str], file: &Path| {
        run(Command::new(program).args(arguments).arg(file).current_dir(&user.folder))
    };
    let tool = repository().join("target/release/grammar");
    let bison = |options: &[&str]| run_here("bison".as_ref(), &[options, &["-Wnone", "-obison.c"]].concat(), file);
    let analyze = |options: &[&str]| run_here(&tool, &[&["analyze"], options].concat(), "large.grammar".as_ref());

    let (_, grammar) = run_here(&tool, &["import"], file)?;
    user.write("large.grammar", &grammar)?;
    let analysis: serde_json::Value = serde_json::from_str(&analyze(&["--json"])?.1)?;
    bison(&["-Flr.keep-unreachable-state", "--report=state"])?;
    let report = fs::read_to_string(user.folder.join("bison.output"))?;
    let is_heading = |line: &&str| line.strip_prefix("State ").is_some_and(|rest| rest.parse::<u32>().is_ok());
    let (ours, theirs) = (&analysis["states"]["lr(0)"], report.lines().filter(is_heading).count());
    if *ours != theirs {
        return Err(format!("Bison counts {theirs} LR(0) states, and the tool {ours}").into());
    }

    // The edit is to a token, so that the tables change.
    let (mut edits, mut peak) = (0, 0);
    let mut rebuild = || {
        edits += 1;
        let main = "fn main() { large::parse_entry(&std::env::args().collect::<String>()).unwrap(); }";
        let items = with_entry(&grammar)?;
        user.write("main.rs", &format!("grammar_runtime::grammar! {{\n{items}\nskip \"§{edits}\";\n}}\n{main}\n"))?;
        user.build().inspect(|&(_, memory)| peak = memory)
    };
    rebuild()?;
    Race::default()
        .enter_timed("bison -Flr.type=ielr", || bison(&["-Flr.type=ielr"]).expect("Bison has read it before").0)
        .enter_timed("grammar analyze", || analyze(&[]).expect("it has run before").0)
        .enter_timed("grammar!, debug rebuild", || rebuild().expect("it has built before").0)
        .run(&format!("{}: {theirs} LR(0) states", file.display()), None, rounds);
    println!("  the rebuild's peak memory: {:.0} MB", megabytes(peak));
    Ok(())
}

/// The items for `grammar!`, in which the start rule of an imported grammar is reached through `entry`.
fn with_entry(imported: &str) -> Result<String> {
    let (before, after) = imported.split_once("\npub ").ok_or("the import has no entry rule")?;
    let start = after.split_whitespace().next().unwrap_or_default();
    let (options, items): (Vec<_>, Vec<_>) = before.lines().partition(|line| line.starts_with("#!"));
    Ok(format!("{}\nmod large;\n{}\npub entry = {start};\n{after}", options.join("\n"), items.join("\n")))
}
