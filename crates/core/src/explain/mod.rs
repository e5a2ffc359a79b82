//! Conflicts in; errors out that show an input, its two readings, and a fix that was seen to work.
//!
//! `cause` groups the conflicts, `example` finds inputs, `tree` and `draw` show them as the user wrote the
//! grammar, and `fix` tries changes on a copy of the grammar. `ties` does the same for
//! tokens that match one text. No message speaks of states or items.

mod cause;
mod draw;
mod example;
mod fix;
mod ll;
mod lr;
mod report;
mod subject;
pub(crate) mod ties;
mod tree;
mod wording;

pub use example::{Example, Finder, Reading};
pub use fix::Fix;
pub use ll::ll_reports;
pub use lr::{MAX_REPORTS, lr_reports};
pub use report::Report;
pub use subject::{Demand, Subject};

use grammar_cfg::{Collect, Diagnostic};
use grammar_engine::Failure;
use grammar_lexer::Lexer;
use grammar_notation::Grammar;

/// Puts `failure` into words: one error for each cause, with examples and fixes.
pub fn failure(failure: Failure, grammar: &Grammar, lexer: Option<&Lexer>, demand: Demand) -> Vec<Diagnostic> {
    let subject = |cfg| Subject { grammar, cfg, lexer, demand };
    let reports = match failure {
        Failure::Errors(errors) => return errors,
        Failure::Lr(ref refused) => lr_reports(&subject(&refused.0), &refused.1),
        Failure::Ll(ref refused) => ll_reports(&subject(&refused.0), &refused.1, &refused.2),
    };
    reports.into_iter().map_vec(|report| report.diagnostic)
}
