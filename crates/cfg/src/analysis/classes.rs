//! The classes that need no automaton and no lookahead. Each check names the alternatives that break it.
//!
//! A grammar is in an LR class if its automaton has no conflict.

pub use super::reasons::{MAX_REASONS, Verdict, verdict};

use super::Relations;
use super::reasons::Reasons;
use crate::{Cfg, Map, Symbol};

/// Whether the grammar is right-linear throughout, or left-linear throughout.
pub fn regular(cfg: &Cfg) -> Verdict {
    let class = Reasons { cfg, class: "regular" };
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
    let class = Reasons { cfg, class: "simple_ll(1)" };
    let mut starts = Map::default();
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
