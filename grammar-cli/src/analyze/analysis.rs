//! The automata of a grammar, and the verdicts that `#![class]` would give, for which each is built only once.

use grammar_core::cfg::analysis::{Sets, classes};
use grammar_core::cfg::{Cfg, RuleId, Shape};
use grammar_core::ll::{self, Refusal};
use grammar_core::lower::{self, Style};
use grammar_core::lr::{self, Automaton, Family, Method};
use grammar_core::notation::{Class, Grammar};

/// The lengths of the strings in FIRST and FOLLOW.
pub const LOOKAHEADS: [usize; 2] = [1, 2];

/// The facts about one grammar. What would take too long is `None`.
pub struct Analysis<'g> {
    pub(super) cfg: &'g Cfg,
    /// Each class in the order shown, and whether the grammar is in it.
    pub classes: Vec<(Class, Option<bool>)>,
    /// Its states are those of LR(0).
    pub(super) lalr: Option<Automaton>,
    pub(super) minimal: Option<Automaton>,
    pub(super) canonical: Option<Automaton>,
}

impl<'g> Analysis<'g> {
    /// Analyses `grammar`, of which `cfg` is the lowering with left-recursive repetitions. The canonical automaton
    /// is slow to build, and no class needs it.
    pub fn new(grammar: &Grammar, cfg: &'g Cfg, wants_canonical: bool) -> Self {
        let sets = Sets::new(cfg);
        let family = Family::new(cfg, &sets).ok();
        let build = |method| family.as_ref()?.member(method).ok();
        let (lalr, minimal) = (build(Method::Lalr), build(Method::Minimal));
        let is_lr =
            |it: &Option<Automaton>| it.as_ref().map(|it| it.conflicts.is_empty() && lr::check_loops(cfg, it).is_ok());

        // The top-down classes read a repetition as right recursion.
        let repeats = cfg.rules.iter().any(|rule| rule.shape == Shape::List);
        let ll_cfg = if repeats { &lower::lower(grammar, Style::RightRecursive).0.cfg } else { cfg };
        let ll_automaton =
            if repeats { &lr::construct(ll_cfg, &Sets::new(ll_cfg), Method::Minimal).ok() } else { &minimal };
        let ll_loops = ll_automaton.as_ref().is_some_and(|automaton| lr::check_loops(ll_cfg, automaton).is_err());
        let is_ll = |k, strong| match ll_automaton.as_ref()? {
            _ if ll_loops => Some(false),
            automaton => match ll::check(ll_cfg, automaton, k, strong) {
                Err(Refusal::Budget(_)) => None,
                result => Some(result.is_ok()),
            },
        };
        let classes = vec![
            (Class::Regular, Some(classes::regular(cfg).is_ok())),
            (Class::SimpleLl, Some(classes::simple_ll1(ll_cfg).is_ok())),
            (Class::Ll(1), is_ll(1, false)),
            (Class::StrongLl(2), is_ll(2, true)),
            (Class::Ll(2), is_ll(2, false)),
            (Class::Lr0, is_lr(&build(Method::Lr0))),
            (Class::Slr, is_lr(&build(Method::Slr))),
            (Class::Lalr, is_lr(&lalr)),
            (Class::Lr1, is_lr(&minimal)),
            (Class::OperatorPrecedence, Some(classes::operator_precedence(cfg).is_ok())),
            (Class::SimplePrecedence, Some(classes::simple_precedence(cfg).is_ok())),
        ];
        let canonical = wants_canonical.then_some(Method::Canonical).and_then(build);
        Analysis { cfg, classes, lalr, minimal, canonical }
    }

    /// The written rules that some entry reaches, with their names.
    pub(super) fn rules(&self) -> impl Iterator<Item = (RuleId, &'g str)> + use<'g> {
        let reachable = self.cfg.reachable();
        let written = self.cfg.rules.entries().filter(move |&(id, rule)| rule.kind.is_some() && reachable[id]);
        written.map(|(id, rule)| (id, rule.name.as_str()))
    }
}
