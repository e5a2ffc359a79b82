//! Holds the grammar as written to a class: nothing is rewritten or multiplied out.

use super::engine::{Failure, lowered};
use crate::analysis::classes;
use crate::ll;
use crate::lower::Style;
use crate::lr::{self, Method};
use crate::notation::{Class, Grammar};

/// Whether `grammar` is in `class`. Conflicts that precedence or `#[greedy]` settle do not count.
///
/// # Errors
/// If it is not, or a budget runs out.
pub fn check_class(grammar: &Grammar, class: Class) -> Result<(), Failure> {
    let is_top_down = matches!(class, Class::Ll(_) | Class::StrongLl(_) | Class::SimpleLl);
    let cfg = lowered(grammar, if is_top_down { Style::RightRecursive } else { Style::LeftRecursive })?.cfg;
    let method = match class {
        Class::Regular => return classes::regular(&cfg).map_err(Failure::Errors),
        Class::SimpleLl => return classes::simple_ll1(&cfg).map_err(Failure::Errors),
        Class::OperatorPrecedence => return classes::operator_precedence(&cfg).map_err(Failure::Errors),
        Class::SimplePrecedence => return classes::simple_precedence(&cfg).map_err(Failure::Errors),
        Class::Lr0 => Method::Lr0,
        Class::Slr => Method::Slr,
        Class::Lalr => Method::Lalr,
        Class::Lr1 | Class::Ll(_) | Class::StrongLl(_) => Method::Minimal,
    };
    let automaton = lr::build(&cfg, method)?;
    match class {
        Class::Ll(k) | Class::StrongLl(k) => {
            match ll::check(&cfg, &automaton, k, matches!(class, Class::StrongLl(_))) {
                Ok(_) => Ok(()),
                Err(refusal) => Err(Failure::Ll(Box::new((cfg, automaton, refusal)))),
            }
        }
        _ if automaton.conflicts.is_empty() => Ok(()),
        _ => Err(Failure::Lr(Box::new((cfg, automaton)))),
    }
}
