//! The verdicts that `#![class]` would give, all at once, so that each automaton is built only once.

use grammar_core::cfg::analysis::{Sets, classes};
use grammar_core::cfg::{Cfg, Shape};
use grammar_core::ll::{self, Refusal};
use grammar_core::lower::{self, Style};
use grammar_core::lr::{self, Automaton, Family, Method};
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

/// The automata of one grammar, or none if even its LR(0) states are too many.
pub(super) struct Automata<'g> {
    cfg: &'g Cfg,
    family: Option<Family<'g>>,
}

impl<'g> Automata<'g> {
    pub fn new(cfg: &'g Cfg, sets: &'g Sets) -> Self {
        Self { cfg, family: Family::new(cfg, sets).ok() }
    }

    pub fn build(&self, method: Method) -> Option<Built> {
        let automaton = self.family.as_ref()?.member(method).ok()?;
        Some(Built { loops: lr::check_loops(self.cfg, &automaton).is_err(), automaton })
    }
}

impl Built {
    fn is_deterministic(&self) -> bool {
        !self.loops && self.automaton.conflicts.is_empty()
    }
}

/// The automata are those of the lowering with left-recursive repetitions.
pub(super) fn verdicts(
    grammar: &Grammar,
    automata: &Automata,
    lalr: Option<&Built>,
    minimal: Option<&Built>,
) -> Vec<(Class, Option<bool>)> {
    let cfg = automata.cfg;
    let repeats = cfg.rules.iter().any(|rule| rule.shape == Shape::List);
    let own_cfg = repeats.then(|| lower::lower(grammar, Style::RightRecursive).0.cfg);
    let own_automaton = own_cfg.as_ref().map(|cfg| Automata::new(cfg, &Sets::new(cfg)).build(Method::Minimal));
    let (ll_cfg, ll_automaton) =
        (own_cfg.as_ref().unwrap_or(cfg), own_automaton.as_ref().map_or(minimal, Option::as_ref));
    let is_ll = |k, strong| match ll_automaton? {
        Built { loops: true, .. } => Some(false),
        Built { automaton, .. } => match ll::check(ll_cfg, automaton, k, strong) {
            Err(Refusal::Budget(_)) => None,
            result => Some(result.is_ok()),
        },
    };
    let is_lr = |method| automata.build(method).map(|built| built.is_deterministic());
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
