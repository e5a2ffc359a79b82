//! One grammar of C that only checks, on `lr` and on Bison with `flex -Cf`.
//!
//! `cargo run --release -p c-bison -- [--rounds N] FILES OR FOLDERS…`, on what `gcc -std=c11 -E` has written to `.i`
//! files, with `bison`, `flex` and `gcc` installed. The peer's sources and the input of the race are left in
//! benches/target/c-bison.

mod bison;
mod grammar;
mod prepare;
mod translate;

use bison::Peer;
use harness::{Arguments, Corpus, Race, Result};
use std::fs;
use std::path::{Path, PathBuf};

/// How many damaged copies of each file both sides must judge alike.
const DAMAGED_COPIES: usize = 40;

fn main() -> Result {
    let arguments = Arguments::read(15)?;
    let texts = arguments.texts("i")?.into_iter().map(|(path, _)| prepare::prepare(&path));
    let corpus = Corpus { texts: texts.collect::<Result<_>>()? };
    let folder = harness::repository().join("benches/target/c-bison");
    fs::create_dir_all(&folder)?;
    let files = write(&folder, "input", &corpus.texts)?;
    let (o2, o3) = (Peer::build(&folder, "-O2")?, Peer::build(&folder, "-O3")?);

    for (text, file) in corpus.texts.iter().zip(&files) {
        grammar::c::parse_unit(text).map_err(|error| format!("{}:{error}", file.display()))?;
        agree_on_damage(text, &o2, &folder)?;
    }
    o2.time(&files).and(o3.time(&files))?;

    let mut race = Race::default();
    race.enter("grammar! lr", corpus.each(first_error))
        .enter_timed("Bison, flex -Cf, gcc -O2", || o2.time(&files).expect("it has run before"))
        .enter_timed("Bison, flex -Cf, gcc -O3", || o3.time(&files).expect("it has run before"))
        .remark("Both also keep a stack of values that nothing reads, and end each token's text with a zero byte.");
    corpus.run(&mut race, "C, only checking", arguments.rounds);
    Ok(())
}

// A function of its own, for a profiler to find.
#[inline(never)]
fn first_error(text: &str) -> Option<usize> {
    grammar::c::parse_unit(text).err().map(|error| error.span().start)
}

/// To accept valid files proves little, so both sides must also find the same first error when a line is lost.
fn agree_on_damage(text: &str, peer: &Peer, folder: &Path) -> Result {
    let (mut rng, lines) = (fastrand::Rng::with_seed(1), text.split_inclusive('\n').collect::<Vec<_>>());
    let without = |lost: usize| lines[..lost].concat() + &lines[lost + 1..].concat();
    let copies: Vec<_> = (0..DAMAGED_COPIES).map(|_| without(rng.usize(..lines.len()))).collect();
    let files = write(folder, "damaged", &copies)?;
    for ((copy, file), theirs) in copies.iter().zip(&files).zip(peer.first_errors(&files)?) {
        let ours = first_error(copy);
        if ours != theirs {
            return Err(format!("{}: our first error is at {ours:?}, and Bison's at {theirs:?}", file.display()).into());
        }
    }
    Ok(files.iter().try_for_each(fs::remove_file)?)
}

fn write(folder: &Path, stem: &str, texts: &[String]) -> Result<Vec<PathBuf>> {
    let paths: Vec<_> = (0..texts.len()).map(|number| folder.join(format!("{stem}-{number}.c"))).collect();
    paths.iter().zip(texts).try_for_each(|(path, text)| fs::write(path, text))?;
    Ok(paths)
}
