//! The C example beside lang-c, each building a typed tree and dropping it.
//!
//! `cargo run --release -p c-peers -- [--rounds N] FILES OR FOLDERS…`, on what `gcc -std=c11 -E` has written to `.i`
//! files.

#[path = "../../../examples/c"]
mod example {
    pub mod ast;
    pub mod grammar;
    pub mod scopes;
}
mod outline;

use example::ast::External;
use example::scopes::Scopes;
use harness::{Arguments, Corpus, Race, Result, Verdict, time};
use lang_c::driver::{Config, parse_preprocessed};
use std::hint::black_box;

fn main() -> Result {
    let arguments = Arguments::read(9)?;
    let config = Config::with_gcc();
    let corpus = Corpus::agreed(arguments.texts("i")?, |text| judge(text, &config))?;
    let lang_c = || {
        // It wants to own the text, so the copies are made before the clock starts.
        let texts = corpus.texts.clone();
        time(|| texts.into_iter().for_each(|text| drop(black_box(parse_preprocessed(&config, text))))).0
    };
    let mut race = Race::default();
    race.enter("grammar!", corpus.each(parse)).enter_timed("lang-c", lang_c).remark(
        "It also keeps the span of each node, copies names, and takes numbers apart into base, digits and suffix.",
    );
    corpus.run(&mut race, "C to a typed tree", arguments.rounds);
    Ok(())
}

// A function of its own, for a profiler to find.
#[inline(never)]
fn parse(text: &str) -> Option<Vec<External<'_>>> {
    example::grammar::c::parse_translation_unit(text, &mut Scopes::default()).ok()
}

fn judge(text: &str, config: &Config) -> Verdict {
    match (parse(text), parse_preprocessed(config, text.into())) {
        (None, _) => Verdict::RefusedBy("grammar!"),
        (_, Err(_)) => Verdict::RefusedBy("lang-c"),
        (Some(ours), Ok(theirs)) => Verdict::compare(outline::of_ours(&ours), outline::of_lang_c(&theirs.unit)),
    }
}
