//! The methods of parsing, in the form in which a textbook shows them: each has a table, and can trace its steps.
//!
//! A method says only whether the input is a sentence, and gives its trees. Errors come from the runtime.

mod dfa;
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
pub use parser::{Algorithm, Parser};
pub use predictive::leaves;
pub use run::{Run, STEP_BUDGET, Stop};

use crate::grammar_file::{GrammarFile, lowered};
use crate::names::Names;
use grammar_core::analysis::{Relations, classes};
use grammar_core::cfg::Cfg;
use grammar_core::diagnostic::Diagnostic;
use grammar_core::explain::Demand;
use grammar_core::lower::{self, Style};
use grammar_core::lr::{Automaton, Method as LrMethod};
use grammar_core::notation::{Class, Engine, Grammar};
use grammar_core::{Choice, Failure, lexer, ll};
use precedence::{OperatorPrecedence, SimplePrecedence};
use predictive::{Manner, Predictive};

/// Why a method does not apply.
pub struct Refusal {
    /// The reasons.
    pub errors: Vec<Diagnostic>,
    /// Something whose table shows the conflicts. It must not be run.
    pub conflicted: Option<Box<Parser>>,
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
pub fn prepare(method: Method, file: &GrammarFile, entry: usize) -> Result<Parser, Refusal> {
    let grammar = &file.with_engine(match method {
        Method::Engine(engine) => Some(engine),
        Method::Canonical => Some(Engine::Lr),
        _ => None,
    });
    let names = match method {
        Method::Engine(engine) => return decide(grammar, engine).map(of_engine),
        Method::Canonical => return canonical(grammar),
        Method::Ll(k) => return predictive(grammar, k),
        _ => Names::new(lowered(grammar, Style::LeftRecursive)?),
    };
    let (cfg, root) = (&names.cfg, names.cfg.entries[entry]);
    let algorithm: Box<dyn Algorithm> = match method {
        Method::Lr(class, lr_method) => match grammar_core::lr::build(cfg, lr_method)? {
            automaton if automaton.conflicts.is_empty() => Box::new(lr::Lr(automaton)),
            automaton => {
                return Err(refuse(grammar, Failure::Lr(Box::new((names.cfg, automaton))), Demand::Class(class)));
            }
        },
        Method::OperatorPrecedence => Box::new(OperatorPrecedence(Relations::operator(cfg)?)),
        Method::SimplePrecedence => Box::new(SimplePrecedence(Relations::simple(cfg)?)),
        Method::TransitionMatrix => Box::new(matrix::Matrix::new(&names, root)?),
        Method::TopDown => Box::new(top_down::TopDown),
        Method::BottomUp => Box::new(left_corner::LeftCorner::new(cfg)),
        Method::Unger => Box::new(unger::Unger::new(cfg)),
        Method::Dfa => {
            classes::regular(cfg)?;
            Box::new(dfa::Regular::new(&names, root)?)
        }
        _ => return Err(Diagnostic::error(file.start(), "the lexer alone parses nothing").into()),
    };
    Ok(Parser { names, algorithm })
}

/// The steps of the engine that has been chosen.
pub fn of_engine(choice: Choice) -> Parser {
    let manner = if choice.engine == Engine::Descent { Manner::Descent } else { Manner::Table };
    match choice.program {
        Some(plan) => Predictive::parser(choice.cfg, plan, manner),
        None => shift_reduce(choice.cfg, choice.automaton),
    }
}

/// Puts `failure` into words.
pub fn explain(grammar: &Grammar, failure: Failure, demand: Demand) -> Vec<Diagnostic> {
    let lexer = lexer::build(&lower::lower(grammar, Style::Engine).0.cfg).ok();
    grammar_core::explain::failure(failure, grammar, lexer.as_ref(), demand)
}

fn decide(grammar: &Grammar, engine: Engine) -> Result<Choice, Refusal> {
    grammar_core::choose_engine(grammar).map_err(|failure| refuse(grammar, failure, Demand::Engine(engine)))
}

fn canonical(grammar: &Grammar) -> Result<Parser, Refusal> {
    let build = |cfg: Cfg| grammar_core::lr::build(&cfg, LrMethod::Canonical).map(|it| shift_reduce(cfg, it));
    match decide(grammar, Engine::Lr) {
        Ok(choice) => Ok(build(choice.cfg)?),
        Err(Refusal { errors, conflicted }) => Err(Refusal {
            errors,
            conflicted: conflicted.and_then(|minimal| build(minimal.names.cfg).ok().map(Box::new)),
        }),
    }
}

fn predictive(grammar: &Grammar, k: usize) -> Result<Parser, Refusal> {
    let cfg = lowered(grammar, Style::RightRecursive)?;
    let automaton = grammar_core::lr::build(&cfg, LrMethod::Minimal)?;
    match ll::check(&cfg, &automaton, k, false) {
        Ok(plan) => {
            let manner = if k == 1 && !automaton.has_resolved() { Manner::Matrix } else { Manner::Table };
            Ok(Predictive::parser(cfg, plan, manner))
        }
        Err(refusal) => {
            let conflicted = (k == 1).then(|| Box::new(Parser::new(Names::new(cfg.clone()), top_down::TopDown)));
            let failure = Failure::Ll(Box::new((cfg, automaton, refusal)));
            Err(Refusal { errors: explain(grammar, failure, Demand::Class(Class::Ll(k))), conflicted })
        }
    }
}

fn shift_reduce(cfg: Cfg, automaton: Automaton) -> Parser {
    Parser::new(Names::new(cfg), lr::Lr(automaton))
}

fn refuse(grammar: &Grammar, failure: Failure, demand: Demand) -> Refusal {
    let conflicted = match &failure {
        Failure::Lr(refused) => Some(Box::new(shift_reduce(refused.0.clone(), refused.1.clone()))),
        Failure::Errors(_) | Failure::Ll(_) => None,
    };
    Refusal { errors: explain(grammar, failure, demand), conflicted }
}
