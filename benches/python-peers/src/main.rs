//! The Python example beside Ruff's parser and tree-sitter, each building its tree and dropping it.
//!
//! `cargo run --release -p python-peers -- [--rounds N] [FILES OR FOLDERS…]`. With no path, the input is the library
//! of the `python3` that is installed. Whatever lies in `site-packages` is left out.

mod definitions;
#[path = "../../../examples/python/grammar.rs"]
mod grammar;

use grammar::python;
use harness::{Arguments, Corpus, Race, Result, Verdict};
use ruff_python_parser::parse_module;
use std::path::PathBuf;
use std::process::Command;
use tree_sitter::Parser;

fn main() -> Result {
    let mut arguments = Arguments::read(3)?;
    if arguments.paths.is_empty() {
        arguments.paths.push(library()?);
    }
    let mut files = arguments.texts("py")?;
    files.retain(|(path, _)| path.iter().all(|part| part != "site-packages"));

    let mut parser = Parser::new();
    parser.set_language(&tree_sitter_python::LANGUAGE.into())?;
    let corpus = Corpus::agreed(files, |text| judge(text, &mut parser))?;
    let mut race = Race::default();
    race.enter("grammar! tree_file", corpus.each(python::tree_file))
        .enter("ruff_python_parser", corpus.each(parse_module))
        .remark(
            "Its tree is typed, with the tokens in a list. It also decodes strings and numbers, and parses f-strings.",
        )
        .enter("tree-sitter", corpus.each(move |text| parser.parse(text, None)))
        .remark("It also parses f-strings, and keeps rows, columns and what it needs to parse again after an edit.");
    corpus.run(&mut race, "Python to a lossless tree", arguments.rounds);
    Ok(())
}

fn library() -> Result<PathBuf> {
    let script = "import os; print(os.path.dirname(os.__file__))";
    Ok(harness::run(Command::new("python3").args(["-c", script]))?.1.trim_end().into())
}

fn judge(text: &str, parser: &mut Parser) -> Verdict {
    let ours = python::tree_file(text);
    if !ours.errors().is_empty() {
        return Verdict::RefusedBy("grammar!");
    }
    let Ok(ruff) = parse_module(text) else { return Verdict::RefusedBy("Ruff") };
    let Some(sitter) = parser.parse(text, None).filter(|tree| !tree.root_node().has_error()) else {
        return Verdict::RefusedBy("tree-sitter");
    };
    let ours = definitions::of_ours(&ours);
    Verdict::compare([&ours, &ours], [&definitions::of_ruff(ruff.suite()), &definitions::of_tree_sitter(&sitter)])
}
