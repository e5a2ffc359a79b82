//! Finds the mistakes that others hide, so that one build reports all that are independent.
//!
//! Each phase needs the one before it to have passed. So the wrong alternatives are set aside, each rule's for
//! one token that stands nowhere else, and what is left goes through the later phases.

use super::fit::fit;
use grammar_cfg::{Diagnostic, Set};
use grammar_notation::lower::{self, Lowered, Style};
use grammar_notation::{Alternative, Element, Ending, Grammar, Term, TermKind, Text, TokenItem};
use proc_macro2::{Delimiter, Group, TokenStream};

/// The errors of `grammar` beyond those that are `known`.
pub(super) fn further_errors(grammar: &Grammar, known: &[Diagnostic]) -> Vec<Diagnostic> {
    if grammar.lacks_items || grammar.rules.is_empty() {
        // A token, an option or a precedence that could not be read would cause errors that are not there.
        return Vec::new();
    }
    let mut rest = Remainder::new(grammar, known);
    if let Some(lowered) = rest.make_sound() {
        rest.find_conflicts(&lowered);
    }
    rest.errors.split_off(known.len())
}

/// Lowers what has no mistake in `grammar`, without its values. The token `‹rule›` stands for the rest of a rule.
pub fn lower_remainder(grammar: &Grammar) -> Option<Lowered> {
    Remainder::new(grammar, &[]).make_sound()
}

/// What is left of a grammar.
struct Remainder {
    grammar: Grammar,
    errors: Vec<Diagnostic>,
    /// Whether each conflict of what is left is one of the whole grammar too.
    is_faithful: bool,
}

impl Remainder {
    fn new(grammar: &Grammar, known: &[Diagnostic]) -> Self {
        let grammar = Grammar { is_broken: false, broken_names: Vec::new(), ..grammar.clone() };
        Remainder { grammar, errors: known.to_vec(), is_faithful: true }
    }

    /// Sets aside what is wrong, until the rest can be lowered.
    fn make_sound(&mut self) -> Option<Lowered> {
        self.drop_second_definitions();
        self.set_aside(&lower::misnamed_alternatives(&self.grammar));
        self.lower();
        self.drop_values();
        // Rules that never end hide cycles, so it takes up to three tries.
        for _ in 0..3 {
            match self.lower() {
                (lowered, false) => self.set_aside(&lower::unsound_alternatives(&lowered.cfg)),
                (lowered, true) => return Some(lowered),
            }
        }
        None
    }

    /// Keeps the errors that are new, and says whether there were none at all.
    fn lower(&mut self) -> (Lowered, bool) {
        let (lowered, mut errors) = lower::lower(&self.grammar, Style::Engine);
        errors.retain(Diagnostic::is_error);
        let is_clean = errors.is_empty();
        let known: Set<&str> = self.errors.iter().map(|error| &*error.message).collect();
        errors.retain(|error| !known.contains(&&*error.message));
        self.errors.extend(errors);
        (lowered, is_clean)
    }

    fn find_conflicts(&mut self, lowered: &Lowered) {
        if self.is_faithful {
            let lexer = grammar_lexer::build(&lowered.cfg).ok();
            let errors = fit(&self.grammar, lowered, lexer.as_ref()).err().unwrap_or_default();
            // The tokens that were set aside may have a precedence, which the one in their place has not.
            let is_sure = |error: &Diagnostic| self.grammar.precedence.is_empty() || !error.to_string().contains('‹');
            self.errors.extend(errors.into_iter().filter(is_sure));
        }
    }

    /// A rule that is defined again may have been meant to go on, so its first definition is set aside whole.
    fn drop_second_definitions(&mut self) {
        let Grammar { tokens, rules, .. } = &mut self.grammar;
        let (mut names, mut doubled) = (Set::default(), Set::default());
        tokens.retain(|token| token.name.as_ref().is_none_or(|name| names.insert(name.text.clone())));
        rules.retain(|rule| {
            let is_first = names.insert(rule.name.text.clone());
            if !is_first {
                doubled.insert(rule.name.text.clone());
            }
            is_first
        });
        rules.iter_mut().filter(|rule| doubled.contains(&rule.name.text)).for_each(|rule| rule.alternatives.clear());
    }

    /// Takes out `alternatives`, given by the positions of rule and alternative. A rule with none gets one too.
    fn set_aside(&mut self, alternatives: &[(usize, usize)]) {
        let alternatives: Set<_> = alternatives.iter().copied().collect();
        let Grammar { rules, tokens, .. } = &mut self.grammar;
        for (position, rule) in rules.iter_mut().enumerate() {
            let block = Group::new(Delimiter::Brace, TokenStream::new());
            let ending = if rule.has_template() { Ending::Template(Vec::new()) } else { Ending::Action(block) };
            let (count, mut index) = (rule.alternatives.len(), 0..);
            rule.alternatives.retain(|_| index.next().is_some_and(|index| !alternatives.contains(&(position, index))));
            let (value, span) = (format!("‹{}›", rule.name.text), rule.name.span);
            let text = Text { value, is_regex: false, is_bytes: false, ignore_case: false, span };
            let is_set_aside = rule.alternatives.last().is_some_and(|last| last.to_string() == text.to_string());
            if is_set_aside || count > 0 && count == rule.alternatives.len() {
                continue;
            }
            // The instances of a rule would share the token, and so conflict.
            self.is_faithful &= rule.parameters.is_empty();
            if let Some(arm) = tokens.iter().find(|token| token.arm.is_some()) {
                tokens.push(TokenItem { name: None, text: Some(text.clone()), also: Vec::new(), ..arm.clone() });
            }
            let element = Element { label: None, term: Term { kind: TermKind::Text(text), span } };
            rule.alternatives.push(Alternative { elements: vec![element], ending, ..Alternative::empty(span) });
        }
    }

    /// With no types, labels or actions, no mistake in them is left.
    fn drop_values(&mut self) {
        self.grammar.options.syntax = false;
        for rule in &mut self.grammar.rules {
            rule.value_type = None;
            for alternative in &mut rule.alternatives {
                alternative.ending = Ending::Pass;
                alternative.walk_elements(&mut |element| element.label = None);
            }
        }
    }
}
