//! Makes the action and the effects of an alternative.

use super::state::Lowering;
use super::types::Misfit;
use crate::rust::{any_token, mentions, unraw};
use crate::{Alternative, Element, Ending, TemplateItem, Term, TermKind};
use grammar_cfg::{
    Action, Body, Build, Collect, Diagnostic, Label, Operand, Parameter, RuleId, Shape, SpanRange, Symbol,
    TemplatePart, Type, TypeId,
};
use proc_macro2::{Group, Ident, TokenTree};

/// An element whose value something takes.
#[derive(Clone, Copy)]
pub(super) struct Taken<'a> {
    pub element: &'a Element,
    pub operand: Operand,
    pub value: TypeId,
}

impl Lowering<'_> {
    /// How `alternative`, which has become `symbols`, makes the value of `rule` from what it has `taken`.
    pub(super) fn build(
        &mut self,
        rule: RuleId,
        alternative: &Alternative,
        passes_text: bool,
        taken: &[Taken],
        symbols: &[Symbol],
    ) -> Build {
        let (span, result) = (alternative.span, self.cfg.rules[rule].value);
        let has_views = self.grammar.options.syntax;
        let given = || taken.iter().map_vec(|it| (given_label(alternative, it.element, has_views), it.value));
        let action = match (&alternative.ending, result) {
            (Ending::Action(block), _) => action(Body::Rust(block.clone()), given(), result, span),
            (Ending::Template(items), _) => {
                let given = given();
                action(template(items, given.iter().map_vec(|(label, _)| label)), given, result, span)
            }
            (_, None) => return Build::Nothing,
            (_, Some(result)) => {
                let (mut values, text) = (taken.to_vec(), self.intern(Type::Text));
                let matched = Element { label: None, term: Term { kind: TermKind::Matched, span } };
                if values.is_empty() && (passes_text || symbols.is_empty() && result == text) {
                    values.push(Taken { element: &matched, operand: Operand::Text(symbols.len()), value: text });
                }
                return self.pass(rule, result, &values, span);
            }
        };
        Build::Action(self.values.actions.push(action), operands(taken))
    }

    /// Reports a label that takes apart what is no such tuple.
    pub(super) fn check_tuple(&mut self, element: &Element) {
        let Some(label @ Label::Tuple(..)) = &element.label else { return };
        let whole = self.type_of(&element.term);
        if let Err(Misfit { span, parts, value, is_sure: true }) = self.bound_types(Some(label), whole) {
            let message = format!("this label is for a tuple of {parts}, but its value is `{}`", self.type_name(value));
            self.report(Diagnostic::error(span, message));
        }
    }

    pub(super) fn effect(&mut self, block: &Group, seen: &[Taken], left: &[Symbol], span: SpanRange) -> Symbol {
        let given = seen.iter().map_vec(|it| (it.element.label.clone(), it.value));
        let action = self.values.actions.push(action(Body::Effect(block.clone()), given, None, span));
        let rule = self.add_helper("@{…}".to_owned(), Shape::Effect, None, span);
        self.add_production(rule, Vec::new(), Build::Effect(action, operands(seen), left.to_vec()), span);
        Symbol::Rule(rule)
    }

    /// How an alternative with no action makes a `result` of what it has `taken`.
    fn pass(&mut self, rule: RuleId, result: TypeId, taken: &[Taken], span: SpanRange) -> Build {
        let (mut values, mut parameters) = (Vec::new(), Vec::new());
        for &Taken { element, value, .. } in taken {
            let tuple = element.label.as_ref().filter(|label| matches!(label, Label::Tuple(..)));
            match self.bound_types(tuple, value) {
                Ok(types) => values.extend(types.into_iter().map(|part| (part, element.term.span))),
                Err(Misfit { is_sure: true, .. }) => return Build::Nothing,
                Err(Misfit { span, value, .. }) => {
                    let message = format!("only an action or a template can take `{}` apart", self.type_name(value));
                    self.report(Diagnostic::error(span, message).help("add one, or write that type as a tuple"));
                    return Build::Nothing;
                }
            }
            parameters.push((tuple.cloned(), value));
        }
        let given = self.tuple(values.iter().map_vec(|value| value.0));
        if given == result && parameters.iter().all(|(tuple, _)| tuple.is_none()) {
            return Build::Pass(operands(taken));
        }
        let is_group = self.cfg.rules[rule].kind.is_none();
        let body = if result == self.intern(Type::Output) {
            Body::Template(
                values.iter().enumerate().map_vec(|(position, value)| TemplatePart::Value(position, value.1)),
            )
        } else {
            if self.surely_differ(given, result) || values.is_empty() && !is_group && !self.may_be_unit(result) {
                let (given, wanted, name) = (self.type_name(given), self.type_name(result), &self.cfg.rules[rule].name);
                self.report(match is_group {
                    true => Diagnostic::error(span, format!("the alternatives of `{name}` differ in type: this one gives `{given}`, the first `{wanted}`"))
                        .help("make the group a rule, and give each alternative an action"),
                    false => Diagnostic::error(span, format!("this alternative gives `{given}`, but `{name}` has the type `{wanted}`"))
                        .help("give it an action: `=> { … }`"),
                });
            }
            Body::Pass
        };
        Build::Action(self.values.actions.push(action(body, parameters, Some(result), span)), operands(taken))
    }

    /// A bare name may be an alias of `()`; a type with arguments is taken not to be.
    fn may_be_unit(&self, value: TypeId) -> bool {
        matches!(&self.values.types[value], Type::Written(tokens, _) if !tokens.to_string().contains('<'))
    }
}

