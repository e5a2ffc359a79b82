//! How well files with tokens deleted, inserted or replaced are repaired, beside lrpar.

use crate::lua;
use crate::peer::{Lrpar, Outcome};
use fastrand::Rng;
use grammar_runtime::{ErrorKind, Recovery};
use harness::time;
use std::ops::Range;

/// How many mistakes a file gets, and how many such files there are. One mistake can always be undone by one edit,
/// so the second row shows what happens where it cannot.
const ROUNDS: [(usize, usize); 2] = [(1, 2_000), (3, 300)];

pub fn run(files: &[String]) {
    let lrpar = Lrpar::new();
    let files: Vec<_> = files.iter().map(|text| (text, tokens(text))).filter(|file| !file.1.is_empty()).collect();
    assert!(files.iter().all(|(text, tokens)| lrpar.parse(text, tokens).errors == 0), "lua.y refuses a valid file");

    println!("\nmistakes  files  parser    repaired  errors a file  seconds");
    let mut rng = Rng::with_seed(1);
    for (mistakes, count) in ROUNDS {
        let (mut ours, mut theirs) = (Vec::new(), Vec::new());
        for _ in 0..count {
            let (text, spans) = &files[rng.usize(..files.len())];
            let broken = break_text(text, spans, mistakes, &mut rng);
            ours.push(recover(&broken));
            theirs.push(lrpar.parse(&broken, &tokens(&broken)));
        }
        for (name, outcomes) in [("grammar!", ours), ("lrpar", theirs)] {
            let repaired = outcomes.iter().filter(|outcome| outcome.is_repaired).count() as f64 * 100.0 / count as f64;
            let errors = outcomes.iter().map(|outcome| outcome.errors).sum::<usize>() as f64 / count as f64;
            let seconds: f64 = outcomes.iter().map(|outcome| outcome.time.as_secs_f64()).sum();
            println!("{mistakes:8}  {count:5}  {name:8}  {repaired:7.2}%  {errors:13.3}  {seconds:7.2}");
        }
    }
}

/// The time takes in lexing and building the tree.
fn recover(text: &str) -> Outcome {
    let (time, tree) = time(|| lua::tree_chunk(text));
    let is_repaired = tree.errors().iter().all(|error| error.recovery() == Some(Recovery::Repair));
    Outcome { errors: tree.errors().len(), is_repaired, time }
}

fn tokens(text: &str) -> Vec<Range<usize>> {
    let tree = lua::tree_chunk(text);
    tree.leaves().filter(|leaf| !leaf.is_skipped() && !leaf.is_inserted()).map(|leaf| leaf.span()).collect()
}

/// Makes up to `count` mistakes at random places. Each would be a syntax error on its own, and takes any new token
/// from elsewhere in the file.
fn break_text(text: &str, tokens: &[Range<usize>], count: usize, rng: &mut Rng) -> String {
    let splice = |text: &str, span: &Range<usize>, new| format!("{} {new} {}", &text[..span.start], &text[span.end..]);
    let mut mistakes = Vec::new();
    while mistakes.len() < count {
        let token = tokens[rng.usize(..tokens.len())].clone();
        let other = &text[tokens[rng.usize(..tokens.len())].clone()];
        let (span, new) = match rng.u8(..3) {
            0 => (token, ""),
            1 => (token.start..token.start, other),
            _ => (token, other),
        };
        if lua::parse_chunk(&splice(text, &span, new)).is_err_and(|error| error.kind() != ErrorKind::Action) {
            mistakes.push((span, new));
        }
    }
    mistakes.sort_by_key(|(span, _)| span.start);
    mistakes.dedup_by_key(|(span, _)| span.start);
    mistakes.iter().rev().fold(text.to_owned(), |text, (span, new)| splice(&text, span, new))
}
