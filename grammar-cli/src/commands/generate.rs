//! `grammar generate`.

use crate::console::Console;
use crate::failure::{CommandResult, Failure};
use crate::generate::{EverySentence, MAX_TOKENS, RandomSentences, Sentences};
use crate::grammar_file::GrammarFile;
use clap::builder::RangedU64ValueParser;
use clap::{ArgMatches, Command, arg, value_parser};
use grammar_core::cfg::Diagnostic;
use grammar_core::notation::Engine;
use grammar_interpreter::{Interpreter, Language};
use std::collections::BTreeMap;

/// The fewest random sentences without `--count`.
const DEFAULT_COUNT: usize = 10;

/// The size of a random sentence without `--max-tokens`.
const DEFAULT_TOKENS: usize = 30;

const EXAMPLES: &str = "\
Examples:
  grammar generate calc.grammar --count 100 --seed 7
  grammar generate calc.grammar --all --max-tokens 5
  grammar generate src/lua.rs --rule expr --null > expressions.bin

Each sentence is a line. The first ones cover every alternative; without --count, as many are printed as that takes.";

pub fn command() -> Command {
    let seed = arg!(--seed <S> "The same seed gives the same sentences");
    let size = RangedU64ValueParser::<usize>::new().range(..=MAX_TOKENS as u64);
    let size_help =
        format!("The most tokens in a sentence, unless an alternative needs more [default: {DEFAULT_TOKENS}]");
    Command::new("generate")
        .about("Print random sentences of the grammar, or all of them")
        .args(GrammarFile::arguments())
        .arg(GrammarFile::rule_argument())
        .arg(arg!(--count <N> "How many sentences").value_parser(value_parser!(usize)))
        .arg(seed.value_parser(value_parser!(u64)).default_value("0"))
        .arg(arg!(--all "Every sentence, shortest first, with a shortest text for each token"))
        .arg(arg!(--"max-tokens" <N>).value_parser(size).help(size_help))
        .arg(arg!(--null "End each sentence with NUL, for grammars whose sentences have several lines"))
        .after_help(EXAMPLES)
}

pub fn run(arguments: &ArgMatches, console: &mut Console) -> CommandResult {
    let mut file = GrammarFile::load(arguments)?;
    let entry = file.entry(arguments)?;
    let grammar = file.with_engine(Some(Engine::Glr));
    let language = Language::new(file.compile(&grammar, console)?, &grammar.options);
    let interpreter = language.interpreter(entry);
    let [count, max_tokens] = ["count", "max-tokens"].map(|name| arguments.get_one::<usize>(name).copied());
    let (source, end) = (Sentences::new(&interpreter), if arguments.get_flag("null") { '\0' } else { '\n' });
    let mut printed = 0;
    if arguments.get_flag("all") {
        let mut sentences = EverySentence::new(source, max_tokens.unwrap_or(MAX_TOKENS));
        printed += print(sentences.by_ref().take(count.unwrap_or(usize::MAX)), end, console)?;
        if sentences.has_given_up {
            console.warn("there may be more sentences, but the lexer or precedence rules out all that were tried next");
        }
    } else {
        let seed = *arguments.get_one("seed").expect("it has a default");
        let mut sentences = RandomSentences::new(source, seed, max_tokens.unwrap_or(DEFAULT_TOKENS));
        if count.is_none() {
            printed += print(std::iter::from_fn(|| sentences.next_covering()), end, console)?;
            console.report(&file.source, &coverage_warnings(&interpreter, &sentences))?;
        }
        printed += print(sentences.take(count.unwrap_or(DEFAULT_COUNT).saturating_sub(printed)), end, console)?;
    }
    if printed == 0 && count != Some(0) {
        let size = max_tokens.filter(|_| arguments.get_flag("all")).unwrap_or(MAX_TOKENS);
        return Err(Failure::Invalid(format!("found no sentence of up to {size} tokens whose text lexes and parses")));
    }
    Ok(())
}

/// Prints each sentence at once, since the next may be long in coming, and counts them.
fn print(mut sentences: impl Iterator<Item = Vec<u8>>, end: char, console: &mut Console) -> CommandResult<usize> {
    sentences.try_fold(0, |count, text| {
        console.out.write_all(&text)?;
        write!(console.out, "{end}")?;
        console.out.flush()?;
        Ok(count + 1)
    })
}

/// A warning for each written alternative that no sentence has used in full.
fn coverage_warnings(interpreter: &Interpreter, sentences: &RandomSentences) -> Vec<Diagnostic> {
    let origins = sentences.uncovered().into_iter().map(|production| interpreter.cfg().productions[production].origin);
    let places: BTreeMap<_, _> = origins.map(|origin| ((origin.rule, origin.alternative), origin.span)).collect();
    places.into_values().map(|place| Diagnostic::warning(place, "no sentence was found that covers this")).collect()
}
