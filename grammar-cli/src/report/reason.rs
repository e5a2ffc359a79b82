//! Why a grammar is outside a class.

use crate::methods::explain;
use grammar_core::cfg::Diagnostic;
use grammar_core::explain::Demand;
use grammar_core::ll::Refusal;
use grammar_core::notation::{Class, Grammar};
use grammar_core::{Failure, check_class};

/// An error that `#![class]` would give, without its advice. There is none if the grammar is in the class.
pub fn why_outside(grammar: &Grammar, class: Class) -> Option<Diagnostic> {
    let mut failure = check_class(grammar, class).err()?;
    // One reason is enough, and each costs a search for examples.
    match &mut failure {
        Failure::Lr(refused) => refused.1.conflicts.truncate(1),
        Failure::Ll(refused) => {
            if let Refusal::Conflicts(conflicts) = &mut refused.2 {
                conflicts.truncate(1);
            }
        }
        Failure::Errors(_) => {}
    }
    let error = explain(grammar, failure, Demand::Class(class)).into_iter().next()?;
    Some(Diagnostic { helps: Vec::new(), ..error })
}
