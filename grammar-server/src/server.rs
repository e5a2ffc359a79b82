//! A server that a program ships, with its grammar inside it.

use crate::language::{Check, Document, Language, LanguageService, Loaded};
use crate::notation::File;
use crate::places::place_of;
use crate::protocol::{Text, serve};
use grammar_core::cfg::Diagnostic;
use grammar_core::notation::{self, Environment, Grammar, IncludedFile};
use std::io::{self, Read, Write};
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

/// A language server for the language that a grammar describes.
///
/// If the grammar has errors, the server still runs, and shows them at the top of each document.
#[must_use = "a server does nothing until it is run"]
pub struct Server<'a> {
    source: Source,
    checks: Vec<Check<'a>>,
}

#[derive(Debug)]
struct Source {
    grammar: String,
    included: Vec<IncludedFile>,
    rule: Option<String>,
}

impl<'a> Server<'a> {
    /// A server for a grammar: the text of a `.grammar` file, or of a Rust file with one `grammar!` in it.
    ///
    /// Its actions are not run, and no option of `#[cfg]` is set.
    pub fn new(grammar: &str) -> Self {
        Server { source: Source { grammar: with_lf(grammar), included: Vec::new(), rule: None }, checks: Vec::new() }
    }

    /// Gives the text of a file that the grammar includes. A server reads no grammar from the disk.
    ///
    /// `path` is the one in the `include`. Where `src/a.grammar` includes `b.grammar` in turn, it is `src/b.grammar`.
    pub fn include(mut self, path: &str, text: &str) -> Self {
        self.source.included.push(IncludedFile { path: plain(Path::new(path)), text: with_lf(text) });
        self
    }

    /// Names the rule that a whole document is. By default that is the first entry rule.
    pub fn rule(mut self, name: &str) -> Self {
        self.source.rule = Some(name.to_owned());
        self
    }

    /// Adds a check, which runs on each document after each change, also while it has syntax errors.
    ///
    /// It must not print to standard output. If it panics, the editor shows the message, and the server goes on.
    pub fn check(mut self, check: impl FnMut(&mut Document) + 'a) -> Self {
        self.checks.push(Box::new(check));
        self
    }

    /// Serves an editor on standard input and output, until it says to exit.
    ///
    /// # Errors
    /// If the output cannot be written, or the editor leaves without asking the server to shut down.
    pub fn run(self) -> io::Result<()> {
        self.run_on(io::stdin(), io::stdout().lock())
    }

    /// The same on any streams, such as a test's pipes. `input` is read on a thread of its own, which lives until it ends.
    ///
    /// # Errors
    /// Those of [`run`](Self::run).
    pub fn run_on(self, input: impl Read + Send + 'static, mut output: impl Write) -> io::Result<()> {
        let load = move || Loaded { language: self.source.compile(), files: Vec::new() };
        serve(&mut LanguageService::new(Box::new(load), self.checks), input, &mut output)
    }
}

impl std::fmt::Debug for Server<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Server").field("source", &self.source).finish_non_exhaustive()
    }
}

impl Source {
    fn compile(&self) -> Result<Language, String> {
        let text = Text::new(self.grammar.clone());
        let span = match &*File::blocks_in(&text) {
            [] => 0..self.grammar.len(),
            [only] => only.clone(),
            _ => return Err("this Rust has several `grammar!` blocks, and a server takes one".to_owned()),
        };
        let included = self.included.clone();
        let open = move |path: &Path| {
            let given = included.iter().find(|file| file.path == plain(path)).cloned();
            given.ok_or_else(|| "its text was not given to `Server::include`".to_owned())
        };
        let environment = Environment { folder: Some(PathBuf::new()), ..Environment::default() };
        let (mut grammar, mistakes) =
            notation::parse_text_with(&self.grammar[span.clone()], &environment, Some(Rc::new(open)));
        let entry =
            self.rule.as_ref().filter(|_| !grammar.is_broken).map_or(Ok(0), |name| enter_at(&mut grammar, name))?;
        let compilation = grammar_core::compile(&grammar);
        let describe = |error: &Diagnostic| match place_of(error.span) {
            (None, bytes) => format!("line {}: {error}", text.line_of(span.start + bytes.start) + 1),
            (Some(file), bytes) => {
                let IncludedFile { path, text } = &grammar.files[file];
                format!("{}, line {}: {error}", path.display(), text[..bytes.start].matches('\n').count() + 1)
            }
        };
        let errors =
            Vec::from_iter(mistakes.iter().chain(&compilation.diagnostics).filter(|it| it.is_error()).map(describe));
        Language::new(&grammar, compilation.compiled.filter(|_| errors.is_empty()).ok_or(errors.join("\n\n"))?, entry)
    }
}

/// The position among the entries of the rule `name`. One that is no entry becomes the only one.
pub fn enter_at(grammar: &mut Grammar, name: &str) -> Result<usize, String> {
    if let Some(entry) = grammar.entries().iter().position(|(_, rule)| rule.name.text == name) {
        return Ok(entry);
    }
    match grammar.rules.iter().find(|rule| rule.name.text == name) {
        None => return Err(format!("there is no rule `{name}`")),
        Some(rule) if rule.parameters.is_empty() => {}
        Some(_) => return Err(format!("the rule `{name}` has parameters, so no parse can start from it")),
    }
    grammar.rules.iter_mut().for_each(|rule| rule.is_pub = rule.name.text == name);
    Ok(0)
}

fn with_lf(text: &str) -> String {
    text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n")
}

/// `path` without its `.` and `..`, as far as its text tells.
fn plain(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components().filter(|&component| component != Component::CurDir) {
        if component != Component::ParentDir || plain.file_name().is_none() || !plain.pop() {
            plain.push(component);
        }
    }
    plain
}
