//! Runs the tool inside the test's own process, which is fast enough for thousands of runs.

use grammar_cli::console::Console;
use std::path::Path;

/// Every method that parses.
pub const METHODS: [&str; 19] = [
    "descent",
    "ll",
    "ll(1)",
    "ll(2)",
    "lr(0)",
    "slr(1)",
    "lalr(1)",
    "lr(1)",
    "canonical",
    "glr",
    "rnglr",
    "brnglr",
    "operator_precedence",
    "simple_precedence",
    "transition_matrix",
    "top_down",
    "bottom_up",
    "unger",
    "dfa",
];

/// How a run ended, and what it printed.
#[derive(Debug, PartialEq, Eq)]
pub struct Ran {
    pub status: u8,
    pub out: String,
    pub err: String,
}

impl Ran {
    /// The output of a run that must have succeeded, without its last line break.
    #[track_caller]
    pub fn ok(&self) -> &str {
        assert_eq!(self.status, 0, "{}", self.err);
        self.out.strip_suffix('\n').unwrap_or(&self.out)
    }

    /// Checks that it ended with `status`, and that its messages hold `text`.
    #[track_caller]
    pub fn fails(&self, status: u8, text: &str) {
        assert!(
            self.status == status && self.err.contains(text),
            "status {}, no {text:?} in:\n{}",
            self.status,
            self.err
        );
    }

    /// Whether the method does not apply.
    pub fn is_refusal(&self) -> bool {
        self.status == 1 && self.err.contains("does not apply")
    }
}

/// Saves a file that is this test's own, and gives its path.
pub fn save(name: &str, content: impl AsRef<[u8]>) -> String {
    let test = std::thread::current().name().unwrap().replace("::", "-");
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(env!("CARGO_CRATE_NAME")).join(test);
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join(name), content).unwrap();
    folder.join(name).to_str().unwrap().to_owned()
}

pub fn run(arguments: &[&str]) -> Ran {
    let (mut out, mut err) = (Vec::new(), Vec::new());
    let mut console = Console { out: &mut out, err: &mut err, colour: false, shows_progress: false };
    let status = grammar_cli::run(["grammar"].iter().chain(arguments), &mut console);
    Ran { status, out: String::from_utf8(out).unwrap(), err: String::from_utf8(err).unwrap() }
}

/// Runs `command` on the text of a grammar. `options` have spaces between them.
pub fn on(command: &str, grammar: &str, options: &str) -> Ran {
    let file = save("g.grammar", grammar);
    run(&[command, &file].into_iter().chain(options.split_whitespace()).collect::<Vec<_>>())
}

pub fn parse(grammar: &str, input: impl AsRef<[u8]>, options: &str) -> Ran {
    let (file, input) = (save("g.grammar", grammar), save("input.txt", input));
    run(&["parse", &file, &input].into_iter().chain(options.split_whitespace()).collect::<Vec<_>>())
}
