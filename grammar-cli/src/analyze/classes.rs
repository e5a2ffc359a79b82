//! The verdicts that `#![class]` would give, all at once, so that each automaton is built only once.

use grammar_core::analysis::{Sets, classes};
use grammar_core::cfg::{Cfg, Shape};
use grammar_core::ll::{self, Refusal};
use grammar_core::lower::{self, Style};
use grammar_core::lr::{self, Automaton, Method};
use grammar_core::notation::{Class, Grammar};

/// The classes that are looked at, in the order shown.
const CLASSES: [Class; 11] = [
    Class::Regular,
    Class::SimpleLl,
    Class::Ll(1),
    Class::StrongLl(2),
    Class::Ll(2),
    Class::Lr0,
    Class::Slr,
    Class::Lalr,
    Class::Lr1,
    Class::OperatorPrecedence,
    Class::SimplePrecedence,
];

/// An automaton that was within its budget.
pub(super) struct Built {
    pub automaton: Automaton,
    /// Whether what was settled would make a parser reduce for ever.
    loops: bool,
}

impl Built {
    pub fn new(cfg: &Cfg, method: Method) -> Option<Built> {
        let automaton = lr::construct(cfg, &Sets::new(cfg), method).ok()?;
        Some(Built { loops: lr::check_loops(cfg, &automaton).is_err(), automaton })
    }

    fn is_deterministic(&self) -> bool {
        !self.loops && self.automaton.conflicts.is_empty()
    }
}

/// `cfg` has left-recursive repetitions, and the automata are its own.
pub(super) fn verdicts(
    grammar: &Grammar,
    cfg: &Cfg,
    lalr: Option<&Built>,
    minimal: Option<&Built>,
) -> Vec<(Class, Option<bool>)> {
    let repeats = cfg.rules.iter().any(|rule| rule.shape == Shape::List);
    let own_cfg = repeats.then(|| lower::lower(grammar, Style::RightRecursive).0.cfg);
    let own_automaton = own_cfg.as_ref().map(|cfg| Built::new(cfg, Method::Minimal));
    let (ll_cfg, ll_automaton) =
        (own_cfg.as_ref().unwrap_or(cfg), own_automaton.as_ref().map_or(minimal, Option::as_ref));
    let is_ll = |k, strong| match ll_automaton? {
        Built { loops: true, .. } => Some(false),
        Built { automaton, .. } => match ll::check(ll_cfg, automaton, k, strong) {
            Err(Refusal::Budget(_)) => None,
            result => Some(result.is_ok()),
        },
    };
    let is_lr = |method| Built::new(cfg, method).map(|built| built.is_deterministic());
    let verdict = |class| match class {
        Class::Regular => Some(classes::regular(cfg).is_ok()),
        Class::SimpleLl => Some(classes::simple_ll1(ll_cfg).is_ok()),
        Class::Ll(k) => is_ll(k, false),
        Class::StrongLl(k) => is_ll(k, true),
        Class::Lr0 => is_lr(Method::Lr0),
        Class::Slr => is_lr(Method::Slr),
        Class::Lalr => lalr.map(Built::is_deterministic),
        Class::Lr1 => minimal.map(Built::is_deterministic),
        Class::OperatorPrecedence => Some(classes::operator_precedence(cfg).is_ok()),
        Class::SimplePrecedence => Some(classes::simple_precedence(cfg).is_ok()),
    };
    CLASSES.map(|class| (class, verdict(class))).into()
}
