//! Makes one mistake at a time in real files, and measures what a reader of the errors and of the tree would see.
//!
//! `cargo run --release -p mistakes -- [--rounds N] FOLDERS…`, where the folders hold `.lua`, `.json` and `.py` files. A
//! round is one mistake of each kind in each language. `SHOW=1` prints each that goes wrong, and `SEED=N` makes others.

mod languages;
mod make;
mod outline;

use fastrand::Rng;
use harness::{Arguments, Result};
use languages::{LANGUAGES, Language};
use make::{KINDS, Mistake};
use outline::Outline;
use std::{env, fs};

/// Files with fewer lines leave a mistake nothing to harm, and larger ones only take longer.
const FEWEST_LINES: usize = 20;
const MOST_BYTES: usize = 200_000;

/// How often a file is drawn for one mistake before the files count as unsuited.
const ATTEMPTS: usize = 10_000;

/// Sums over mistakes.
#[derive(Clone, Copy, Default)]
struct Score {
    mistakes: usize,
    errors: usize,
    on_the_line: usize,
    in_shape: usize,
}

fn main() -> Result {
    let arguments = Arguments::read(100)?;
    let mut rng = Rng::with_seed(env::var("SEED").map_or(Ok(1), |seed| seed.parse())?);
    println!("{:32}{:>32}{:>32}", "", "grammar!", "tree-sitter");
    println!("{:24}mistakes{}", "", "   errors   right line     shape".repeat(2));
    let mut total = [Score::default(); 2];
    for language in &LANGUAGES {
        let texts = arguments.files(language.extension)?.into_iter().filter_map(|path| fs::read_to_string(path).ok());
        let is_suited = |text: &String| text.len() <= MOST_BYTES && text.lines().count() >= FEWEST_LINES;
        let is_valid = |text: &String| language.parsers.iter().all(|parse| parse(text).errors.is_empty());
        let texts: Vec<_> = texts.filter(is_suited).filter(is_valid).collect();
        for (kind, make) in KINDS {
            let mut scores = [Score::default(); 2];
            for _ in 0..arguments.rounds {
                let attempt = |_| {
                    let text = rng.choice(&texts)?;
                    let mistake = make(language, text, &language.parsers[0](text), &mut rng)?;
                    (!language.parsers[0](&mistake.apply(text)).errors.is_empty()).then_some((text, mistake))
                };
                let found = (0..ATTEMPTS).find_map(attempt);
                let (text, mistake) = found.ok_or(format!("name a folder with more .{} files", language.extension))?;
                for (parser, score) in scores.iter_mut().enumerate() {
                    let one = judge(language, parser, text, &mistake);
                    score.add(one);
                    total[parser].add(one);
                }
            }
            print(&format!("{}: {kind}", language.extension), scores);
        }
    }
    print("all", total);
    Ok(())
}

fn judge(language: &Language, parser: usize, text: &str, mistake: &Mistake) -> Score {
    let (parse, broken) = (language.parsers[parser], mistake.apply(text));
    let (before, after): (Outline, Outline) = (parse(text), parse(&broken));
    let line = |offset: usize| broken[..offset].matches('\n').count();
    let lines = mistake.lines(text, &before, language.statements[parser]);
    let is_on_the_line =
        after.errors.first().is_some_and(|error| error.places.iter().any(|&at| lines.contains(&line(at))));
    let is_in_shape = before.has_shape_of(&after, mistake.span.clone(), mistake.new.len(), language.statements[parser]);
    if parser == 0 && env::var_os("SHOW").is_some() && (after.errors.len() != 1 || !is_on_the_line || !is_in_shape) {
        let first = line(mistake.span.start);
        println!(
            "---- right line: {is_on_the_line}, shape: {is_in_shape}; {:?} became {:?}",
            &text[mistake.span.clone()],
            mistake.new
        );
        (1..)
            .zip(broken.lines())
            .skip(first.saturating_sub(1))
            .take(4)
            .for_each(|(number, text)| println!("{number:5} {text}"));
        after.errors.iter().take(3).for_each(|error| println!("{}", error.message));
    }
    Score { mistakes: 1, errors: after.errors.len(), on_the_line: is_on_the_line.into(), in_shape: is_in_shape.into() }
}

impl Score {
    fn add(&mut self, other: Score) {
        self.mistakes += other.mistakes;
        self.errors += other.errors;
        self.on_the_line += other.on_the_line;
        self.in_shape += other.in_shape;
    }
}

fn print(title: &str, scores: [Score; 2]) {
    let columns = scores.map(|Score { mistakes, errors, on_the_line, in_shape }| {
        let share = |count| count as f64 / mistakes as f64;
        format!("{:9.2} {:11.1}% {:8.1}%", share(errors), 100.0 * share(on_the_line), 100.0 * share(in_shape))
    });
    println!("{title:26}{:6}{}", scores[0].mistakes, columns.concat());
}
