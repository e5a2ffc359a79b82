//! Finds an engine for a grammar, or says why it has none.

use crate::explain::{self, Demand};
use grammar_cfg::Diagnostic;
use grammar_engine::{Choice, check_class, choose};
use grammar_lexer::Lexer;
use grammar_notation::Grammar;
use grammar_notation::lower::Lowered;

/// Holds a grammar that has been lowered to its classes, and then to its engine.
pub(super) fn fit(grammar: &Grammar, lowered: &Lowered, lexer: Option<&Lexer>) -> Result<Choice, Vec<Diagnostic>> {
    let mut errors = Vec::new();
    for &(class, _) in &grammar.options.classes {
        if let Err(failure) = check_class(grammar, class) {
            errors.extend(explain::failure(failure, grammar, lexer, Demand::Class(class)));
        }
    }
    // A class's conflicts are nearly always the engine's too, and once is enough.
    if !errors.is_empty() {
        return Err(errors);
    }
    let demand = Demand::of_engine(grammar);
    choose(grammar, lowered).map_err(|failure| explain::failure(failure, grammar, lexer, demand))
}
