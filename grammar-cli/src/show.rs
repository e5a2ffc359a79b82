//! Parses one input, and prints what `--show` asks for.

use crate::console::Console;
use crate::failure::{CommandResult, Failure};
use crate::grammar_file::GrammarFile;
use crate::markup::printable;
use crate::methods::{Forest, Method, Parser, Run, Stop, tomita};
use crate::names::Names;
use crate::{grid, outline};
use grammar_core::cfg::Cfg;
use grammar_drivers::{Error, ErrorKind, Locator};
use grammar_interpreter::{Derivation, Input, Interpreter, Order, token_id, translate};
use itertools::Itertools;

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
        let (cfg, forest) = (self.cfg(), forest.as_ref());
        let numbers = |tree: Derivation, order| tree.numbers(&self.file.grammar, cfg, order).iter().join(" ");
        let line = match show {
            Show::Tree => {
                let tree = self.only_tree(forest, console)?;
                return Ok(outline::of_derivation(console.out, cfg, &tree, self.input.text)?);
            }
            Show::Sexpr => self.only_tree(forest, console)?.sexpr(cfg, self.input.text),
            Show::LeftParse => numbers(self.only_tree(forest, console)?, Order::Left),
            Show::RightParse => numbers(self.only_tree(forest, console)?, Order::Right),
            Show::Count => {
                self.count(forest, console)?.map_or("infinite, or beyond 2^128".to_owned(), |it| it.to_string())
            }
            Show::Output => return self.write_output(console),
            Show::All => return self.write_trees(forest, console),
            Show::Trace | Show::Tokens => return self.count(forest, console).map(drop),
        };
        Ok(writeln!(console.out, "{line}")?)
    }

    /// Prints every error and the repaired tree, and fails if there was an error.
    pub fn show_recovered(&self, show: Show, console: &mut Console) -> CommandResult {
        let tree = console.progress("parsing", || self.interpreter.tree(&self.input));
        tree.errors().iter().for_each(|error| console.say_rendered(&error.render(self.name, self.input.text)));
        match show {
            Show::Sexpr => writeln!(console.out, "{}", tree.sexpr())?,
            _ => outline::of_tree(console.out, self.cfg(), &tree)?,
        }
        if tree.errors().is_empty() { Ok(()) } else { Err(Failure::Reported) }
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
        if !self.interpreter.compiled.choice.automaton.has_resolved() {
            return true;
        }
        let own = || self.trees(forest).next().map(|tree| tree.sexpr(self.cfg(), self.input.text));
        let meant = || {
            self.interpreter.derivations(&self.input).next().map(|it| it.sexpr(self.interpreter.cfg(), self.input.text))
        };
        self.interpreter
            .count(&self.input)
            .is_ok_and(|count| count == forest.count() && (count != Some(1) || own() == meant()))
    }

    fn trees(&self, forest: &Forest) -> impl Iterator<Item = Derivation> {
        let (cfg, order, tokens) = (self.cfg(), forest.order, self.interpreter.tokens(&self.input).list);
        forest.trees().map(move |productions| {
            Derivation::new(cfg, cfg.entries[self.interpreter.entry], order, productions, tokens.clone())
        })
    }

    fn only_tree(&self, forest: Option<&Forest>, console: &mut Console) -> CommandResult<Derivation> {
        let tree = match forest.filter(|forest| forest.count() == Some(1)).and_then(|forest| self.trees(forest).next())
        {
            Some(tree) => self.interpreter.check_depth(&self.input, self.cfg(), &tree).map(|()| tree),
            None if forest.is_some() => return Err(self.rejection(console)),
            None => console.progress("parsing", || self.interpreter.parse(&self.input)),
        };
        tree.map_err(|error| self.report(&error, console))
    }

    fn count(&self, forest: Option<&Forest>, console: &mut Console) -> CommandResult<Option<u128>> {
        let count = console
            .progress("parsing", || forest.map_or_else(|| self.interpreter.count(&self.input), |it| Ok(it.count())));
        count.map_err(|error| self.report(&error, console))
    }

    fn write_trees(&self, forest: Option<&Forest>, console: &mut Console) -> CommandResult {
        let is_countless = self.count(forest, console)?.is_none();
        if is_countless && self.limit.is_none() {
            console.warn(&format!(
                "there are too many trees to count, so only {TREES_OF_COUNTLESS} follow; --limit gives more"
            ));
        }
        let limit = self.limit.unwrap_or(if is_countless { TREES_OF_COUNTLESS } else { usize::MAX });
        let mut write = |trees: &mut dyn Iterator<Item = Derivation>| {
            trees.take(limit).try_for_each(|tree| writeln!(console.out, "{}", tree.sexpr(self.cfg(), self.input.text)))
        };
        Ok(match forest {
            Some(forest) => write(&mut self.trees(forest)),
            None => write(&mut self.interpreter.derivations(&self.input)),
        }?)
    }

    /// Only the engines' productions build values, so the templates always run on the interpreter's tree.
    fn write_output(&self, console: &mut Console) -> CommandResult {
        let (choice, tree) = (&self.interpreter.compiled.choice, self.only_tree(None, console)?);
        let entry = &choice.cfg.rules[choice.cfg.entries[self.interpreter.entry]];
        if entry.value.is_none() {
            let advice = "give its alternatives templates, such as `=> [a b \"+\"]`";
            return Err(Failure::Invalid(format!("the rule `{}` has no output; {advice}", entry.name)));
        }
        let output =
            translate(choice, &tree, self.input.text).map_err(|error| console.refuse(&self.file.source, &[error]))?;
        Ok(writeln!(console.out, "{output}")?)
    }

    fn write_tokens(&self, console: &mut Console) -> CommandResult {
        let (text, cfg, tokens) = (self.input.text, self.interpreter.cfg(), self.interpreter.tokens(&self.input));
        let (mut locator, mut rows, mut first_invalid) =
            (Locator::new(&self.interpreter.tables, text), Vec::new(), None);
        for token in &tokens.list {
            let (id, position) = (token_id(token), locator.position(token.start));
            let name = id.map_or("invalid".to_owned(), |id| printable(&cfg.tokens[id].written));
            first_invalid = first_invalid.or(id.is_none().then_some(position));
            rows.push(vec![position.to_string(), name, format!("{:?}", token.text(text))]);
        }
        grid::write(console.out, &rows)?;
        match first_invalid {
            Some(position) => Err(Failure::Invalid(format!("{}:{position}: this text is no token", self.name))),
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

    fn report(&self, error: &Error, console: &mut Console) -> Failure {
        console.say_rendered(&error.render(self.name, self.input.text));
        if error.kind() == ErrorKind::Ambiguous {
            console.say("`--show count` counts the trees, and `--show all` prints them");
        }
        Failure::Reported
    }
}
