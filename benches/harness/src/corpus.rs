//! Real files on which all the contestants of a race agree.

use crate::{Race, Result};
use std::hint::black_box;
use std::path::PathBuf;

/// What the contestants make of one text.
pub enum Verdict {
    Agreed,
    /// This contestant finds an error. Time spent on errors is other work, so the text is left out.
    RefusedBy(&'static str),
    /// All accept it but read it differently, so no race would be fair.
    Disputed(String),
}

impl Verdict {
    /// Whether two readings of a text are the same.
    pub fn compare<T: PartialEq + std::fmt::Debug>(ours: T, theirs: T) -> Self {
        if ours == theirs { Self::Agreed } else { Self::Disputed(format!("we read {ours:?}, and a peer {theirs:?}")) }
    }
}

/// The input of a race.
pub struct Corpus {
    /// One for each file.
    pub texts: Vec<String>,
}

impl Corpus {
    /// Keeps the files that are agreed on, and names those that are refused. It fails if one is disputed.
    pub fn agreed(files: Vec<(PathBuf, String)>, mut judge: impl FnMut(&str) -> Verdict) -> Result<Self> {
        let mut texts = Vec::new();
        for (path, text) in files {
            match judge(&text) {
                Verdict::Agreed => texts.push(text),
                Verdict::RefusedBy(name) => println!("Left out, as {name} refuses it: {}", path.display()),
                Verdict::Disputed(how) => return Err(format!("{}: {how}", path.display()).into()),
            }
        }
        if texts.is_empty() { Err("no file is left".into()) } else { Ok(Self { texts }) }
    }

    /// A contestant's work: to parse each text, and drop the result.
    pub fn each<'a, T>(&'a self, mut parse: impl FnMut(&'a str) -> T) -> impl FnMut() {
        move || self.texts.iter().for_each(|text| drop(black_box(parse(text))))
    }

    /// Runs a race whose contestants each read all the texts.
    pub fn run(&self, race: &mut Race, title: &str, rounds: usize) {
        let bytes = self.texts.iter().map(String::len).sum();
        race.run(&format!("{title}: {} files", self.texts.len()), Some(bytes), rounds);
    }
}
