//! Tells which terms are the same, so that they can share a rule.

use super::names::Definition;
use super::state::Lowering;
use crate::{Alternative, Settling, Term, TermKind};
use grammar_cfg::Label;
use std::fmt::Write;

impl Lowering<'_> {
    /// Spells out all that matters about `term`, so that terms with one key can share a rule.
    pub(super) fn write_key(&mut self, term: &Term, key: &mut String) {
        let _ = match &term.kind {
            TermKind::Text(text) => write!(key, "{} ", self.token_of_text(text).0),
            TermKind::Name(name, _) => match self.names.get(&name.text) {
                Some(Definition::Token(position)) => write!(key, "{} ", self.tokens.declared[position].0),
                _ => write!(key, "{} ", name.text),
            },
            TermKind::Group(alternatives) => {
                if let Some(inner) = self.lone_term(term, alternatives) {
                    return self.write_key(inner, key);
                }
                alternatives.iter().try_for_each(|alternative| {
                    let has_effect = alternative.elements.iter().any(|e| matches!(e.term.kind, TermKind::Effect(_)));
                    for element in &alternative.elements {
                        match &element.label {
                            Some(label) if has_effect || !matches!(label, Label::Name(_)) => write!(key, "{label}:,")?,
                            label => key.push_str(if label.is_some() { ":," } else { "," }),
                        }
                    }
                    let preference = alternative.preference.map_or(0, |(rank, _)| rank);
                    key.push_str(if alternative.settling.has_no_level { "()" } else { "" });
                    write!(key, "{:?}{preference}|", alternative.prec.as_ref().map(ToString::to_string))
                })
            }
            TermKind::Repeat(repeat) => write!(key, "{:?}{}{} ", repeat.count, repeat.greedy, repeat.trailing),
            TermKind::Effect(block) => write!(key, "@{block}"),
            TermKind::Span | TermKind::Matched | TermKind::Error | TermKind::End => write!(key, "{term} "),
        };
        key.push('(');
        term.children().into_iter().for_each(|child| self.write_key(child, key));
        key.push(')');
    }

    /// What a group holds, if the brackets add nothing to it.
    pub(super) fn lone_term<'t>(&mut self, group: &Term, alternatives: &'t [Alternative]) -> Option<&'t Term> {
        let [Alternative { elements, prec: None, settling: Settling { has_no_level: false, .. }, .. }] = alternatives
        else {
            return None;
        };
        let [only] = &**elements else { return None };
        let is_symbol = !matches!(only.term.kind, TermKind::Span | TermKind::Matched | TermKind::Effect(_));
        (is_symbol && self.type_of(group) == self.type_of(&only.term)).then_some(&only.term)
    }
}
