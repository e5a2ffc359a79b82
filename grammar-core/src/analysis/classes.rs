//! The classes that need no automaton and no lookahead. Each check names the alternatives that break it.
//!
//! A grammar is in an LR class if [`lr::build`](crate::lr::build) leaves it no conflict.

use super::Relations;
use crate::cfg::{Cfg, ProductionId, Symbol};
use crate::diagnostic::Diagnostic;

/// That a grammar is in a class, or why it is not.
pub type Verdict = Result<(), Vec<Diagnostic>>;

/// The most reasons given for one class. A grammar that is far from it has thousands.
pub const MAX_REASONS: usize = 10;

/// Whether the grammar is right-linear throughout, or left-linear throughout.
pub fn regular(cfg: &Cfg) -> Verdict {
    let class = Refusals { cfg, class: "regular" };
    let (mut at_left, mut at_right, mut reasons) = (None, None, Vec::new());
    for id in cfg.live_productions() {
        let production = &cfg.productions[id];
        match (production.rules().count(), &production.symbols[..]) {
            (0, _) | (1, [_]) => {}
            (1, [Symbol::Rule(_), ..]) => at_left = at_left.or(Some(id)),
            (1, [.., Symbol::Rule(_)]) => at_right = at_right.or(Some(id)),
            (1, _) => reasons.push(class.one(id, "has tokens on both sides of a rule")),
            _ => reasons.push(class.one(id, "uses more than one rule")),
        }
    }
    if let (Some(left), Some(right)) = (at_left, at_right) {
        reasons.push(class.two(left, right, "have their rules at opposite ends"));
    }
    let note = "An alternative may use one rule, always at its start or always at its end.";
    verdict(reasons.into_iter().map(|reason| reason.note(note)))
}

/// Whether the alternatives of each rule all start with a token, each with a different one.
pub fn simple_ll1(cfg: &Cfg) -> Verdict {
    let class = Refusals { cfg, class: "simple_ll(1)" };
    let mut starts = std::collections::HashMap::new();
    verdict(cfg.live_productions().into_iter().filter_map(|id| match cfg.productions[id].symbols.first() {
        None => Some(class.one(id, "can be empty")),
        Some(Symbol::Rule(_)) => Some(class.one(id, "does not start with a token")),
        Some(&token) => {
            let other = starts.insert((cfg.productions[id].rule, token), id)?;
            Some(class.two(other, id, &format!("both start with {}", cfg.name(token))))
        }
    }))
}

/// Whether it is an operator-precedence grammar. [`Relations::operator`] gives the relations too.
pub fn operator_precedence(cfg: &Cfg) -> Verdict {
    Relations::operator(cfg).map(drop)
}

/// Whether it is a simple-precedence grammar. [`Relations::simple`] gives the relations too.
pub fn simple_precedence(cfg: &Cfg) -> Verdict {
    Relations::simple(cfg).map(drop)
}

pub(super) fn verdict(reasons: impl Iterator<Item = Diagnostic>) -> Verdict {
    let reasons: Vec<_> = reasons.take(MAX_REASONS).collect();
    if reasons.is_empty() { Ok(()) } else { Err(reasons) }
}

/// Words the reasons why a grammar is not in a class.
#[derive(Clone, Copy)]
pub(super) struct Refusals<'a> {
    pub cfg: &'a Cfg,
    pub class: &'static str,
}

impl Refusals<'_> {
    pub fn at(self, production: ProductionId, reason: &str) -> Diagnostic {
        let message = format!("the grammar is not in the class `{}`: {reason}", self.class);
        Diagnostic::error(self.cfg.productions[production].origin.place, message)
    }

    pub fn one(self, production: ProductionId, fault: &str) -> Diagnostic {
        self.at(production, &format!("{} {fault}", self.quote(production)))
    }

    pub fn two(self, first: ProductionId, second: ProductionId, fault: &str) -> Diagnostic {
        self.at(second, &format!("{} and {} {fault}", self.quote(first), self.quote(second)))
            .label(self.cfg.productions[first].origin.place, "the other alternative")
    }

    /// An alternative with its rule, or the EBNF that a helper's production is part of.
    pub fn quote(self, production: ProductionId) -> String {
        let production = &self.cfg.productions[production];
        let rule = &self.cfg.rules[production.rule];
        let symbols: Vec<&str> = production.symbols.iter().map(|&symbol| self.cfg.name(symbol)).collect();
        match rule.kind {
            None => format!("`{}`", rule.name),
            Some(_) if symbols.is_empty() => format!("`{} = ()`", rule.name),
            Some(_) => format!("`{} = {}`", rule.name, symbols.join(" ")),
        }
    }
}
