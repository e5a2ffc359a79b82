//! Parses many inputs with one grammar, which `.ci/bison` cannot afford to compile anew for each.
//!
//! It prints the productions as a line of JSON, and then answers each line of standard input, a text as a JSON string,
//! with a line: `error`, `ambiguous`, or `ok` and the productions in the order of their reductions.

use grammar_core::cfg::{Production, Step, Symbol};
use grammar_drivers::ErrorKind;
use grammar_interpreter::Language;
use itertools::Itertools;
use serde_json::json;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = std::fs::read_to_string(std::env::args().nth(1).ok_or("usage: right_parses FILE.grammar")?)?;
    let (grammar, mistakes) = grammar_core::notation::parse_text(&text);
    let compilation = grammar_core::compile(&grammar);
    if let Some(error) = mistakes.iter().chain(&compilation.diagnostics).find(|it| it.is_error()) {
        return Err(error.to_string().into());
    }
    let language = Language::new(compilation.compiled.ok_or("the grammar does not build")?, &grammar.options);
    let interpreter = language.interpreter(0);
    let cfg = interpreter.cfg();

    let symbol = |&symbol: &Symbol| match symbol {
        Symbol::Rule(_) => json!(["rule", cfg.name(symbol)]),
        Symbol::Token(token) => json!(["token", cfg.tokens[token].literal]),
    };
    let production = |it: &Production| json!([cfg.rules[it.rule].name, it.symbols.iter().map(symbol).collect_vec()]);
    let productions = cfg.productions.iter().map(production).collect_vec();
    println!("{}", json!({ "start": cfg.rules[cfg.entries[0]].name, "productions": productions }));

    for line in std::io::stdin().lines() {
        let input: String = serde_json::from_str(&line?)?;
        let reduced = |step: &Step| if let Step::Reduce(production) = step { Some(production.0) } else { None };
        match interpreter.parse(&interpreter.input(&input)) {
            Ok(derivation) => println!("ok {}", derivation.steps.iter().filter_map(reduced).join(" ")),
            Err(error) if error.kind() == ErrorKind::Ambiguous => println!("ambiguous"),
            Err(_) => println!("error"),
        }
    }
    Ok(())
}
