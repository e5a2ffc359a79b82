//! Names, types, parameters and EBNF go; plain productions that remember their origin come out.
//!
//! `names`, `bytes` and `kinds` check the grammar as written, `soundness` the result, and `views` reads it. Between them, these add to one
//! `Lowering`, and each calls only those before it: `state`, `tokens`, `types`, `keys`, `parameters`, `marks`, `actions`,
//! `productions`, `guides`, `yields`, `rules`. For an editor, `sketch` takes a shorter way, which no mistake stops.

mod actions;
mod bytes;
mod children;
mod guides;
mod keys;
mod kinds;
mod marks;
mod names;
mod parameters;
mod productions;
mod rules;
mod sketch;
mod soundness;
mod state;
mod tokens;
mod types;
mod views;
mod yields;

pub use names::misnamed_alternatives;
pub use parameters::{MAX_INSTANCE_LENGTH, MAX_INSTANCES};
pub use sketch::{Sketch, sketch};
pub use soundness::{has_cycles, unsound_alternatives};
pub use state::{Lowered, Style};
pub use tokens::MAX_TOKENS;

use crate::ast::Grammar;
use grammar_cfg::{Diagnostic, Set};
use state::Lowering;

/// Lowers `grammar`, and finds every mistake that needs neither a lexer nor an automaton.
pub fn lower(grammar: &Grammar, style: Style) -> (Lowered, Vec<Diagnostic>) {
    // A shared helper builds a value if any of its uses takes one, which a first pass finds out.
    let used_helpers = match style {
        Style::SharedHelpers => rules::run(grammar, Style::Engine, Set::default()).used_helpers,
        _ => Set::default(),
    };
    let Lowering { cfg, values, has_duplicate_helpers, mut diagnostics, .. } = rules::run(grammar, style, used_helpers);
    diagnostics.retain(|_| !grammar.lacks_files);
    (Lowered { cfg, values, has_duplicate_helpers }, diagnostics)
}

/// Like [`lower`], for a grammar that should have no mistakes. Its errors leave out warnings and what could not be read.
pub fn checked(grammar: &Grammar, style: Style) -> Result<Lowered, Vec<Diagnostic>> {
    let (lowered, mut errors) = lower(grammar, style);
    errors.retain(Diagnostic::is_error);
    if errors.is_empty() && !grammar.is_broken { Ok(lowered) } else { Err(errors) }
}
