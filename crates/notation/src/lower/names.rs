//! Checks every name and label, so that the later passes meet none that is undefined.

use crate::read::{action_without_arrow, built_in_elsewhere};
use crate::rust::unraw;
use crate::spelling::did_you_mean;
use crate::{Alternative, Count, Ending, Grammar, Name, Piece, Rule, TemplateItem, Term, TermKind};
use grammar_cfg::{Binding, Collect, Diagnostic, Label, Map, SpanRange};
use proc_macro2::{Ident, Span};

/// What a name stands for: a position among the grammar's rules or tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Definition {
    Rule(usize),
    Token(usize),
}

pub(super) struct Names<'g> {
    grammar: &'g Grammar,
    definitions: Map<&'g str, (Definition, SpanRange)>,
}

impl<'g> Names<'g> {
    pub fn check(grammar: &'g Grammar, errors: &mut Vec<Diagnostic>) -> Self {
        let mut names = Self { grammar, definitions: Map::default() };
        let tokens = grammar.tokens.iter().enumerate();
        let tokens = tokens.filter_map(|(position, token)| Some((token.name.as_ref()?, Definition::Token(position))));
        let rules = grammar.rules.iter().enumerate().map(|(position, rule)| (&rule.name, Definition::Rule(position)));
        for (name, definition) in tokens.chain(rules) {
            let (first, span) = *names.definitions.or_insert(&name.text, (definition, name.span));
            if first != definition {
                let error = defined_twice(name, span);
                errors.push(match first {
                    Definition::Rule(_) => error.help(format!(
                        "a rule lists its alternatives between `|`, and `{} |= …;` adds more from elsewhere",
                        name.text
                    )),
                    Definition::Token(_) => error,
                });
            }
        }
        let mut pieces = Map::default();
        for Piece { name, .. } in &grammar.pieces {
            let token = names.definitions.get(&*name.text).filter(|it| matches!(it.0, Definition::Token(_)));
            let first = pieces.insert(&*name.text, name.span).or(token.map(|it| it.1));
            errors.extend(first.map(|first| defined_twice(name, first)));
        }
        if grammar.rules.is_empty() && !grammar.is_broken {
            let span = grammar.module.as_ref().map_or(Span::call_site(), |module| module.name.span());
            errors.push(
                Diagnostic::error(span, "the grammar has no rule").help("add one, such as `pub start = \"a\"*;`"),
            );
        }
        for (position, context) in grammar.contexts.iter().enumerate() {
            if grammar.contexts[..position].iter().any(|earlier| earlier.name == context.name) {
                let message = format!("the context `{}` is declared twice", context.name);
                errors.push(Diagnostic::error(context.span, message));
            }
        }
        let has_entry = !grammar.entries().is_empty();
        for (position, rule) in grammar.rules.iter().enumerate() {
            if !rule.parameters.is_empty() && (rule.is_pub || position == 0 && !has_entry) {
                let error = Diagnostic::error(rule.name.span, "an entry rule cannot have parameters");
                errors.push(error.help(format!("add a `pub` rule that gives `{}` its arguments", rule.name.text)));
            }
            for (position, parameter) in rule.parameters.iter().enumerate() {
                let earlier = rule.parameters[..position].iter().find(|earlier| earlier.text == parameter.text);
                errors.extend(earlier.map(|earlier| defined_twice(parameter, earlier.span)));
            }
            rule.alternatives.iter().for_each(|alternative| names.sequence(rule, alternative, errors));
        }
        names
    }

    pub fn get(&self, name: &str) -> Option<Definition> {
        self.definitions.get(name).map(|&(definition, _)| definition)
    }

    fn sequence(&self, rule: &Rule, alternative: &Alternative, errors: &mut Vec<Diagnostic>) {
        let mut labels: Vec<&Ident> = Vec::new();
        for element in &alternative.elements {
            let count = errors.len();
            match &element.term.kind {
                TermKind::Span | TermKind::Matched | TermKind::Effect(_) => {}
                _ => self.term(rule, &element.term, &labels, errors),
            }
            let is_last = alternative.elements.last().is_some_and(|last| std::ptr::eq(last, element));
            let lacks_value = is_last && rule.value_type.is_some() && alternative.passes();
            if self.looks_like_action(&element.term, &labels, lacks_value && errors.len() > count) {
                errors.truncate(count);
                errors.push(action_without_arrow(element.term.span));
            }
            for Binding { name: label, span, .. } in element.label.iter().flat_map(Label::bindings) {
                let (problem, help) = if matches!(element.term.kind, TermKind::Effect(_)) {
                    ("has no value to bind: an effect gives none", "remove the label")
                } else if labels.contains(&label) {
                    ("is used twice in this alternative", "rename one of the two")
                } else if self.grammar.contexts.iter().any(|context| context.name == *label) {
                    ("has the name of a context", "rename it, or it would hide the context from the action")
                } else {
                    labels.push(label);
                    continue;
                };
                errors.push(Diagnostic::error(*span, format!("the label `{label}` {problem}")).help(help));
            }
        }
        let Ending::Template(items) = &alternative.ending else { return };
        for item in items {
            if let TemplateItem::Label(label, span) = item
                && !labels.contains(&label)
            {
                let known = labels.iter().copied().map_vec(unraw);
                let error = Diagnostic::error(*span, format!("this alternative has no label `{label}`"));
                let error = did_you_mean(error, &unraw(label), known.iter().map(|label| &**label));
                errors.push(match error.helps.is_empty() {
                    true => error.help(format!("a template names labels, as in `{label}:symbol`, and strings")),
                    false => error,
                });
            }
        }
    }

