//! Answers the page's two requests: to load a grammar, and to parse an input with it.

use crate::outline::Outline;
use crate::places::Places;
use crate::problems;
use crate::trace::trace;
use grammar_cli::grammar_file::GrammarFile;
use grammar_cli::methods::{self, Method, Parser};
use grammar_cli::report::diagram::{Diagrams, anchor};
use grammar_cli::report::heading;
use grammar_cli::report::marks::Marks;
use grammar_cli::source::Source;
use grammar_core::cfg::Diagnostic;
use grammar_core::notation::Engine;
use grammar_drivers::ErrorKind;
use grammar_interpreter::{Input, Interpreter, Language};
use grammar_server::unstable::forget_spans;
use serde_json::{Value, json};
use std::cell::OnceCell;

/// The most errors shown of one text.
const MAX_PROBLEMS: usize = 100;

/// The most trees of an ambiguous input that can be chosen. Reaching one means passing all before it.
const MAX_READINGS: usize = 1000;

/// What is kept between requests.
#[derive(Default)]
pub struct Session {
    /// The last grammar, if it builds.
    loaded: Option<Loaded>,
}

struct Loaded {
    file: GrammarFile,
    language: Language,
    /// The engine step by step, once a trace has needed it.
    stepper: OnceCell<Option<Parser>>,
}

impl Session {
    /// A request is `{ grammar }`, or `{ input, entry, reading, trace }`. An unknown entry means the first.
    pub fn respond(&mut self, request: &Value) -> Result<Value, String> {
        if let Some(text) = request["grammar"].as_str() {
            return Ok(self.load(text));
        }
        let text = request["input"].as_str().ok_or("a request has a grammar or an input")?;
        let loaded = self.loaded.as_ref().ok_or("no grammar is loaded")?;
        let entry = loaded.file.grammar.entries().iter().position(|(_, rule)| request["entry"] == rule.name.text);
        let reading = request["reading"].as_f64().unwrap_or_default() as usize;
        Ok(loaded.parse(text, entry.unwrap_or(0), reading, request["trace"] == true))
    }

    fn load(&mut self, text: &str) -> Value {
        self.loaded = None;
        forget_spans();

        let file = read(text);
        let places = Places::new(&file.source.text);
        let outcome = grammar_core::compile(&file.grammar);
        let diagnostics = [file.mistakes.clone(), outcome.diagnostics].concat();
        let compiled = outcome.compiled.filter(|_| !diagnostics.iter().any(Diagnostic::is_error));
        let choice = compiled.as_ref().map(|compiled| &compiled.choice);
        let problems = diagnostics.iter().take(MAX_PROBLEMS).map(|it| problems::of_grammar(it, &file.source, &places));
        let tokens = file.grammar.tokens.iter().flat_map(|token| &token.name);
        let tokens = tokens.map(|name| (anchor(&name.text, true), json!(places.of(file.source.range(name.span)))));
        let reply = json!({
            "problems": Value::from_iter(problems),
            "engine": choice.map(|choice| choice.engine.name()),
            "entries": Value::from_iter(file.grammar.entries().iter().map(|(_, rule)| &*rule.name.text)),
            "rules": rules(&file, &Marks::new(&file.grammar, choice), &places),
            "tokens": Value::from_iter(tokens),
        });
        let language = compiled.map(|compiled| Language::new(compiled, &file.grammar.options));
        self.loaded = language.map(|language| Loaded { file, language, stepper: OnceCell::new() });
        reply
    }
}

impl Loaded {
    /// `reading` picks among the trees of an ambiguous input, which is then no error.
    fn parse(&self, text: &str, entry: usize, reading: usize, is_traced: bool) -> Value {
        let (interpreter, places) = (self.language.interpreter(entry), Places::new(text));
        let (cfg, input) = (interpreter.cfg(), interpreter.input(text));
        let (outline, errors, readings) = match interpreter.parse(&input) {
            Ok(derivation) => (Outline::of_derivation(cfg, &derivation), Vec::new(), None),
            Err(error) => match (error.kind() == ErrorKind::Ambiguous).then(|| choose(&interpreter, &input, reading)) {
                Some(Some((outline, readings))) => (outline, Vec::new(), Some(readings)),
                _ => {
                    let tree = interpreter.tree(&input).of(text);
                    // Recovery has nothing to repair in an input that is refused for its depth or its size.
                    let errors = if tree.errors().is_empty() { &[error] } else { tree.errors() };
                    let errors = errors.iter().take(MAX_PROBLEMS).map(|error| problems::of_input(error, &places));
                    (Outline::of_tree(cfg, &tree), errors.collect(), None)
                }
            },
        };
        json!({
            "problems": errors,
            "tree": outline.to_json(text, &places),
            "readings": readings,
            "trace": is_traced.then(|| trace(&interpreter, self.stepper(&interpreter), &input)),
        })
    }

    fn stepper(&self, interpreter: &Interpreter) -> Option<&Parser> {
        let prepare = || match interpreter.compiled.choice.engine {
            Engine::Glr => None,
            engine => methods::prepare(Method::Engine(engine), &self.file, interpreter.entry).ok(),
        };
        self.stepper.get_or_init(prepare).as_ref()
    }
}

/// The tree of an ambiguous input that is nearest to `reading`, and where it is among the others.
fn choose<'c>(interpreter: &Interpreter<'c>, input: &Input, reading: usize) -> Option<(Outline<'c>, Value)> {
    let count = interpreter.count(input).ok()?;
    let last = count.unwrap_or(u128::MAX).min(MAX_READINGS as u128) as usize - 1;
    let shown = reading.min(last);
    let outline = Outline::of_derivation(interpreter.cfg(), &interpreter.derivations(input).nth(shown)?);
    let count = count.map_or("too many to count".to_owned(), |count| count.to_string());
    Some((outline, json!({ "shown": shown, "last": last, "count": count })))
}

/// The one `grammar!` in `text` if that is Rust, and else `text` as a `.grammar` file.
fn read(text: &str) -> GrammarFile {
    // A byte-order mark is passed over, and a space takes its place in the editor's count.
    let text = text.strip_prefix('\u{feff}').map_or(text.to_owned(), |rest| format!(" {rest}"));
    let as_file = |name: &str| {
        let mut source = Source::new(name.to_owned(), text.clone());
        let (grammar, mistakes) = source.grammar(None, Vec::new()).ok()?;
        Some(GrammarFile { source, grammar, mistakes })
    };
    as_file("playground.rs").or_else(|| as_file("playground.grammar")).expect("any text is one grammar")
}

/// Each rule with its diagram.
fn rules(file: &GrammarFile, marks: &Marks, places: &Places) -> Value {
    let diagrams = Diagrams::for_page(&file.grammar, marks);
    let rules = file.grammar.rules.iter().enumerate().filter(|(_, rule)| !rule.alternatives.is_empty());
    Value::from_iter(rules.map(|(position, rule)| {
        json!({
            "anchor": anchor(&rule.name.text, false),
            "heading": heading(rule),
            "docs": rule.docs.trim(),
            "at": places.of(file.source.range(rule.name.span)),
            "svg": diagrams.draw(position),
        })
    }))
}
