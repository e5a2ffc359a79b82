//! The whole way from a grammar as written to a parser.

mod fit;
mod hidden_errors;

pub use hidden_errors::lower_remainder;

use crate::explain::{Demand, Subject, ties};
use grammar_automata::lr;
use grammar_cfg::Diagnostic;
use grammar_engine::{Choice, Compilation, Compiled};
use grammar_notation::Grammar;
use grammar_notation::lower::{self, Style};

/// Checks `grammar`, and works out everything that a parser for it needs.
pub fn compile(grammar: &Grammar) -> Compilation {
    let (lowered, mut diagnostics) = lower::lower(grammar, Style::Engine);
    let is_lowered = !grammar.is_broken && !diagnostics.iter().any(Diagnostic::is_error);
    let (lexer, mut of_lexer) = grammar_lexer::analyse(&lowered.cfg);
    let is_sound = |diagnostics: &[Diagnostic]| !diagnostics.iter().any(Diagnostic::is_error);
    let samples = is_sound(&of_lexer).then_some(&lexer);
    let (mut choice, mut of_rules) = (None, Vec::new());
    if is_lowered {
        choice = fit::fit(grammar, &lowered, samples).map_err(|errors| of_rules = errors).ok();
    } else if samples.is_some() {
        // Its warnings may come from the rules that are missing.
        of_lexer.clear();
    }
    if let Some(Choice { cfg, automaton, .. }) = &choice {
        ties::explain(&Subject { grammar, cfg, lexer: samples, demand: Demand::Any }, automaton, &lexer, &mut of_lexer);
    }
    let lexer = is_sound(&of_lexer).then_some(lexer);
    diagnostics.append(&mut of_lexer);
    diagnostics.append(&mut of_rules);
    diagnostics.retain(|_| !grammar.lacks_files);
    if !is_lowered {
        diagnostics.extend(hidden_errors::further_errors(grammar, &diagnostics));
    }
    diagnostics.extend(choice.as_ref().map_or(Vec::new(), |choice| lr::warnings(&choice.cfg, &choice.automaton)));
    let compiled = choice.zip(lexer).map(|(choice, lexer)| Compiled { choice, lexer });
    Compilation { compiled, lowered, is_lowered, diagnostics }
}
