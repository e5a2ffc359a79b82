//! Conflicts in; errors out that show an input, its two readings, and a fix that was seen to work.
//!
//! `cause` groups the conflicts, `example` finds inputs, `tree` and `draw` show them as the user wrote the
//! grammar, and `fix` tries changes on a copy of the grammar. No message speaks of states or items.

mod cause;
mod draw;
mod example;
mod fix;
mod ll;
mod lr;
mod tree;
mod wording;

pub use example::{EXAMPLE_BUDGET, Example, Finder, Reading, SEARCH_BUDGET, TOTAL_BUDGET};
pub use fix::{Fix, TRIAL_BUDGET};
pub use ll::ll_reports;
pub use lr::{MAX_REPORTS, lr_reports};

use crate::engine::Failure;
use grammar_cfg::cfg::Cfg;
use grammar_cfg::diagnostic::Diagnostic;
use grammar_lexer::Lexer;
use grammar_notation::{Class, Engine, Grammar};

/// Puts `failure` into words: one error for each cause, with examples and fixes.
pub fn failure(failure: Failure, grammar: &Grammar, lexer: Option<&Lexer>, demand: Demand) -> Vec<Diagnostic> {
    let subject = |cfg| Subject { grammar, cfg, lexer, demand };
    let reports = match failure {
        Failure::Errors(errors) => return errors,
        Failure::Lr(ref refused) => lr_reports(&subject(&refused.0), &refused.1),
        Failure::Ll(ref refused) => ll_reports(&subject(&refused.0), &refused.1, &refused.2),
    };
    reports.into_iter().map(|report| report.diagnostic).collect()
}

/// A grammar that was refused.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    /// As written. Fixes are tried on copies of it.
    pub grammar: &'a Grammar,
    /// The productions that have the conflicts.
    pub cfg: &'a Cfg,
    /// For the text of tokens. Without it, examples show their names.
    pub lexer: Option<&'a Lexer>,
    /// What refused it.
    pub demand: Demand,
}

/// What a grammar has to fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Demand {
    /// Either `descent` or `lr`.
    Any,
    /// Its `#![engine]`.
    Engine(Engine),
    /// One of its `#![class]` lines.
    Class(Class),
}

/// An error, and the data that it was written from.
#[derive(Clone, Debug)]
pub struct Report {
    /// The error.
    pub diagnostic: Diagnostic,
    /// The inputs that it shows.
    pub example: Option<Example>,
    /// The changes that it suggests.
    pub fixes: Vec<Fix>,
}
