//! The grammars of `tests/textbook/`, with what is true of each.

use grammar_core::cfg::Cfg;
use serde_json::Value;
use std::fs;
use std::path::{Path, PathBuf};

/// A grammar with its answers.
pub struct Example {
    pub name: String,
    pub path: PathBuf,
    pub text: String,
    pub cfg: Cfg,
    /// The keys are described in `tests/textbook/README.md`.
    pub answers: Value,
}

/// Every example, by name. It works from the tests of any package of the workspace.
pub fn all() -> Vec<Example> {
    let paths = fs::read_dir(directory()).unwrap().map(|entry| entry.unwrap().path());
    let mut names: Vec<String> =
        paths.filter_map(|path| Some(path.file_name()?.to_str()?.strip_suffix(".grammar")?.to_owned())).collect();
    names.sort();
    names.iter().map(|name| named(name)).collect()
}

/// One example.
pub fn named(name: &str) -> Example {
    let path = directory().join(format!("{name}.grammar"));
    let text = fs::read_to_string(&path).unwrap();
    let answers = serde_json::from_str(&fs::read_to_string(path.with_extension("json")).unwrap()).unwrap();
    Example { name: name.to_owned(), path, cfg: super::cfg_of(&text), text, answers }
}

fn directory() -> PathBuf {
    let mut candidates = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().map(|root| root.join("tests/textbook"));
    candidates.find(|path| path.is_dir()).expect("the workspace has tests/textbook")
}

impl Example {
    /// Whether the grammar is in a class, such as `lalr(1)`.
    pub fn is_in(&self, class: &str) -> bool {
        self.answers["classes"][class].as_bool().unwrap_or_else(|| panic!("no class {class}"))
    }

    /// The inputs, each with its `text` and what comes of it.
    pub fn inputs(&self) -> &[Value] {
        self.answers["inputs"].as_array().unwrap()
    }
}
