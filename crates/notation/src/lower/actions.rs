//! Turns one alternative into one production, with its action and effects.

use super::Lowering;
use super::types::{Passed, any_token, mentions};
use crate::ast::{Alternative, Element, Ending, TemplateItem, TermKind};
use crate::read::unraw;
use grammar_cfg::cfg::{Meaning, Production, RuleId, Shape, Symbol};
use grammar_cfg::diagnostic::{Diagnostic, SpanRange};
use grammar_cfg::values::{Action, Body, Build, Operand, Parameter, TemplatePart, Type, TypeId};
use proc_macro2::{Group, TokenTree};

/// An element whose value something takes.
struct Taken<'a> {
    element: &'a Element,
    operand: Operand,
    value: TypeId,
}

impl Lowering<'_> {
    pub(super) fn sequence(&mut self, rule: RuleId, alternative: &Alternative) {
        let (elements, result) = (&alternative.elements, self.cfg.rules[rule].value);
        let passed = match &alternative.ending {
            Ending::Pass if result.is_none() || result == Some(self.unit()) => Passed::Elements(Vec::new()),
            Ending::Pass => self.passed(alternative),
            _ => {
                Passed::Elements((0..elements.len()).filter(|&position| ending_takes(alternative, position)).collect())
            }
        };
        let last_effect = elements.iter().rposition(|element| matches!(element.term.kind, TermKind::Effect(_)));
        let is_one_symbol = elements.len() == 1 && !matches!(elements[0].term.kind, TermKind::Repeat(_));
        let positions = match &passed {
            Passed::Elements(positions) => positions.clone(),
            // The value of a lone token or group of fixed text is its text, and needs no spans kept.
            Passed::Text => Vec::from_iter(
                (is_one_symbol && self.type_of(&elements[0].term) == self.intern(Type::Text)).then_some(0),
            ),
        };

        let (mut symbols, mut seen, mut taken) = (Vec::new(), Vec::new(), Vec::new());
        for (position, element) in elements.iter().enumerate() {
            let is_seen = element.label.as_ref().is_some_and(|label| label != "_") && Some(position) < last_effect;
            let is_taken = positions.contains(&position);
            let operand = match &element.term.kind {
                TermKind::Span => Operand::Span(symbols.len()),
                TermKind::Matched => Operand::Text(symbols.len()),
                TermKind::Effect(block) => {
                    symbols.push(self.effect(block, &seen, &symbols, element.term.span));
                    continue;
                }
                TermKind::Group(inner)
                    if !is_seen && !is_taken && matches!(&**inner, [only] if only.elements.is_empty()) =>
                {
                    continue;
                }
                _ => {
                    symbols.push(self.symbol(&element.term, is_seen || is_taken));
                    Operand::Symbol(symbols.len() - 1)
                }
            };
            for (list, _) in [(&mut seen, is_seen), (&mut taken, is_taken)].into_iter().filter(|(_, wanted)| *wanted) {
                list.push(Taken { element, operand, value: self.type_of(&element.term) });
            }
        }

        let span = alternative.span;
        let build = match (&alternative.ending, result) {
            (Ending::Action(block), _) => {
                let action = action(Body::Rust(block.clone()), &taken, result, span);
                Build::Action(self.values.actions.push(action), operands(&taken))
            }
            (Ending::Template(items), _) => {
                let piece = |item: &TemplateItem| match item {
                    TemplateItem::Text(text) => Some(TemplatePart::Text(text.clone())),
                    TemplateItem::Label(label) => {
                        (taken.iter().position(|it| it.element.label.as_ref() == Some(label)))
                            .map(|position| TemplatePart::Parameter(position, label.span().into()))
                    }
                };
                let action = action(Body::Template(items.iter().filter_map(piece).collect()), &taken, result, span);
                Build::Action(self.values.actions.push(action), operands(&taken))
            }
            (Ending::Pass, None) => Build::Nothing,
            (Ending::Pass, Some(result)) => {
                let mut values: Vec<_> = taken.iter().map(|it| (it.operand, it.value, it.element.term.span)).collect();
                let text = self.intern(Type::Text);
                if values.is_empty() && (matches!(passed, Passed::Text) || symbols.is_empty() && result == text) {
                    values.push((Operand::Text(symbols.len()), text, span));
                }
                self.pass(rule, result, &values, span)
            }
        };
        let prec = alternative.prec.as_ref().and_then(|operator| self.level_of(operator));
        let production = self.add_production(rule, symbols, build, span);
        (production.level, production.has_prec) = (prec.or(production.level), prec.is_some());
    }

    pub(super) fn add_production(
        &mut self,
        rule: RuleId,
        symbols: Vec<Symbol>,
        build: Build,
        span: SpanRange,
    ) -> &mut Production {
        let level = symbols.iter().rev().find_map(|symbol| match *symbol {
            Symbol::Token(token) => Some(self.cfg.tokens[token].level),
            Symbol::Rule(_) => None,
        });
        // A group is part of the alternative around it, which takes the level once the group is multiplied out.
        let level = level.flatten().filter(|_| !matches!(self.cfg.rules[rule].shape, Shape::Group | Shape::Optional));
        let (meaning, origin) = (Meaning::Base(build), self.origin(span));
        let id = self.cfg.productions.push(Production {
            rule,
            symbols,
            level,
            has_prec: false,
            yields_to: None,
            meaning,
            origin,
        });
        &mut self.cfg.productions[id]
    }

    fn effect(&mut self, block: &Group, seen: &[Taken], left: &[Symbol], span: SpanRange) -> Symbol {
        let action = self.values.actions.push(action(Body::Effect(block.clone()), seen, None, span));
        let rule = self.add_helper("@{…}".to_owned(), Shape::Effect, None, span);
        self.add_production(rule, Vec::new(), Build::Effect(action, operands(seen), left.to_vec()), span);
        Symbol::Rule(rule)
    }

    /// How an alternative with no action makes a `result` of `values`.
    fn pass(
        &mut self,
        rule: RuleId,
        result: TypeId,
        values: &[(Operand, TypeId, SpanRange)],
        span: SpanRange,
    ) -> Build {
        let operands = values.iter().map(|value| value.0).collect();
        let given = self.tuple(values.iter().map(|value| value.1).collect());
        if given == result {
            return Build::Pass(operands);
        }
        let is_group = self.cfg.rules[rule].kind.is_none();
        let body = if result == self.intern(Type::Output) {
            Body::Template(
                values.iter().enumerate().map(|(position, value)| TemplatePart::Parameter(position, value.2)).collect(),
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
        let parameters =
            values.iter().map(|value| Parameter { label: None, mutability: None, value: value.1 }).collect();
        let action = Action { parameters, result: Some(result), body, is_fallible: false, span };
        Build::Action(self.values.actions.push(action), operands)
    }

    /// A bare name may be an alias of `()`; a type with arguments is taken not to be.
    fn may_be_unit(&self, value: TypeId) -> bool {
        matches!(&self.values.types[value], Type::Written(tokens, _) if !tokens.to_string().contains('<'))
    }
}

/// Whether the action or template is given the element at `position`.
fn ending_takes(alternative: &Alternative, position: usize) -> bool {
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
    taken.iter().map(|it| it.operand).collect()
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
    Action { parameters: taken.iter().map(parameter).collect(), result, body, is_fallible, span }
}
