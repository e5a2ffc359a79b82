//! Writes the textbook's grammars and seeded random ones as Rust, once for each engine that accepts them.
//!
//! To try other random grammars, set `GRAMMAR_SKIP` to the number of each flavor's grammars to pass over.

mod decorate;
#[path = "../../support/mod.rs"]
mod support;
mod typed;

use grammar_core::lr::{self, Automaton, Method};
use grammar_core::{Choice, Form, ascent, notation};
use std::fmt::Write;
use std::{env, fs, path::Path};
use support::random::{self, EBNF, Flavor, MIXED, PLAIN, PRECEDENCE};

/// How many random grammars of each flavor are wanted that are LR(1), and that are not.
const QUOTAS: [(Flavor, [usize; 2]); 4] = [(PLAIN, [16, 5]), (PRECEDENCE, [19, 0]), (EBNF, [25, 5]), (MIXED, [20, 0])];

/// How many are wanted that have contextual tokens, `@end` or layout.
const GUIDED: usize = 36;

/// How many more are wanted, that are LR(1) and that are not, whose routines leave a part to the tables.
const IN_PARTS: [usize; 2] = [6, 4];

/// Smaller grammars have too little to go wrong.
const LEAST_STATES: usize = 9;

/// How many conflicts a grammar may have before its EBNF is multiplied out.
const MOST_CONFLICTS: usize = 4;

/// One grammar in this many is also compiled with so many more states that `lr` runs it from tables, and one with
/// so many more tokens that not every site is fused.
const PADDED_EVERY: usize = 5;

/// Clippy sees one grammar in this many. It is slow on generated code, which is much alike.
const LINTED_EVERY: usize = 3;

fn main() {
    println!("cargo::rerun-if-changed=../textbook");
    println!("cargo::rerun-if-env-changed=GRAMMAR_SKIP");
    let skip = env::var("GRAMMAR_SKIP").map_or(0, |count| count.parse().expect("GRAMMAR_SKIP is a number"));
    let mut source = Source::default();
    let textbook: String = (support::textbook::all().iter())
        .map(|example| source.case(&example.name, &decorate::with_trees(&example.text)))
        .collect();
    let mut cases = String::new();
    for (number, (flavor, mut wanted)) in QUOTAS.into_iter().chain([(EBNF, IN_PARTS)]).enumerate() {
        let (mut grammars, needs_parts) = (random::grammars(flavor).skip(skip), number == QUOTAS.len());
        while wanted != [0; 2] {
            let case = grammars.next().expect("the series is endless");
            // Multiplying out a hopeless grammar takes long, and so does planning each in full.
            let is_hopeless = |automaton: Automaton| {
                let in_parts =
                    || ascent::build_in_parts(&case.cfg, &automaton, ascent::max_ops_with_detours(&automaton));
                automaton.conflicts.len() > MOST_CONFLICTS
                    || needs_parts && in_parts().ok().is_none_or(|program| program.parts().is_empty())
            };
            if lr::build(&case.cfg, Method::Lalr).is_ok_and(is_hopeless) {
                continue;
            }
            let text = decorate::at_random(&case.text, case.seed);
            if needs_parts && !has_parts(&text) {
                continue;
            }
            if let Some(left) = has_conflicts(&text).map(|has| &mut wanted[usize::from(has)]).filter(|it| **it > 0) {
                *left -= 1;
                cases += &source.case(&format!("random_{number}_{}", case.seed), &text);
            }
        }
    }
    let guided = support::guided::grammars().skip(skip).map(|(seed, text)| (seed, decorate::guided(&text, seed)));
    let guided: String = (guided.filter(|(_, text)| has_conflicts(text).is_some()).take(GUIDED))
        .map(|(seed, text)| source.case(&format!("guided_{seed}"), &text))
        .collect();
    let lists = [("TEXTBOOK", textbook), ("RANDOM", cases), ("GUIDED", guided)];
    let lists = lists.map(|(name, cases)| format!("pub const {name}: &[Case] = &[{cases}];\n")).concat();
    let write = |name, text| fs::write(Path::new(&env::var("OUT_DIR").unwrap()).join(name), text).unwrap();
    write("cases.rs", source.modules + &lists);
    write("typed.rs", typed::programs(skip as u64));
}

/// Whether a grammar is not LR(1), if it is worth compiling.
fn has_conflicts(text: &str) -> Option<bool> {
    let automaton = choice("glr", text)?.automaton;
    let has_conflicts = !automaton.conflicts.is_empty();
    // No oracle knows the meaning of a grammar in which only some conflicts are settled.
    (automaton.states.len() >= LEAST_STATES && !(has_conflicts && automaton.has_resolved())).then_some(has_conflicts)
}

fn has_parts(text: &str) -> bool {
    let compiled = grammar_core::compile(&notation::parse_text(&format!("#![engine(glr)] {text}")).0).compiled;
    compiled.is_some_and(|it| matches!(it.plan().form, Form::Ascent(program) if !program.parts().is_empty()))
}

fn choice(engine: &str, text: &str) -> Option<Choice> {
    let (grammar, errors) = notation::parse_text(&format!("#![engine({engine})] {text}"));
    assert!(errors.is_empty(), "{}\nin\n{text}", errors[0]);
    grammar_core::choose_engine(&grammar).ok()
}

#[derive(Default)]
struct Source {
    modules: String,
    case_count: usize,
}

impl Source {
    /// Adds the modules of a grammar whose `mod` line is `mod parser;`, and gives the expression for its `Case`.
    fn case(&mut self, name: &str, text: &str) -> String {
        let engines = ["descent", "ll", "lr", "glr"].into_iter().filter(|engine| choice(engine, text).is_some());
        let mut forms: Vec<_> = engines.map(|engine| (engine, engine, text.to_owned())).collect();
        self.case_count += 1;
        if self.case_count.is_multiple_of(PADDED_EVERY) && forms.iter().any(|form| form.0 == "lr") {
            forms.push(("lr_tables", "lr", decorate::padded(text, ascent::MAX_CODE_STATES)));
        } else if self.case_count % PADDED_EVERY == 2 && forms.iter().any(|form| form.0 == "lr") {
            forms.push(("eager", "lr", decorate::padded(text, grammar_core::lexer::scanner::MAX_FUSED_SITES)));
        }
        let entry = grammar_core::spelling::snake_case(&notation::parse_text(text).0.entries()[0].1.name.text);
        let mut parsers = String::new();
        let condition = if self.case_count.is_multiple_of(LINTED_EVERY) { "" } else { "#[cfg(not(clippy))]" };
        for (form, engine, text) in forms {
            let module = format!("{name}_{form}");
            let text = text.replace("mod parser;", &format!("mod {module};"));
            writeln!(self.modules, "{condition} grammar! {{\n#![engine({engine})]\n{text}}}").unwrap();
            let functions = format!("parse: {module}::parse_{entry}, recover: {module}::recover_{entry}");
            let tree = format!("|text| crate::outline(&{module}::tree_{entry}(text))");
            let next = "|it| it.next(trace).map(|node| node.map(|node| node.0))";
            let stream =
                format!("|pieces, trace| crate::support::cuts::drain({module}::stream_{entry}(), pieces, {next})");
            let partial = format!("prefix: {module}::prefix_{entry}, stream: {stream}");
            writeln!(parsers, "Parser {{ form: {form:?}, {functions}, tree: {tree}, {partial} }},").unwrap();
        }
        format!("{condition} Case {{ name: {name:?}, text: {text:?}, parsers: &[\n{parsers}] }},\n")
    }
}
