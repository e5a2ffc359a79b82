//! The Lua example beside its peers, each building its result and dropping it: the typed tree beside full_moon and
//! Lua's own `loadfile`, the lossless tree beside tree-sitter, and typed views beside the typed tree.
//!
//! `cargo run --release -p lua -- [--rounds N] FILES OR FOLDERS…`, with `lua5.4` installed. `.ci/lua --fetch FOLDER`
//! gets real files.

#[path = "../../../examples/lua/ast.rs"]
mod ast;
#[path = "../../../examples/lua/grammar.rs"]
mod grammar;
mod lossless;
mod views;

use grammar::lua;
use harness::{Arguments, Race, Result};
use std::fs;
use std::hint::black_box;
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

fn main() -> Result {
    let arguments = Arguments::read(9)?;
    let paths = arguments.files("lua")?;
    if paths.is_empty() {
        return Err("name some Lua files, or a folder that holds them".into());
    }
    let texts = paths.iter().map(|path| agreed_text(path).map_err(|error| format!("{}: {error}", path.display())));
    let texts = texts.collect::<std::result::Result<Vec<_>, _>>()?;
    loadfile(&paths)?;

    Race::default()
        .enter(format!("grammar! {}", lua::ENGINE), || {
            texts.iter().for_each(|text| drop(black_box(lua::parse_chunk(text))));
        })
        .enter_timed("Lua's loadfile", || loadfile(&paths).expect("it has run before"))
        .remark("It also reads the file, resolves names and emits bytecode.")
        .enter("full_moon", || texts.iter().for_each(|text| drop(black_box(full_moon::parse(text)))))
        .remark("It also keeps every token and comment.")
        .run(&format!("{} Lua files", texts.len()), Some(texts.iter().map(String::len).sum()), arguments.rounds);
    lossless::race(&arguments)?;
    views::race(&arguments)
}

/// A file's text, if the example and full_moon both accept it and count as many statements at its top level.
fn agreed_text(path: &PathBuf) -> Result<String> {
    let text = fs::read_to_string(path)?;
    let ours = lua::parse_chunk(&text)?;
    let theirs = full_moon::parse(&text).map_err(|errors| format!("full_moon: {}", errors[0]))?;
    let count = ours.statements.iter().filter(|&statement| *statement != ast::Statement::Empty).count();
    if count != theirs.nodes().stmts().count() {
        return Err("full_moon counts other statements".into());
    }
    drop(ours);
    Ok(text)
}

/// The time that Lua itself reports, which leaves out starting the process.
fn loadfile(paths: &[PathBuf]) -> Result<Duration> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/src/load.lua");
    let (_, seconds) = harness::run(Command::new("lua5.4").arg(script).args(paths))?;
    Ok(Duration::from_secs_f64(seconds.trim().parse()?))
}
