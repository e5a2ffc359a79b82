//! `grammar parse`: its arguments, and the reading of its input.

mod stream;

use crate::console::Console;
use crate::failure::{CommandResult, Failure};
use crate::grammar_file::GrammarFile;
use crate::methods::{self, Method, STEP_BUDGET};
use crate::show::{Job, Show};
use crate::source::{Source, read_bytes, with_lf};
use clap::builder::PossibleValue;
use clap::{ArgMatches, Command, arg, value_parser};
use grammar_core::cfg::Diagnostic;
use grammar_core::notation::Engine;
use grammar_interpreter::{Interpreter, Language};
use std::path::Path;

const SHOWS: [(&str, Show, &str); 9] = [
    ("tree", Show::Tree, "The tree, a line for each node"),
    ("sexpr", Show::Sexpr, "The tree on one line"),
    ("tokens", Show::Tokens, "What the lexer makes of the input, valid or not"),
    ("trace", Show::Trace, "The method's steps: stack, rest of the input, action"),
    ("left-parse", Show::LeftParse, "The numbers of the alternatives, in the order of the leftmost derivation"),
    ("right-parse", Show::RightParse, "The same, in the order of the reductions"),
    ("output", Show::Output, "What the templates make of the input"),
    ("count", Show::Count, "The number of trees"),
    ("all", Show::All, "Every tree, each on one line"),
];

const EXAMPLES: &str = "\
Examples:
  echo '1 + 2 * 3' | grammar parse calc.grammar -
  grammar parse src/lua.rs init.lua --rule chunk --show sexpr
  grammar parse src/lua.rs broken.lua --recover
  tail -f access.log | grammar parse log.grammar - --stream --skip-past '\\n' --show sexpr
  grammar parse calc.grammar input.txt --method 'slr(1)' --show trace
  grammar parse ambiguous.grammar input.txt --method glr --show all";

pub fn command() -> Command {
    let shows = SHOWS.map(|(name, _, help)| PossibleValue::new(name).help(help));
    let steps = arg!(--steps <N>).help(format!("The budget of a search [default: {STEP_BUDGET}]"));
    let recover = arg!(--recover "Go on after each error: print them all, and the tree of the repaired input");
    let stream = arg!(--stream "Read one sentence after another, and print each as soon as it has come");
    Command::new("parse")
        .about("Parse an input, by the grammar's own engine or by any method")
        .args(GrammarFile::arguments())
        .arg(GrammarFile::path_argument("INPUT", "The text to parse, or - for standard input"))
        .args([GrammarFile::rule_argument(), Method::argument(false)])
        .arg(arg!(--show <WHAT> "What to print").value_parser(shows).default_value("tree"))
        .arg(recover.conflicts_with_all(["method", "limit", "steps"]))
        .arg(arg!(--limit <N> "With --show all, print at most this many trees").value_parser(value_parser!(usize)))
        .arg(steps.value_parser(value_parser!(usize)))
        .arg(stream.conflicts_with_all(["method", "limit", "steps", "recover"]))
        .arg(
            arg!(--"skip-past" <TEXT> "With --stream, go on after an error, past the next TEXT, such as '\\n'")
                .requires("stream"),
        )
        .arg(arg!(--exact "Never read CRLF or a lone CR as LF"))
        .after_help(EXAMPLES)
}

pub fn run(arguments: &ArgMatches, console: &mut Console) -> CommandResult {
    if ["FILE", "INPUT"].iter().all(|name| GrammarFile::path(arguments, name) == Path::new("-")) {
        return Err(Failure::Usage("the grammar and the input cannot both be standard input".to_owned()));
    }
    let name = arguments.get_one::<String>("show").expect("it has a default");
    let (_, show, _) = *SHOWS.iter().find(|(known, ..)| known == name).expect("clap knows only these");
    let recovers = arguments.get_flag("recover");
    if recovers && !matches!(show, Show::Tree | Show::Sexpr) {
        return Err(Failure::Usage(format!(
            "--recover prints a tree, so it takes `--show tree` or `sexpr`, not `{name}`"
        )));
    }
    let mut file = GrammarFile::load(arguments)?;
    let entry = file.entry(arguments)?;
    let path = GrammarFile::path(arguments, "INPUT");
    if arguments.get_flag("stream") {
        return stream::run(&mut file, entry, path, (show, name), arguments.get_one::<String>("skip-past"), console);
    }
    let (name, bytes) = match file.grammar.options.bytes {
        true => read_bytes(path)?,
        false => Source::read_exact(path).map(|source| (source.name, source.text.into_bytes()))?,
    };
    let method = arguments.get_one::<Method>("method").copied().filter(|_| show != Show::Tokens);

    // `glr` takes any grammar, so it can give the tokens and the errors whatever the method.
    let is_own_engine = method.is_none() && show != Show::Tokens;
    let grammar = if is_own_engine { file.grammar.clone() } else { file.with_engine(Some(Engine::Glr)) };
    let language = Language::new(file.compile(&grammar, console)?, &grammar.options);
    let interpreter = language.interpreter(entry);
    let engine = Method::Engine(interpreter.compiled.choice.engine);
    let method = method.unwrap_or(engine);
    if method.is_search() && interpreter.compiled.choice.automaton.has_resolved() {
        let place = file.grammar.precedence.first().map_or(file.start(), |line| line.span);
        let message = format!("`precedence` or `#[greedy]` settles a conflict, and `{method}` cannot follow that");
        let error = Diagnostic::error(place, message).help("use the method `lr(1)` or `glr`");
        return Err(file.refuse_method(method, &[error], console));
    }
    // The runtime keeps no trace, so even the grammar's own engine is then run step by step.
    let is_stepped = method != engine || show == Show::Trace && method != Method::Engine(Engine::Glr);
    let parser = is_stepped.then(|| console.progress("building the table", || methods::prepare(method, &file, entry)));
    let parser = parser.transpose().map_err(|refusal| file.refuse_method(method, &refusal.errors, console))?;

    let text = str::from_utf8(&bytes).ok().filter(|_| !arguments.get_flag("exact") && !file.grammar.options.bytes);
    let plain = text.and_then(|text| with_plain_line_ends(&name, text, &interpreter, console));
    let job = Job {
        file: &file,
        interpreter: &interpreter,
        method,
        parser: parser.as_ref(),
        name: &name,
        input: interpreter.input_of_bytes(plain.as_ref().map_or(&bytes, String::as_bytes)),
        steps: arguments.get_one("steps").copied().unwrap_or(STEP_BUDGET),
        limit: arguments.get_one("limit").copied(),
    };
    if recovers { job.show_recovered(show, console) } else { job.show(show, console) }
}

/// `input` with LF at the ends of its lines, unless it has no CR or some token needs one. A generated parser is given its text as
/// it is, so there is a warning if that would lex differently.
fn with_plain_line_ends(name: &str, input: &str, interpreter: &Interpreter, console: &mut Console) -> Option<String> {
    let needs_cr = |token| interpreter.compiled.lexer.sample(token).is_some_and(|text| text.contains('\r'));
    if !input.contains('\r') || interpreter.cfg().tokens.ids().any(needs_cr) {
        return None;
    }
    let text = with_lf(input);
    let tokens = |text| interpreter.tokens(&interpreter.input(text)).ids();
    if tokens(&text) != tokens(input) {
        let advice = "let the grammar skip `\\r`, or see the difference with --exact";
        console
            .warn(&format!("{name} has CR in its line ends, which a generated parser would lex differently; {advice}"));
    }
    Some(text)
}
