//! Makes a method ready for a grammar, or says why it does not apply.

use super::lr::Lr;
use super::precedence::{OperatorPrecedence, SimplePrecedence};
use super::predictive::{Manner, Predictive};
use super::rnglr::Rnglr;
use super::top_down::TopDown;
use super::{Algorithm, Method, Parser, dfa, left_corner, matrix, unger};
use crate::grammar_file::GrammarFile;
use crate::names::Names;
use grammar_core::cfg::analysis::Relations;
use grammar_core::cfg::{Cfg, Diagnostic};
use grammar_core::explain::Demand;
use grammar_core::lower::{self, Style};
use grammar_core::notation::{Class, Engine, Grammar};
use grammar_core::{Choice, Failure, choose_engine, lexer, ll, lr};

/// Why a method does not apply.
pub struct Refusal {
    /// The reasons.
    pub errors: Vec<Diagnostic>,
    /// Something whose table shows the conflicts. It must not be run.
    pub conflicted: Option<Box<Parser>>,
}

/// Makes `method` ready, for a grammar that has no mistakes.
pub fn prepare(method: Method, file: &GrammarFile, entry: usize) -> Result<Parser, Refusal> {
    let (engine, demand) = match method {
        Method::Engine(engine) => (Some(engine), Demand::Engine(engine)),
        Method::Canonical => (Some(Engine::Lr), Demand::Engine(Engine::Lr)),
        Method::RightNulled(_) => (Some(Engine::Glr), Demand::Engine(Engine::Glr)),
        Method::Ll(k) => (None, Demand::Class(Class::Ll(k))),
        Method::Lr(class, _) => (None, Demand::Class(class)),
        // The others have no conflicts to explain.
        _ => (None, Demand::Engine(Engine::Glr)),
    };
    let grammar = file.with_engine(engine);
    build(method, &grammar, entry).map_err(|failure| {
        let conflicted = match (&failure, method) {
            (Failure::Lr(it), Method::Canonical) => canonical(it.0.clone()).ok(),
            (Failure::Lr(it), _) => Some(Parser::new(it.0.clone(), Lr(it.1.clone()))),
            (Failure::Ll(it), Method::Ll(1)) => Some(Parser::new(it.0.clone(), TopDown)),
            _ => None,
        };
        Refusal { errors: explain(&grammar, failure, demand), conflicted: conflicted.map(Box::new) }
    })
}

/// The steps of the engine that has been chosen.
pub fn of_engine(choice: Choice) -> Parser {
    let manner = if choice.engine == Engine::Descent { Manner::Descent } else { Manner::Table };
    match choice.program {
        Some(program) => Predictive::parser(choice.cfg, program, manner),
        None => Parser::new(choice.cfg, Lr(choice.automaton)),
    }
}

/// Puts `failure` into words.
pub fn explain(grammar: &Grammar, failure: Failure, demand: Demand) -> Vec<Diagnostic> {
    let lexer = lexer::build(&lower::lower(grammar, Style::Engine).0.cfg).ok();
    grammar_core::explain::failure(failure, grammar, lexer.as_ref(), demand)
}

fn build(method: Method, grammar: &Grammar, entry: usize) -> Result<Parser, Failure> {
    let written = |style| lower::checked(grammar, style).map(|it| it.cfg).map_err(Failure::Errors);
    match method {
        Method::Engine(_) => choose_engine(grammar).map(of_engine),
        Method::Canonical => Ok(canonical(choose_engine(grammar)?.cfg)?),
        Method::RightNulled(stride) => {
            let Choice { cfg, automaton, .. } = choose_engine(grammar)?;
            let algorithm = Rnglr::new(&cfg, automaton, stride);
            Ok(Parser::new(cfg, algorithm))
        }
        Method::Ll(k) => predictive(written(Style::RightRecursive)?, k),
        Method::Lr(_, construction) => {
            let cfg = written(Style::LeftRecursive)?;
            match lr::build(&cfg, construction)? {
                automaton if automaton.conflicts.is_empty() => Ok(Parser::new(cfg, Lr(automaton))),
                automaton => Err(Failure::Lr(Box::new((cfg, automaton)))),
            }
        }
        _ => without_automaton(method, written(Style::LeftRecursive)?, entry).map_err(Failure::Errors),
    }
}

fn canonical(cfg: Cfg) -> Result<Parser, Diagnostic> {
    lr::build(&cfg, lr::Method::Canonical).map(|automaton| Parser::new(cfg, Lr(automaton)))
}

fn predictive(cfg: Cfg, k: usize) -> Result<Parser, Failure> {
    let automaton = lr::build(&cfg, lr::Method::Minimal)?;
    let manner = if k == 1 && !automaton.has_resolved() { Manner::Matrix } else { Manner::Table };
    match ll::check(&cfg, &automaton, k, false) {
        Ok(program) => Ok(Predictive::parser(cfg, program, manner)),
        Err(refusal) => Err(Failure::Ll(Box::new((cfg, automaton, refusal)))),
    }
}

/// The methods that need no LR automaton.
fn without_automaton(method: Method, cfg: Cfg, entry: usize) -> Result<Parser, Vec<Diagnostic>> {
    let (root, names) = (cfg.entries[entry], Names::new(cfg));
    let algorithm: Box<dyn Algorithm> = match method {
        Method::OperatorPrecedence => Box::new(OperatorPrecedence(Relations::operator(&names.cfg)?)),
        Method::SimplePrecedence => Box::new(SimplePrecedence(Relations::simple(&names.cfg)?)),
        Method::TransitionMatrix => Box::new(matrix::Matrix::new(&names, root)?),
        Method::TopDown => Box::new(TopDown),
        Method::BottomUp => Box::new(left_corner::LeftCorner::new(&names.cfg)),
        Method::Unger => Box::new(unger::Unger::new(&names.cfg)),
        Method::Dfa => Box::new(dfa::Regular::new(&names, root)?),
        _ => return Err(vec![Diagnostic::error(names.cfg.rules[root].span, "the lexer alone parses nothing")]),
    };
    Ok(Parser { names, algorithm })
}
