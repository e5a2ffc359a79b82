//! Parses one input, and prints what `--show` asks for.

use crate::console::Console;
use crate::failure::{CommandResult, Failure};
use crate::grammar_file::GrammarFile;
use crate::markup::printable;
use crate::methods::{Forest, Method, Parser, Run, Stop, tomita};
use crate::names::Names;
use crate::{grid, outline};
use grammar_core::cfg::Cfg;
use grammar_drivers::{Error, ErrorKind, Locator, MISALIGNED, literal};
use grammar_interpreter::{Derivation, Input, Interpreter, Order, token_id, translate};
use itertools::{Either, Itertools};

/// How many trees `--show all` prints if they cannot be counted.
const TREES_OF_COUNTLESS: usize = 100;

/// What to print.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Show {
    Tree,
    Sexpr,
    Tokens,
    Trace,
    LeftParse,
    RightParse,
    Output,
    Count,
    All,
}

/// An input, and what is to parse it.
pub struct Job<'j> {
    pub file: &'j GrammarFile,
    /// It gives the tokens and the errors, and without a `parser`, the trees.
    pub interpreter: &'j Interpreter<'j>,
    pub method: Method,
    pub parser: Option<&'j Parser>,
    /// The input's name in messages.
    pub name: &'j str,
    pub input: Input<'j>,
    /// The budget of a search.
    pub steps: usize,
    /// The most trees to print.
    pub limit: Option<usize>,
}

