//! Holds the grammar as written to a class: nothing is rewritten or inlined.

use crate::Failure;
use grammar_automata::ll;
use grammar_automata::lr::{self, Automaton, Method};
use grammar_cfg::Cfg;
use grammar_cfg::analysis::classes;
use grammar_notation::lower::{self, Style};
use grammar_notation::{Class, Grammar};

/// Fails if `grammar` is not in `class`, or a budget runs out. Conflicts that precedence or `#[greedy]` resolve do not
/// count.
pub fn check_class(grammar: &Grammar, class: Class) -> Result<(), Failure> {
    let check = match class {
        Class::Regular => classes::regular,
        Class::SimpleLl => classes::simple_ll1,
        Class::OperatorPrecedence => classes::operator_precedence,
        Class::SimplePrecedence => classes::simple_precedence,
        _ => return check_conflicts(grammar, class).map(drop),
    };
    check(&as_written(grammar, class)?).map_err(Failure::Errors)
}

fn as_written(grammar: &Grammar, class: Class) -> Result<Cfg, Failure> {
    let is_top_down = matches!(class, Class::Ll(_) | Class::StrongLl(_) | Class::SimpleLl);
    let style = if is_top_down { Style::RightRecursive } else { Style::LeftRecursive };
    Ok(lower::checked(grammar, style).map_err(Failure::Errors)?.cfg)
}

/// Checks an LL or LR class, and gives what it was checked on.
pub fn check_conflicts(grammar: &Grammar, class: Class) -> Result<(Cfg, Automaton), Failure> {
    let cfg = as_written(grammar, class)?;
    let method = match class {
        Class::Lr0 => Method::Lr0,
        Class::Slr => Method::Slr,
        Class::Lalr => Method::Lalr,
        _ => Method::Minimal,
    };
    let automaton = lr::build(&cfg, method)?;
    match class {
        Class::Ll(k) | Class::StrongLl(k) => {
            match ll::check(&cfg, &automaton, k, matches!(class, Class::StrongLl(_))) {
                Ok(_) => Ok((cfg, automaton)),
                Err(refusal) => Err(Failure::Ll(Box::new((cfg, automaton, refusal)))),
            }
        }
        _ if automaton.conflicts.is_empty() => Ok((cfg, automaton)),
        _ => Err(Failure::Lr(Box::new((cfg, automaton)))),
    }
}
