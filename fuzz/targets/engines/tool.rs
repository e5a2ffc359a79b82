//! Holds the `grammar` tool against a generated parser.

use grammar_cli::console::Console;
use grammar_interpreter::Language;
use grammar_runtime::Error;
use std::path::PathBuf;

/// The whole command reads and checks the grammar anew, so it runs only on texts whose length is a multiple of this.
const COMMAND_STRIDE: usize = 32;

/// A grammar as the tool sees it.
pub struct Tool {
    language: Language,
    grammar_file: PathBuf,
}

impl Tool {
    pub fn new(name: &str, text: &str) -> Tool {
        let (grammar, _) = grammar_core::notation::parse_text(text);
        let language = Language::new(grammar_core::compile(&grammar).compiled.unwrap(), &grammar.options);
        let grammar_file = std::env::temp_dir().join(format!("fuzz-{}-{name}.grammar", std::process::id()));
        std::fs::write(&grammar_file, text).unwrap();
        Tool { language, grammar_file }
    }

    /// Checks that the tool finds in `text` the tree and the errors that `tree_*` has found.
    pub fn check(&self, text: &str, sexpr: &str, errors: &[Error]) {
        let interpreter = self.language.interpreter(0);
        let tree = interpreter.tree(&interpreter.input(text));
        let described = |errors: &[Error]| errors.iter().map(|error| error.render("input", text)).collect::<Vec<_>>();
        assert_eq!((&*tree.sexpr(), described(tree.errors())), (sexpr, described(errors)));
        // In a file, a NUL is the sign of UTF-16.
        if text.len().is_multiple_of(COMMAND_STRIDE) && !text.contains('\0') {
            assert_eq!(self.status(text), u8::from(!errors.is_empty()));
        }
    }

    /// The exit status of `grammar parse` on a file that holds `text`.
    fn status(&self, text: &str) -> u8 {
        let input_file = self.grammar_file.with_extension("txt");
        std::fs::write(&input_file, text).unwrap();
        let [grammar, input] = [&self.grammar_file, &input_file].map(|path| path.to_str().unwrap());
        let mut console = Console { out: &mut Vec::new(), err: &mut Vec::new(), colour: false, shows_progress: false };
        grammar_cli::run(["grammar", "parse", grammar, input, "--exact"], &mut console)
    }
}
