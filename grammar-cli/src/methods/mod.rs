//! The methods of parsing, in the form in which a textbook shows them: each has a table, and can trace its steps.
//!
//! A method says only whether the input is a sentence, and gives its trees. Errors come from the runtime.

mod dfa;
mod facts;
mod forest;
mod left_corner;
pub mod lr;
mod matrix;
mod method;
mod operands;
mod parser;
mod precedence;
pub mod prediction;
mod predictive;
mod run;
mod search;
pub mod tomita;
mod top_down;
mod unger;

pub use forest::Forest;
pub use method::Method;
pub use parser::Parser;
pub use run::{Run, STEP_BUDGET, Stop};

use crate::grammar_file::GrammarFile;
use crate::names::Names;
use facts::Facts;
use grammar_core::cfg::analysis::classes;
use grammar_core::cfg::{Cfg, Diagnostic};
use grammar_core::explain::Demand;
use grammar_core::lower::{self, Style};
use grammar_core::lr::{Automaton, Method as LrMethod};
use grammar_core::notation::{Class, Engine, Grammar};
use grammar_core::{Choice, Failure, lexer, ll};
use predictive::{Manner, Predictive};

/// Why a method does not apply.
pub struct Refusal {
    /// The reasons.
    pub errors: Vec<Diagnostic>,
    /// Something whose table shows the conflicts. It must not be run.
    pub conflicted: Option<Box<dyn Parser>>,
}

impl From<Vec<Diagnostic>> for Refusal {
    fn from(errors: Vec<Diagnostic>) -> Self {
        Refusal { errors, conflicted: None }
    }
}

impl From<Diagnostic> for Refusal {
    fn from(error: Diagnostic) -> Self {
        vec![error].into()
    }
}

/// Makes `method` ready, for a grammar that has no mistakes.
pub fn prepare(method: Method, file: &GrammarFile, entry: usize) -> Result<Box<dyn Parser>, Refusal> {
    let grammar = &file.with_engine(match method {
        Method::Engine(engine) => Some(engine),
        Method::Canonical => Some(Engine::Lr),
        _ => None,
    });
    let written = || lowered(grammar, Style::LeftRecursive);
    let facts = || written().map(|cfg| Facts::new(cfg, entry));
    let lr_class = |class, lr_method| {
        let cfg = written()?;
        let automaton = grammar_core::lr::build(&cfg, lr_method)?;
        if automaton.conflicts.is_empty() {
            return Ok(shift_reduce(cfg, automaton, entry));
        }
        Err(refuse(grammar, Failure::Lr(Box::new((cfg, automaton))), Demand::Class(class), entry))
    };
    Ok(match method {
        Method::Engine(engine) => of_engine(decide(grammar, engine, entry)?, entry),
        Method::Canonical => canonical(grammar, entry)?,
        Method::Ll(k) => predictive(grammar, k, entry)?,
        Method::Lr0 => lr_class(Class::Lr0, LrMethod::Lr0)?,
        Method::Slr => lr_class(Class::Slr, LrMethod::Slr)?,
        Method::Lalr => lr_class(Class::Lalr, LrMethod::Lalr)?,
        Method::OperatorPrecedence => Box::new(precedence::OperatorPrecedence::new(written()?, entry)?),
        Method::SimplePrecedence => Box::new(precedence::SimplePrecedence::new(written()?, entry)?),
        Method::TransitionMatrix => Box::new(matrix::Matrix::new(written()?, entry)?),
        Method::TopDown => Box::new(top_down::TopDown(facts()?)),
        Method::BottomUp => Box::new(left_corner::LeftCorner::new(facts()?)),
        Method::Unger => Box::new(unger::Unger::new(facts()?)),
        Method::Dfa => {
            let cfg = written()?;
            classes::regular(&cfg)?;
            Box::new(dfa::Regular::new(cfg, entry)?)
        }
        Method::Lexer => return Err(Diagnostic::error(file.start(), "the lexer alone parses nothing").into()),
    })
}

/// The steps of the engine that has been chosen.
pub fn of_engine(choice: Choice, entry: usize) -> Box<dyn Parser> {
    let manner = if choice.engine == Engine::Descent { Manner::Descent } else { Manner::Table };
    match choice.program {
        Some(plan) => Box::new(Predictive::new(choice.cfg, plan, entry, manner)),
        None => shift_reduce(choice.cfg, choice.automaton, entry),
    }
}

/// Lowers `grammar`, or gives its errors.
pub fn lowered(grammar: &Grammar, style: Style) -> Result<Cfg, Vec<Diagnostic>> {
    let (lowered, mut errors) = lower::lower(grammar, style);
    errors.retain(Diagnostic::is_error);
    if errors.is_empty() { Ok(lowered.cfg) } else { Err(errors) }
}

/// Puts `failure` into words.
pub fn explain(grammar: &Grammar, failure: Failure, demand: Demand) -> Vec<Diagnostic> {
    let lexer = lexer::build(&lower::lower(grammar, Style::Engine).0.cfg).ok();
    grammar_core::explain::failure(failure, grammar, lexer.as_ref(), demand)
}

fn decide(grammar: &Grammar, engine: Engine, entry: usize) -> Result<Choice, Refusal> {
    grammar_core::choose_engine(grammar).map_err(|failure| refuse(grammar, failure, Demand::Engine(engine), entry))
}

fn canonical(grammar: &Grammar, entry: usize) -> Result<Box<dyn Parser>, Refusal> {
    let build = |cfg: Cfg| grammar_core::lr::build(&cfg, LrMethod::Canonical).map(|it| shift_reduce(cfg, it, entry));
    match decide(grammar, Engine::Lr, entry) {
        Ok(choice) => Ok(build(choice.cfg)?),
        Err(Refusal { errors, conflicted }) => {
            Err(Refusal { errors, conflicted: conflicted.and_then(|minimal| build(minimal.names().cfg.clone()).ok()) })
        }
    }
}

fn predictive(grammar: &Grammar, k: usize, entry: usize) -> Result<Box<dyn Parser>, Refusal> {
    let cfg = lowered(grammar, Style::RightRecursive)?;
    let automaton = grammar_core::lr::build(&cfg, LrMethod::Minimal)?;
    match ll::check(&cfg, &automaton, k, false) {
        Ok(plan) => {
            let manner = if k == 1 && !automaton.has_resolved() { Manner::Matrix } else { Manner::Table };
            Ok(Box::new(Predictive::new(cfg, plan, entry, manner)))
        }
        Err(refusal) => {
            let conflicted = (k == 1).then(|| Box::new(top_down::TopDown(Facts::new(cfg.clone(), entry))) as _);
            let failure = Failure::Ll(Box::new((cfg, automaton, refusal)));
            Err(Refusal { errors: explain(grammar, failure, Demand::Class(Class::Ll(k))), conflicted })
        }
    }
}

fn shift_reduce(cfg: Cfg, automaton: Automaton, entry: usize) -> Box<dyn Parser> {
    Box::new(lr::Lr { names: Names::new(cfg), automaton, entry })
}

fn refuse(grammar: &Grammar, failure: Failure, demand: Demand, entry: usize) -> Refusal {
    let conflicted = match &failure {
        Failure::Lr(refused) => Some(shift_reduce(refused.0.clone(), refused.1.clone(), entry)),
        Failure::Errors(_) | Failure::Ll(_) => None,
    };
    Refusal { errors: explain(grammar, failure, demand), conflicted }
}