/// Whether the action or template is given the element at `position`.
pub(super) fn ending_takes(alternative: &Alternative, position: usize, has_views: bool) -> bool {
    given_label(alternative, &alternative.elements[position], has_views)
        .is_some_and(|label| !label.bindings().is_empty())
}

/// The label of `element`, with only the names that the action or template of its `alternative` is given.
fn given_label(alternative: &Alternative, element: &Element, has_views: bool) -> Option<Label> {
    let is_given = |label: &Ident| match &alternative.ending {
        Ending::Template(items) => {
            items.iter().any(|item| matches!(item, TemplateItem::Label(name, _) if name == label))
        }
        // A label that only an effect or a view uses must not be reported as unused by the action.
        Ending::Action(block) => {
            let uses = |block: &Group| mentions(block.stream(), &unraw(label));
            let mut later = alternative.elements.iter().skip_while(|other| !std::ptr::eq(*other, element));
            !(has_views || later.any(|other| matches!(&other.term.kind, TermKind::Effect(effect) if uses(effect))))
                || uses(block)
        }
        Ending::Pass | Ending::Named(_) => false,
    };
    Some(element.label.as_ref()?.keeping(&is_given))
}

/// The body of a template that is given `labels`.
pub(super) fn template(items: &[TemplateItem], labels: Vec<&Option<Label>>) -> Body {
    let bindings = labels.into_iter().flatten().flat_map(Label::bindings).collect_vec();
    let part = |item: &TemplateItem| match item {
        TemplateItem::Text(text) => Some(TemplatePart::Text(text.clone())),
        TemplateItem::Label(label, span) => {
            Some(TemplatePart::Value(bindings.iter().position(|it| it.name == *label)?, *span))
        }
    };
    Body::Template(items.iter().filter_map(part).collect_vec())
}

fn operands(taken: &[Taken]) -> Vec<Operand> {
    taken.iter().map_vec(|it| it.operand)
}

fn action(body: Body, given: Vec<(Option<Label>, TypeId)>, result: Option<TypeId>, span: SpanRange) -> Action {
    // A macro such as `bail!` can hide a `return`.
    let may_fail = |token: &TokenTree| match token {
        TokenTree::Punct(punct) => matches!(punct.as_char(), '?' | '!'),
        TokenTree::Ident(word) => word == "return",
        _ => false,
    };
    let is_fallible = matches!(&body, Body::Rust(block) | Body::Effect(block) if any_token(block.stream(), may_fail));
    let parameters = given.into_iter().map_vec(|(label, value)| Parameter { label, value });
    Action { parameters, result, body, is_fallible, span }
}
