//! The arguments `FILE`, `--name` and `--cfg`, which most commands share.

use crate::console::Console;
use crate::failure::{CommandResult, Failure};
use crate::source::Source;
use clap::{Arg, ArgMatches, ValueHint, arg, value_parser};
use grammar_core::Compiled;
use grammar_core::cfg::{Cfg, Diagnostic, SpanRange};
use grammar_core::lower::{self, Style};
use grammar_core::notation::{CfgOption, Engine, Grammar, Rule, parse_cfg_option};
use grammar_core::spelling::did_you_mean;
use grammar_server::unstable::enter_at;
use std::fmt::Display;
use std::path::{Path, PathBuf};

/// A grammar as written, and the text that it was read from.
pub struct GrammarFile {
    /// The text.
    pub source: Source,
    /// What could be read of it.
    pub grammar: Grammar,
    /// The mistakes in its notation.
    pub mistakes: Vec<Diagnostic>,
}

impl GrammarFile {
    /// `FILE`, `--name` and `--cfg`.
    pub fn arguments() -> [Arg; 3] {
        let file = GrammarFile::path_argument("FILE", "A .grammar file, or a .rs file with a grammar! in it");
        [file, arg!(--name <MODULE> "Which grammar! of several, by its module"), GrammarFile::cfg_argument()]
    }

    /// `--cfg`.
    pub fn cfg_argument() -> Arg {
        let option = |text: &str| {
            parse_cfg_option(text).ok_or(r#"write a name, or name="value" with its quotes: --cfg 'feature="json"'"#)
        };
        let cfg = arg!(--cfg <OPTION> ... r#"Set an option for #[cfg], such as unix or 'feature="json"'"#);
        cfg.value_parser(option)
    }

    /// The options that `--cfg` sets.
    pub fn cfg(arguments: &ArgMatches) -> Vec<CfgOption> {
        arguments.get_many("cfg").into_iter().flatten().cloned().collect()
    }

    /// A required positional argument that names a file.
    pub fn path_argument(name: &'static str, help: &'static str) -> Arg {
        Arg::new(name).required(true).value_parser(value_parser!(PathBuf)).value_hint(ValueHint::FilePath).help(help)
    }

    /// The value of a [`path_argument`](Self::path_argument).
    pub fn path<'a>(arguments: &'a ArgMatches, name: &str) -> &'a Path {
        arguments.get_one::<PathBuf>(name).expect("it is required")
    }

    /// Prints why `method` does not apply.
    pub fn refuse_method(&self, method: impl Display, errors: &[Diagnostic], console: &mut Console) -> Failure {
        console.refuse(&self.source, errors);
        Failure::Invalid(format!("the method `{method}` does not apply to this grammar"))
    }

    /// `--rule`.
    pub fn rule_argument() -> Arg {
        arg!(--rule <RULE> "The rule to start from [default: the first entry rule]")
    }

    /// The position among the entries of the rule that `--rule` names. One that is no entry becomes the only one.
    pub fn entry(&mut self, arguments: &ArgMatches) -> CommandResult<usize> {
        let Some(name) = arguments.get_one::<String>("rule").filter(|_| !self.grammar.is_broken) else { return Ok(0) };
        self.rule(name)?;
        enter_at(&mut self.grammar, name).map_err(Failure::Usage)
    }

    /// The rule that the call names.
    pub fn rule(&self, name: &str) -> CommandResult<&Rule> {
        self.grammar.rules.iter().find(|rule| rule.name.text == name).ok_or_else(|| {
            let error = Diagnostic::error(self.start(), format!("{} has no rule `{name}`", self.source.name));
            let error = did_you_mean(error, name, self.grammar.rules.iter().map(|rule| &*rule.name.text));
            Failure::Usage([vec![error.message], error.helps].concat().join("; "))
        })
    }

    /// The grammar with another engine, or with none, and with no `#![class]`. Any engine then takes tests.
    pub fn with_engine(&self, engine: Option<Engine>) -> Grammar {
        let mut grammar = self.grammar.clone();
        grammar.options.engine = engine.map(|engine| (engine, self.start()));
        grammar.options.classes.clear();
        grammar.options.runs_no_rust = true;
        grammar
    }

    /// The place for a message about the grammar as a whole: its first rule.
    pub fn start(&self) -> SpanRange {
        self.grammar.rules.first().map(|rule| rule.name.span).unwrap_or_default()
    }

    /// Compiles this grammar or a variant of it, or prints its errors and fails. Warnings are left to `check`.
    pub fn compile(&self, grammar: &Grammar, console: &mut Console) -> CommandResult<Compiled> {
        let compilation = console.progress("analysing the grammar", || grammar_core::compile(grammar));
        self.report_errors(compilation.diagnostics, console)?;
        compilation.compiled.ok_or(Failure::Reported)
    }

    /// Reads the grammar that the arguments name. Mistakes in it are kept, and not yet printed.
    pub fn load(arguments: &ArgMatches) -> CommandResult<GrammarFile> {
        let mut source = Source::read(GrammarFile::path(arguments, "FILE"))?;
        let cfg = GrammarFile::cfg(arguments);
        let (grammar, mistakes) = source.grammar(arguments.get_one::<String>("name").map(String::as_str), cfg)?;
        Ok(GrammarFile { source, grammar, mistakes })
    }

    /// Lowers the grammar, or prints its errors and fails. Warnings are left to `check`.
    pub fn lower(&self, style: Style, console: &mut Console) -> CommandResult<Cfg> {
        let (lowered, diagnostics) = lower::lower(&self.grammar, style);
        self.report_errors(diagnostics, console).map(|()| lowered.cfg)
    }

    /// Prints the mistakes in the notation and the errors among `diagnostics`, and fails if there are any.
    fn report_errors(&self, diagnostics: Vec<Diagnostic>, console: &mut Console) -> CommandResult {
        let errors: Vec<_> = self.mistakes.iter().cloned().chain(diagnostics).filter(Diagnostic::is_error).collect();
        console.report(&self.source, &errors)
    }
}
