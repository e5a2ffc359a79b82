//! The whole way from a grammar as written to a parser.

mod fit;
mod hidden_errors;

use grammar_automata::lr;
use grammar_cfg::Diagnostic;
use grammar_engine::{Compilation, Compiled};
use grammar_notation::Grammar;
use grammar_notation::lower::{self, Style};

/// Checks `grammar`, and works out everything that a parser for it needs.
pub fn compile(grammar: &Grammar) -> Compilation {
    let (lowered, mut diagnostics) = lower::lower(grammar, Style::Engine);
    let is_lowered = !grammar.is_broken && !diagnostics.iter().any(Diagnostic::is_error);
    let lexer = grammar_lexer::build(&lowered.cfg).map_err(|errors| diagnostics.extend(errors)).ok();
    let mut choice = None;
    if is_lowered {
        diagnostics.extend(lexer.as_ref().map_or(Vec::new(), |lexer| lexer.warnings.clone()));
        choice = fit::fit(grammar, &lowered, lexer.as_ref()).map_err(|errors| diagnostics.extend(errors)).ok();
    } else {
        diagnostics.extend(hidden_errors::further_errors(grammar, &diagnostics));
    }
    diagnostics.extend(choice.as_ref().map_or(Vec::new(), |choice| lr::warnings(&choice.cfg, &choice.automaton)));
    let compiled = choice.zip(lexer).map(|(choice, lexer)| Compiled { choice, lexer });
    Compilation { compiled, lowered, is_lowered, diagnostics }
}
