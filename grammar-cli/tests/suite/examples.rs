//! The tool on the grammars of `examples/`, with sentences that it generates.

/// The example's own parser, as the macro builds it.
#[allow(dead_code, reason = "only the parser is used here")]
#[path = "../../../examples/lua"]
mod example {
    pub mod ast;
    pub mod grammar;
}

use crate::tool::{run, save};
use example::grammar::lua;
use grammar_drivers::ErrorKind;
use std::path::{Path, PathBuf};

fn path(from_root: &str) -> String {
    format!("{}/../{from_root}", env!("CARGO_MANIFEST_DIR"))
}

fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files = paths.flat_map(|path| if path.is_dir() { rust_files(&path) } else { vec![path] });
    files.filter(|path| path.extension().is_some_and(|extension| extension == "rs")).collect()
}

#[test]
fn every_example_has_sentences_that_cover_it_and_a_rewriting_that_takes_them() {
    let mut grammars = 0;
    for file in rust_files(Path::new(&path("examples"))) {
        let file = file.to_str().unwrap();
        let checked = run(&["check", file]).err;
        let modules = match checked.split_once("--name: ") {
            Some((_, names)) => names.trim().split(", ").map(|name| vec!["--name", name]).collect(),
            None if checked.contains("has no `grammar!`") => Vec::new(),
            None => vec![Vec::new()],
        };
        for module in modules {
            let command = |arguments: &[&str]| run(&[arguments, &module].concat());
            let generated = command(&["generate", file, "--null"]);
            assert_eq!((generated.status, &*generated.err), (0, ""), "{file}");
            let rewritten = save("rewritten.grammar", command(&["rewrite", file]).ok());
            let longest = generated.out.split_terminator('\0').max_by_key(|sentence| sentence.len()).unwrap();
            let input = save("input.txt", longest);
            assert_ne!(run(&["parse", &rewritten, &input, "--show", "count"]).ok(), "0", "{file}");
            grammars += 1;
        }
    }
    assert!(grammars >= 2);
}

#[test]
fn the_macros_lua_parser_takes_generated_sentences_and_gives_the_tools_tree() {
    let file = path("examples/lua/grammar.rs");
    let generated = run(&["generate", &file, "--null", "--count", "300", "--max-tokens", "60"]);
    let sentences: Vec<_> = generated.ok().split_terminator('\0').collect();
    for sentence in &sentences {
        // The actions refuse more than the grammar does, such as an unknown attribute.
        assert!(lua::parse_chunk(sentence).err().is_none_or(|error| error.kind() == ErrorKind::Action), "{sentence}");
    }
    let program = sentences.iter().map(|sentence| format!("do {sentence} end\n")).collect::<String>();
    for method in ["descent", "lr(1)"] {
        let parsed = run(&["parse", &file, &save("program.lua", &program), "--method", method, "--show", "sexpr"]);
        assert!(parsed.ok() == lua::tree_chunk(&program).sexpr(), "{method}");
    }
}

#[test]
fn the_diagram_in_the_docs_is_what_the_tool_draws() {
    let drawn = run(&["report", &path("examples/lua/grammar.rs"), "--diagram", "block"]);
    assert_eq!(drawn.ok().trim_end(), std::fs::read_to_string(path("docs/diagram.svg")).unwrap().trim_end());
}