    /// Braces that are empty or use a label were meant as Rust.
    fn looks_like_action(&self, term: &Term, labels: &[&Ident], is_suspect: bool) -> bool {
        let TermKind::Repeat(repeat) = &term.kind else { return false };
        let (mut uses_label, mut has_symbol, mut has_known_symbol) = (false, false, false);
        term.walk(&mut |inner| match &inner.kind {
            TermKind::Name(name, _) if self.get(&name.text).is_none() => {
                uses_label |= labels.iter().any(|label| unraw(label) == name.text);
                has_symbol = true;
            }
            TermKind::Group(_) | TermKind::Repeat(_) => {}
            _ => (has_symbol, has_known_symbol) = (true, true),
        });
        repeat.is_bracketed
            && repeat.count == Count::ZeroOrMore
            && (uses_label || !has_symbol || is_suspect && !has_known_symbol)
    }

    fn term(&self, rule: &Rule, term: &Term, labels: &[&Ident], errors: &mut Vec<Diagnostic>) {
        match &term.kind {
            TermKind::Group(alternatives) => {
                return alternatives.iter().for_each(|alternative| self.sequence(rule, alternative, errors));
            }
            TermKind::Name(name, arguments) => errors.extend(self.reference(rule, name, arguments.len(), labels)),
            TermKind::Span | TermKind::Matched | TermKind::Effect(_) => {
                let message = format!("`{term}` matches no text, so it cannot be repeated, optional or an argument");
                errors.push(Diagnostic::error(term.span, message));
            }
            _ => {}
        }
        term.children().into_iter().for_each(|child| self.term(rule, child, labels, errors));
    }

    fn reference(&self, rule: &Rule, name: &Name, given: usize, labels: &[&Ident]) -> Option<Diagnostic> {
        let text = &name.text;
        let wanted = match self.get(text) {
            _ if rule.parameters.iter().any(|parameter| parameter.text == *text) => 0,
            Some(Definition::Rule(position)) => self.grammar.rules[position].parameters.len(),
            Some(Definition::Token(position)) if self.grammar.tokens[position].is_skipped => {
                let error = Diagnostic::error(name.span, format!("`{text}` is skipped, so no rule can match it"));
                return Some(error.help("declare it with `token` instead of `skip`"));
            }
            Some(Definition::Token(_)) => 0,
            None if self.grammar.broken_names.iter().any(|broken| broken.text == *text) => return None,
            None => return Some(self.undefined(rule, name, labels)),
        };
        let plural = if wanted == 1 { "" } else { "s" };
        let message = format!("`{text}` takes {wanted} argument{plural} in `< >`, but is given {given}");
        (wanted != given).then(|| Diagnostic::error(name.span, message))
    }

    fn undefined(&self, rule: &Rule, name: &Name, labels: &[&Ident]) -> Diagnostic {
        let text = &name.text;
        let error = Diagnostic::error(name.span, format!("there is no rule or token `{text}`"));
        if labels.iter().any(|label| unraw(label) == *text) {
            return error.help(format!("`{text}` is a label, which only actions, effects and templates can use"));
        }
        if self.grammar.pieces.iter().any(|piece| piece.name.text == *text) {
            let help =
                format!("`{text}` is a `pattern`: declare it with `token`, or use it in one, as `r\"(?&{text})\"`");
            return error.help(help);
        }
        if let Some(help) = built_in_elsewhere(text) {
            return error.help(help);
        }
        let tokens = self.grammar.tokens.iter().filter_map(|token| token.name.as_ref());
        let known = self.grammar.rules.iter().map(|rule| &rule.name).chain(tokens).chain(&rule.parameters);
        let error = did_you_mean(error, text, known.map(|name| &*name.text));
        match error.helps.is_empty() {
            true if text.chars().any(char::is_lowercase) => {
                error.help(format!("define it with `{text} = …;`, or for the word itself write `\"{text}\"`"))
            }
            true => error.help(format!("declare it with `token {text} = r\"…\";`")),
            false => error,
        }
    }
}

/// The positions of the rules and alternatives that have a wrong name or label, or use what could not be read.
pub fn misnamed_alternatives(grammar: &Grammar) -> Vec<(usize, usize)> {
    let names = Names::check(grammar, &mut Vec::new());
    let mut found = Vec::new();
    for (position, rule) in grammar.rules.iter().enumerate() {
        for (index, alternative) in rule.alternatives.iter().enumerate() {
            let mut errors = Vec::new();
            names.sequence(rule, alternative, &mut errors);
            found.extend((!errors.is_empty()).then_some((position, index)));
        }
    }
    found
}

pub(super) fn defined_twice(name: &Name, first: SpanRange) -> Diagnostic {
    Diagnostic::error(name.span, format!("`{}` is defined twice", name.text)).label(first, "first defined here")
}
