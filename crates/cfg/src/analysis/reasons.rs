//! Says why a grammar is not in a class.

use crate::{Cfg, Collect, Diagnostic, ProductionId};

/// That a grammar is in a class, or why it is not.
pub type Verdict = Result<(), Vec<Diagnostic>>;

/// The most reasons given for one class. A grammar that is far from it has thousands.
pub const MAX_REASONS: usize = 10;

/// The first few of `reasons`, if there are any.
pub fn verdict(reasons: impl Iterator<Item = Diagnostic>) -> Verdict {
    let reasons = reasons.take(MAX_REASONS).collect_vec();
    if reasons.is_empty() { Ok(()) } else { Err(reasons) }
}

/// Writes the reasons why a grammar is not in a class.
#[derive(Clone, Copy)]
pub(super) struct Reasons<'a> {
    pub cfg: &'a Cfg,
    pub class: &'static str,
}

impl Reasons<'_> {
    pub fn at(self, production: ProductionId, reason: &str) -> Diagnostic {
        let message = format!("the grammar is not in the class `{}`: {reason}", self.class);
        Diagnostic::error(self.cfg.productions[production].origin.span, message)
    }

    pub fn one(self, production: ProductionId, reason: &str) -> Diagnostic {
        self.at(production, &format!("{} {reason}", self.quote(production)))
    }

    pub fn two(self, first: ProductionId, second: ProductionId, reason: &str) -> Diagnostic {
        self.at(second, &format!("{} and {} {reason}", self.quote(first), self.quote(second)))
            .label(self.cfg.productions[first].origin.span, "the other alternative")
    }

    /// An alternative with its rule, or the EBNF that a helper's production is part of.
    pub fn quote(self, production: ProductionId) -> String {
        let production = &self.cfg.productions[production];
        let rule = &self.cfg.rules[production.rule];
        let symbols = production.symbols.iter().map_vec(|&symbol| self.cfg.name(symbol));
        match rule.kind {
            None => format!("`{}`", rule.name),
            Some(_) if symbols.is_empty() => format!("`{} = ()`", rule.name),
            Some(_) => format!("`{} = {}`", rule.name, symbols.join(" ")),
        }
    }
}
