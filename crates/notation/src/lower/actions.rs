//! Makes the action and the effects of an alternative.

use super::state::Lowering;
use crate::rust::{any_token, mentions, unraw};
use crate::{Alternative, Element, Ending, TemplateItem, TermKind};
use grammar_cfg::{
    Action, Body, Build, Collect, Diagnostic, Operand, Parameter, RuleId, Shape, SpanRange, Symbol, TemplatePart, Type,
    TypeId,
};
use proc_macro2::{Group, TokenTree};

/// A value that an alternative passes on, its type, and where it is written.
type Passing = (Operand, TypeId, SpanRange);

/// An element whose value something takes.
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
        match (&alternative.ending, result) {
            (Ending::Action(block), _) => {
                let action = action(Body::Rust(block.clone()), taken, result, span);
                Build::Action(self.values.actions.push(action), operands(taken))
            }
            (Ending::Template(items), _) => {
                let part = |item: &TemplateItem| match item {
                    TemplateItem::Text(text) => Some(TemplatePart::Text(text.clone())),
                    TemplateItem::Label(label) => {
                        (taken.iter().position(|it| it.element.label.as_ref() == Some(label)))
                            .map(|position| TemplatePart::Parameter(position, label.span().into()))
                    }
                };
                let action = action(Body::Template(items.iter().filter_map(part).collect_vec()), taken, result, span);
                Build::Action(self.values.actions.push(action), operands(taken))
            }
            (Ending::Pass, None) => Build::Nothing,
            (Ending::Pass, Some(result)) => {
                let mut values = taken.iter().map_vec(|it| (it.operand, it.value, it.element.term.span));
                let text = self.intern(Type::Text);
                if values.is_empty() && (passes_text || symbols.is_empty() && result == text) {
                    values.push((Operand::Text(symbols.len()), text, span));
                }
                self.pass(rule, result, &values, span)
            }
        }
    }

    pub(super) fn effect(&mut self, block: &Group, seen: &[Taken], left: &[Symbol], span: SpanRange) -> Symbol {
        let action = self.values.actions.push(action(Body::Effect(block.clone()), seen, None, span));
        let rule = self.add_helper("@{…}".to_owned(), Shape::Effect, None, span);
        self.add_production(rule, Vec::new(), Build::Effect(action, operands(seen), left.to_vec()), span);
        Symbol::Rule(rule)
    }

    /// How an alternative with no action makes a `result` of `values`.
    fn pass(&mut self, rule: RuleId, result: TypeId, values: &[Passing], span: SpanRange) -> Build {
        let operands = values.iter().map_vec(|value| value.0);
        let given = self.tuple(values.iter().map_vec(|value| value.1));
        if given == result {
            return Build::Pass(operands);
        }
        let is_group = self.cfg.rules[rule].kind.is_none();
        let body = if result == self.intern(Type::Output) {
            let part = |(position, value): (usize, &Passing)| TemplatePart::Parameter(position, value.2);
            Body::Template(values.iter().enumerate().map_vec(part))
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
        let parameters = values.iter().map_vec(|value| Parameter { label: None, mutability: None, value: value.1 });
        let action = Action { parameters, result: Some(result), body, is_fallible: false, span };
        Build::Action(self.values.actions.push(action), operands)
    }

    /// A bare name may be an alias of `()`; a type with arguments is taken not to be.
    fn may_be_unit(&self, value: TypeId) -> bool {
        matches!(&self.values.types[value], Type::Written(tokens, _) if !tokens.to_string().contains('<'))
    }
}

/// Whether the action or template is given the element at `position`.
pub(super) fn ending_takes(alternative: &Alternative, position: usize) -> bool {
    let Some(label) = &alternative.elements[position].label else { return false };
    match &alternative.ending {
        Ending::Template(items) => items.iter().any(|item| matches!(item, TemplateItem::Label(name) if name == label)),
        // A label that only an effect uses must not be reported as unused by the action.
        Ending::Action(block) => {
            let uses = |block: &Group| mentions(block.stream(), &unraw(label));
            let is_for_effect =
                |element: &Element| matches!(&element.term.kind, TermKind::Effect(effect) if uses(effect));
            label != "_" && (!alternative.elements[position..].iter().any(is_for_effect) || uses(block))
        }
        Ending::Pass => false,
    }
}

fn operands(taken: &[Taken]) -> Vec<Operand> {
    taken.iter().map_vec(|it| it.operand)
}

fn action(body: Body, taken: &[Taken], result: Option<TypeId>, span: SpanRange) -> Action {
    // A macro such as `bail!` can hide a `return`.
    let may_fail = |token: &TokenTree| match token {
        TokenTree::Punct(punct) => matches!(punct.as_char(), '?' | '!'),
        TokenTree::Ident(word) => word == "return",
        _ => false,
    };
    let is_fallible = matches!(&body, Body::Rust(block) | Body::Effect(block) if any_token(block.stream(), may_fail));
    let parameter = |it: &Taken| Parameter {
        label: it.element.label.clone(),
        mutability: it.element.mutability.clone(),
        value: it.value,
    };
    Action { parameters: taken.iter().map_vec(parameter), result, body, is_fallible, span }
}
