//! Parses one input, and prints what `--show` asks for.

use crate::console::Console;
use crate::derivation::{Derivation, Order};
use crate::driver::{Driver, Sentence, token_of};
use crate::failure::{Failure, Outcome};
use crate::methods::lr::Lr;
use crate::methods::{Forest, Method, Parser, Run, Stop, tomita};
use crate::names::{Names, printable, spaced};
use crate::source::Source;
use crate::{GrammarFile, grid, template};
use grammar_core::cfg::Cfg;
use grammar_runtime::{Error, ErrorKind};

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
    pub driver: &'j Driver,
    pub method: Method,
    pub parser: Option<&'j dyn Parser>,
    pub input: &'j Source,
    pub sentence: Sentence<'j>,
    /// The budget of a search.
    pub steps: usize,
    /// The most trees to print.
    pub limit: Option<usize>,
}

impl Job<'_> {
    pub fn show(&self, show: Show, console: &mut Console) -> Outcome {
        if show == Show::Tokens {
            return self.write_tokens(console);
        }
        let forest = self.run_method(show == Show::Trace, console)?;
        let (cfg, forest) = (self.cfg(), forest.as_ref());
        let texts = self.sentence.texts();
        let numbers =
            |tree: Derivation, order| spaced(tree.numbers(&self.file.grammar, cfg, order).iter().map(usize::to_string));
        let line = match show {
            Show::Tree => return Ok(self.only_tree(forest, console)?.write_outline(cfg, &texts, console.out)?),
            Show::Sexpr => self.only_tree(forest, console)?.sexpr(cfg, &texts),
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

    /// The productions that the trees are made of.
    fn cfg(&self) -> &Cfg {
        self.parser.map_or(self.driver.cfg(), |parser| &parser.names().cfg)
    }

    /// Runs the method, and prints its trace if that is wanted. There is no forest if the runtime has the trees.
    fn run_method(&self, is_traced: bool, console: &mut Console) -> Outcome<Option<Forest>> {
        if self.parser.is_none() && !is_traced {
            return Ok(None);
        }
        let tokens = self.sentence.tokens().ok_or_else(|| self.rejection(console))?;
        let mut run = Run { tokens: &tokens, steps: self.steps, trace: is_traced.then(Vec::new) };
        let result = console.progress("parsing", || match self.parser {
            Some(parser) => parser.parse(&mut run).map(Some),
            None => {
                let (names, automaton) =
                    (Names::new(self.driver.cfg().clone()), self.driver.compiled.choice.automaton.clone());
                tomita::trace(&Lr { names, automaton, entry: self.driver.entry }, &mut run).map(|()| None)
            }
        });
        grid::write(console.out, &run.trace.unwrap_or_default())?;
        match result {
            Ok(Some(forest)) if !self.obeys_precedence(&forest) => Err(self.disagreement()),
            Ok(forest) => Ok(forest),
            Err(Stop::Rejected) => Err(self.rejection(console)),
            Err(Stop::OutOfSteps) => Err(Failure::Fault(format!(
                "the method `{}` gave up after {} steps; allow more with --steps, or try a shorter input",
                self.method, self.steps
            ))),
        }
    }

    /// A method that is weaker than LR(1) may settle a conflict that the grammar's meaning does not have.
    fn obeys_precedence(&self, forest: &Forest) -> bool {
        if !self.driver.compiled.choice.automaton.has_resolved() {
            return true;
        }
        let texts = self.sentence.texts();
        let own = || self.trees(forest).next().map(|tree| tree.sexpr(self.cfg(), &texts));
        let meant =
            || self.driver.with_trees(&self.sentence, |trees| Some(trees.next()?.sexpr(self.driver.cfg(), &texts)));
        self.driver
            .count(&self.sentence)
            .is_ok_and(|count| count == forest.count() && (count != Some(1) || own() == meant()))
    }

    fn trees(&self, forest: &Forest) -> impl Iterator<Item = Derivation> {
        let (cfg, order) = (self.cfg(), forest.order);
        forest.trees().map(move |productions| Derivation::new(cfg, cfg.entries[self.driver.entry], order, productions))
    }

    fn only_tree(&self, forest: Option<&Forest>, console: &mut Console) -> Outcome<Derivation> {
        let tree = match forest.filter(|forest| forest.count() == Some(1)).and_then(|forest| self.trees(forest).next())
        {
            Some(tree) => self.driver.check_depth(&self.sentence, self.cfg(), &tree).map(|()| tree),
            None if forest.is_some() => return Err(self.rejection(console)),
            None => console.progress("parsing", || self.driver.parse(&self.sentence)),
        };
        tree.map_err(|error| self.report(&error, console))
    }

    fn count(&self, forest: Option<&Forest>, console: &mut Console) -> Outcome<Option<u128>> {
        let count = console
            .progress("parsing", || forest.map_or_else(|| self.driver.count(&self.sentence), |it| Ok(it.count())));
        count.map_err(|error| self.report(&error, console))
    }

    fn write_trees(&self, forest: Option<&Forest>, console: &mut Console) -> Outcome {
        let is_countless = self.count(forest, console)?.is_none();
        if is_countless && self.limit.is_none() {
            console.warn(&format!(
                "there are too many trees to count, so only {TREES_OF_COUNTLESS} follow; --limit gives more"
            ));
        }
        let limit = self.limit.unwrap_or(if is_countless { TREES_OF_COUNTLESS } else { usize::MAX });
        let texts = self.sentence.texts();
        let mut write = |trees: &mut dyn Iterator<Item = Derivation>| {
            trees.take(limit).try_for_each(|tree| writeln!(console.out, "{}", tree.sexpr(self.cfg(), &texts)))
        };
        Ok(match forest {
            Some(forest) => write(&mut self.trees(forest)),
            None => self.driver.with_trees(&self.sentence, write),
        }?)
    }

    /// Only the engines' productions build values, so the templates always run on the runtime's tree.
    fn write_output(&self, console: &mut Console) -> Outcome {
        let (choice, tree) = (&self.driver.compiled.choice, self.only_tree(None, console)?);
        let entry = &choice.cfg.rules[choice.cfg.entries[self.driver.entry]];
        if entry.value.is_none() {
            let advice = "give its alternatives templates, such as `=> [a b \"+\"]`";
            return Err(Failure::Fault(format!("the rule `{}` has no output; {advice}", entry.name)));
        }
        let translation = template::translate(choice, &tree, self.sentence.text, &self.sentence.spans());
        translation.map_err(|error| console.refuse(&self.file.source, &[error]))?.write(console.out)?;
        Ok(writeln!(console.out)?)
    }

    fn write_tokens(&self, console: &mut Console) -> Outcome {
        let (text, cfg) = (self.sentence.text, self.driver.cfg());
        let (mut rows, mut first_invalid) = (Vec::new(), None);
        let (mut at, mut line, mut column) =
            (if cfg.keep_bom { 0 } else { text.len() - text.trim_start_matches('\u{feff}').len() }, 1, 1);
        for lexeme in &self.sentence.lexemes {
            for (offset, c) in text[at.min(lexeme.start)..lexeme.start].char_indices() {
                let ends_line = c == '\n' || c == '\r' && !text[at + offset + 1..].starts_with('\n');
                (line, column) = if ends_line { (line + 1, 1) } else { (line, column + 1) };
            }
            at = lexeme.start;
            let name = token_of(lexeme).map_or("invalid".to_owned(), |token| printable(&cfg.tokens[token].written));
            first_invalid = first_invalid.or(token_of(lexeme).is_none().then_some((line, column)));
            rows.push(vec![format!("{line}:{column}"), name, format!("{:?}", &text[lexeme.start..lexeme.end])]);
        }
        grid::write(console.out, &rows)?;
        match first_invalid {
            Some((line, column)) => {
                Err(Failure::Fault(format!("{}:{line}:{column}: this text is no token", self.input.name)))
            }
            None if self.sentence.is_open => Err(Failure::Fault(format!("{} ends inside a mode", self.input.name))),
            None => Ok(()),
        }
    }

    /// Prints the runtime's error for an input to which the method gives no tree, or several.
    fn rejection(&self, console: &mut Console) -> Failure {
        self.driver.parse(&self.sentence).map_or_else(|error| self.report(&error, console), |_| self.disagreement())
    }

    fn disagreement(&self) -> Failure {
        Failure::Fault(format!(
            "the method `{}` does not apply: on this input it settles a conflict otherwise than the grammar means; \
             use `lr(1)` or `glr`",
            self.method
        ))
    }

    fn report(&self, error: &Error, console: &mut Console) -> Failure {
        console.say_rendered(&error.render(&self.input.name, self.sentence.text));
        if error.kind() == ErrorKind::Ambiguous {
            console.say("`--show count` counts the trees, and `--show all` prints them");
        }
        Failure::Reported
    }
}