impl Job<'_> {
    pub fn show(&self, show: Show, console: &mut Console) -> CommandResult {
        if show == Show::Tokens {
            return self.write_tokens(console);
        }
        let forest = self.run_method(show == Show::Trace, console)?;
        let forest = forest.as_ref();
        match show {
            Show::Tree | Show::Sexpr | Show::LeftParse | Show::RightParse => {
                self.write_tree(show, &self.only_tree(forest, console)?, console)
            }
            // Only the engines' productions build values, so the templates always run on the interpreter's tree.
            Show::Output => self.write_tree(show, &self.only_tree(None, console)?, console),
            Show::Count => {
                let count = self.count(forest, console)?.map_or("infinite, or beyond 2^128".into(), |n| n.to_string());
                Ok(writeln!(console.out, "{count}")?)
            }
            Show::All => self.write_trees(forest, console),
            Show::Trace | Show::Tokens => self.count(forest, console).map(drop),
        }
    }

    /// Prints one tree of the input, in a way that needs no more than that.
    pub fn write_tree(&self, show: Show, tree: &Derivation, console: &mut Console) -> CommandResult {
        let (cfg, text) = (self.cfg(), self.input.bytes);
        let numbers = |order| tree.numbers(&self.file.grammar, cfg, order).iter().join(" ");
        let line = match show {
            Show::Sexpr => tree.sexpr(cfg, text),
            Show::LeftParse => numbers(Order::Left),
            Show::RightParse => numbers(Order::Right),
            Show::Output => return self.write_output(tree, console),
            _ => return Ok(outline::of_derivation(console.out, cfg, tree, text)?),
        };
        Ok(writeln!(console.out, "{line}")?)
    }

    /// Prints every error and the repaired tree, and fails if there was an error.
    pub fn show_recovered(&self, show: Show, console: &mut Console) -> CommandResult {
        let tree = console.progress("parsing", || self.interpreter.tree(&self.input));
        tree.errors().iter().for_each(|error| console.say_rendered(&self.render(error)));
        // Recovery picks one reading, of any depth. An input that is refused for those reasons still fails.
        let verdict = if tree.errors().is_empty() { self.only_tree(None, console) } else { Err(Failure::Reported) };
        match show {
            Show::Sexpr => writeln!(console.out, "{}", tree.sexpr())?,
            _ => outline::of_tree(console.out, self.cfg(), &tree)?,
        }
        verdict.map(drop)
    }

    /// The productions that the trees are made of.
    fn cfg(&self) -> &Cfg {
        self.parser.map_or(self.interpreter.cfg(), |parser| &parser.names.cfg)
    }

    /// Runs the method, and prints its trace if that is wanted. There is no forest if the interpreter has the trees.
    fn run_method(&self, is_traced: bool, console: &mut Console) -> CommandResult<Option<Forest>> {
        if self.parser.is_none() && !is_traced {
            return Ok(None);
        }
        // Many of these methods look at the whole input at once.
        let tokens = self.interpreter.tokens(&self.input).ids().ok_or_else(|| self.rejection(console))?;
        let names = if let Some(parser) = self.parser { &parser.names } else { &Names::new(self.cfg().clone()) };
        let (entry, trace) = (self.interpreter.entry, is_traced.then(Vec::new));
        let mut run = Run { names, entry, rest: &tokens, steps: self.steps, trace };
        let result = console.progress("parsing", || match self.parser {
            Some(parser) => parser.algorithm.parse(&mut run).map(Some),
            None => tomita::trace(&self.interpreter.compiled.choice.automaton, &mut run).map(|()| None),
        });
        grid::write(console.out, &run.trace.unwrap_or_default())?;
        match result {
            Ok(Some(forest)) if !self.obeys_precedence(&forest) => Err(self.disagreement()),
            Ok(forest) => Ok(forest),
            Err(Stop::Rejected) => Err(self.rejection(console)),
            Err(Stop::OutOfSteps) => Err(Failure::Invalid(format!(
                "the method `{}` gave up after {} steps; allow more with --steps, or try a shorter input",
                self.method, self.steps
            ))),
        }
    }

    /// A method that is weaker than LR(1) may resolve a conflict that the grammar's meaning does not have.
    fn obeys_precedence(&self, forest: &Forest) -> bool {
        let Job { interpreter, input, .. } = self;
        let own = || self.trees(Some(forest)).next().map(|tree| tree.sexpr(self.cfg(), input.bytes));
        let meant = || self.trees(None).next().map(|tree| tree.sexpr(interpreter.cfg(), input.bytes));
        !interpreter.compiled.choice.automaton.has_resolved()
            || interpreter
                .count(input)
                .is_ok_and(|count| count == forest.count() && (count != Some(1) || own() == meant()))
    }

    /// The trees of the method, or else of the interpreter.
    fn trees(&self, forest: Option<&Forest>) -> impl Iterator<Item = Derivation> {
        let Some(forest) = forest else { return Either::Left(self.interpreter.derivations(&self.input)) };
        let (cfg, tokens) = (self.cfg(), self.interpreter.tokens(&self.input).list);
        let root = cfg.entries[self.interpreter.entry];
        Either::Right(forest.trees().map(move |list| Derivation::new(cfg, root, forest.order, list, tokens.clone())))
    }

    fn only_tree(&self, forest: Option<&Forest>, console: &mut Console) -> CommandResult<Derivation> {
        let tree = if forest.is_some() {
            let tree = self.trees(forest).exactly_one().map_err(|_| self.rejection(console))?;
            self.interpreter.check_depth(&self.input, self.cfg(), &tree).map(|()| tree)
        } else {
            console.progress("parsing", || self.interpreter.parse(&self.input))
        };
        tree.map_err(|error| self.report(&error, console))
    }

    fn count(&self, forest: Option<&Forest>, console: &mut Console) -> CommandResult<Option<u128>> {
        let count = || forest.map_or_else(|| self.interpreter.count(&self.input), |forest| Ok(forest.count()));
        console.progress("parsing", count).map_err(|error| self.report(&error, console))
    }

    fn write_trees(&self, forest: Option<&Forest>, console: &mut Console) -> CommandResult {
        let is_countless = self.count(forest, console)?.is_none();
        if is_countless && self.limit.is_none() {
            console.warn(&format!(
                "there are too many trees to count, so only {TREES_OF_COUNTLESS} follow; --limit gives more"
            ));
        }
        let limit = self.limit.unwrap_or(if is_countless { TREES_OF_COUNTLESS } else { usize::MAX });
        let mut lines = self.trees(forest).take(limit).map(|tree| tree.sexpr(self.cfg(), self.input.bytes));
        Ok(lines.try_for_each(|line| writeln!(console.out, "{line}"))?)
    }

    fn write_output(&self, tree: &Derivation, console: &mut Console) -> CommandResult {
        let choice = &self.interpreter.compiled.choice;
        let entry = &choice.cfg.rules[choice.cfg.entries[self.interpreter.entry]];
        if entry.value.is_none() {
            let advice = "give its alternatives templates, such as `=> [a b \"+\"]`";
            return Err(Failure::Invalid(format!("the rule `{}` has no output; {advice}", entry.name)));
        }
        let Some(text) = self.text() else {
            return Err(Failure::Invalid("a grammar of bytes has no templates".into()));
        };
        let output =
            translate(self.interpreter, tree, text).map_err(|error| console.refuse(&self.file.source, &[error]))?;
        Ok(writeln!(console.out, "{output}")?)
    }

    fn write_tokens(&self, console: &mut Console) -> CommandResult {
        let (text, cfg, tokens) = (self.input.bytes, self.interpreter.cfg(), self.interpreter.tokens(&self.input));
        let (mut locator, mut rows) = (Locator::new(&self.interpreter.tables, text), Vec::new());
        for token in &tokens.list {
            let name = token_id(token).map_or("invalid".to_owned(), |id| printable(&cfg.tokens[id].written));
            rows.push(vec![locator.position(token.start).to_string(), name, literal(token.text(text), cfg.is_bytes)]);
        }
        grid::write(console.out, &rows)?;
        match tokens.list.iter().zip(&rows).find(|(token, _)| token_id(token).is_none()) {
            Some((token, row)) => {
                let problem = if token.kind == MISALIGNED {
                    "this indentation matches no open level"
                } else {
                    "this text is no token"
                };
                Err(Failure::Invalid(format!("{}:{}: {problem}", self.name, row[0])))
            }
            None if tokens.is_open => Err(Failure::Invalid(format!("{} ends inside a mode", self.name))),
            None => Ok(()),
        }
    }

    /// Prints the interpreter's error for an input to which the method gives no tree, or several.
    fn rejection(&self, console: &mut Console) -> Failure {
        self.interpreter.parse(&self.input).map_or_else(|error| self.report(&error, console), |_| self.disagreement())
    }

    fn disagreement(&self) -> Failure {
        Failure::Invalid(format!(
            "the method `{}` does not apply: on this input it settles a conflict otherwise than the grammar means; \
             use `lr(1)` or `glr`",
            self.method
        ))
    }

    /// The input, unless the grammar reads bytes.
    fn text(&self) -> Option<&str> {
        str::from_utf8(self.input.bytes).ok().filter(|_| !self.interpreter.cfg().is_bytes)
    }

    fn render(&self, error: &Error) -> String {
        self.text()
            .map_or_else(|| error.render_bytes(self.name, self.input.bytes), |text| error.render(self.name, text))
    }

    fn report(&self, error: &Error, console: &mut Console) -> Failure {
        console.say_rendered(&self.render(error));
        if error.kind() == ErrorKind::Ambiguous {
            console.say("`--show count` counts the trees, and `--show all` prints them");
        }
        Failure::Reported
    }
}
