//! `grammar generate`.

use crate::console::Console;
use crate::failure::{CommandResult, Failure};
use crate::generate::{EverySentence, MAX_TOKENS, RandomSentences};
use crate::grammar_file::GrammarFile;
use clap::builder::RangedU64ValueParser;
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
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
    let option = |name: &'static str, value| Arg::new(name).long(name).value_name(value);
    let flag = |name: &'static str| Arg::new(name).long(name).action(ArgAction::SetTrue);
    let size = RangedU64ValueParser::<usize>::new().range(..=MAX_TOKENS as u64);
    let size_help =
        format!("The most tokens in a sentence, unless an alternative needs more [default: {DEFAULT_TOKENS}]");
    Command::new("generate")
        .about("Print random sentences of the grammar, or all of them")
        .args(GrammarFile::arguments())
        .arg(GrammarFile::rule_argument())
        .arg(option("count", "N").value_parser(value_parser!(usize)).help("How many sentences"))
        .arg(
            option("seed", "S")
                .value_parser(value_parser!(u64))
                .default_value("0")
                .help("The same seed gives the same sentences"),
        )
        .arg(flag("all").help("Every sentence, shortest first, with a shortest text for each token"))
        .arg(option("max-tokens", "N").value_parser(size).help(size_help))
        .arg(flag("null").help("End each sentence with NUL, for grammars whose sentences have several lines"))
        .after_help(EXAMPLES)
}

pub fn run(arguments: &ArgMatches, console: &mut Console) -> CommandResult {
    let mut file = GrammarFile::load(arguments)?;
    let entry = file.entry(arguments)?;
    let grammar = file.with_engine(Some(Engine::Glr));
    let language = Language::new(file.compile(&grammar, console)?, &grammar.options);
    let interpreter = language.interpreter(entry);
    let [count, max_tokens] = ["count", "max-tokens"].map(|name| arguments.get_one::<usize>(name).copied());
    let mut printer = Printer { console, end: if arguments.get_flag("null") { '\0' } else { '\n' }, printed: 0 };
    if arguments.get_flag("all") {
        let mut sentences = EverySentence::new(&interpreter, max_tokens.unwrap_or(MAX_TOKENS));
        printer.print_until(count.unwrap_or(usize::MAX), || sentences.next())?;
        if sentences.has_given_up {
            printer
                .console
                .warn("there may be more sentences, but the lexer or precedence rules out all that were tried next");
        }
    } else {
        let seed = *arguments.get_one("seed").expect("it has a default");
        let mut sentences = RandomSentences::new(&interpreter, seed, max_tokens.unwrap_or(DEFAULT_TOKENS));
        if count.is_none() {
            printer.print_until(usize::MAX, || sentences.next_covering())?;
            printer.console.report(&file.source, &coverage_warnings(&interpreter, &sentences))?;
        }
        printer.print_until(count.unwrap_or(DEFAULT_COUNT), || sentences.next())?;
    }
    if printer.printed == 0 && count != Some(0) {
        let size = max_tokens.filter(|_| arguments.get_flag("all")).unwrap_or(MAX_TOKENS);
        return Err(Failure::Invalid(format!("found no sentence of up to {size} tokens whose text lexes and parses")));
    }
    Ok(())
}

struct Printer<'p, 'w> {
    console: &'p mut Console<'w>,
    end: char,
    printed: usize,
}

impl Printer<'_, '_> {
    /// Prints sentences until there are `total` in all, or no more.
    fn print_until(&mut self, total: usize, mut next: impl FnMut() -> Option<String>) -> CommandResult {
        while let Some(text) = (self.printed < total).then(&mut next).flatten() {
            write!(self.console.out, "{text}{}", self.end)?;
            // The next one may be long in coming.
            self.console.out.flush()?;
            self.printed += 1;
        }
        Ok(())
    }
}

/// A warning for each written alternative that no sentence has used in full.
fn coverage_warnings(interpreter: &Interpreter, sentences: &RandomSentences) -> Vec<Diagnostic> {
    let origins = sentences.uncovered().into_iter().map(|production| interpreter.cfg().productions[production].origin);
    let places: BTreeMap<_, _> = origins.map(|origin| ((origin.rule, origin.alternative), origin.span)).collect();
    places.into_values().map(|place| Diagnostic::warning(place, "no sentence was found that covers this")).collect()
}
