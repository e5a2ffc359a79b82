//! What an editor needs of a grammar, whatever mistakes it has: the type of each label, and the Rust that sees it.
//!
//! It makes no productions, so nothing has to be sound. A name that is not defined has the type `_`.

use super::names::Definition;
use super::parameters::is_too_large;
use super::state::{Lowering, Style};
use super::{actions, rules};
use crate::{Alternative, Element, Ending, Grammar, Name, Term, TermKind};
use grammar_cfg::{Action, Body, Collect, KindId, Parameter, Set, TypeId, Values};

/// See [`sketch`].
pub struct Sketch<'g> {
    /// An action for each alternative and each effect, which is given every label. A rule with parameters has only
    /// those of its first use.
    pub values: Values,
    /// The name that each kind is made from.
    pub kinds: Vec<(KindId, &'g Name)>,
}

/// The actions and kinds of `grammar`, with those of its [`salvaged`](Grammar::salvaged) alternatives.
pub fn sketch(grammar: &Grammar) -> Sketch<'_> {
    let mut lowering = rules::start(grammar, Style::Engine, Set::default());
    let arguments = grammar.rules.iter().map_vec(|rule| rule.parameters.is_empty().then(Vec::new));
    let pending = (0..grammar.rules.len()).rev().filter(|&position| arguments[position].is_some()).collect_vec();
    let mut sketcher = Sketcher { lowering: &mut lowering, arguments, pending };
    let unknown = sketcher.lowering.unknown();
    grammar.salvaged.iter().for_each(|alternative| sketcher.alternative(alternative, Some(unknown)));
    sketcher.pending_rules();
    for (position, rule) in grammar.rules.iter().enumerate() {
        // No use says what its parameters are, so they stand for themselves.
        let own = |name: &Name| Term { kind: TermKind::Name(name.clone(), Vec::new()), span: name.span };
        sketcher.request(position, &rule.parameters.iter().map_vec(own));
        sketcher.pending_rules();
    }

    let mut kinds = grammar.rules.iter().zip(&lowering.rule_kinds).map_vec(|(rule, &kind)| (kind, &rule.name));
    for (item, &token) in grammar.tokens.iter().zip(&lowering.tokens.declared) {
        kinds.extend(item.name.as_ref().map(|name| (lowering.cfg.tokens[token].kind, name)));
    }
    Sketch { values: lowering.values, kinds }
}

struct Sketcher<'a, 'g> {
    lowering: &'a mut Lowering<'g>,
    /// By the position of a rule, those of its first use.
    arguments: Vec<Option<Vec<Term>>>,
    /// The rules that have those, but no actions yet.
    pending: Vec<usize>,
}

impl Sketcher<'_, '_> {
    fn request(&mut self, position: usize, arguments: &[Term]) {
        let wanted = self.lowering.grammar.rules[position].parameters.len();
        if self.arguments[position].is_none() && arguments.len() == wanted {
            self.arguments[position] = Some(arguments.to_vec());
            self.pending.push(position);
        }
    }

    fn pending_rules(&mut self) {
        while let Some(position) = self.pending.pop() {
            let rule = &self.lowering.grammar.rules[position];
            let arguments = self.arguments[position].clone().unwrap_or_default();
            let result = self.lowering.rule_type(rule, &arguments);
            rule.instantiate(&arguments).iter().for_each(|alternative| self.alternative(alternative, result));
        }
    }

    fn alternative(&mut self, alternative: &Alternative, result: Option<TypeId>) {
        let mut labels = Vec::new();
        for Element { label, term } in &alternative.elements {
            if let TermKind::Effect(block) = &term.kind {
                self.add(Body::Effect(block.clone()), labels.clone(), None, alternative);
            }
            self.term(term);
            if label.is_some() {
                labels.push(Parameter { label: label.clone(), value: self.lowering.type_of(term) });
            }
        }
        let body = match &alternative.ending {
            Ending::Action(block) => Body::Rust(block.clone()),
            Ending::Template(items) => actions::template(items, labels.iter().map_vec(|it| &it.label)),
            Ending::Pass | Ending::Named(_) if labels.is_empty() => return,
            Ending::Pass | Ending::Named(_) => Body::Pass,
        };
        self.add(body, labels, result, alternative);
    }

    fn term(&mut self, term: &Term) {
        match &term.kind {
            TermKind::Group(inner) => return inner.iter().for_each(|alternative| self.alternative(alternative, None)),
            TermKind::Name(name, arguments) if !is_too_large(term) => {
                if let Some(Definition::Rule(position)) = self.lowering.names.get(&name.text) {
                    self.request(position, arguments);
                }
            }
            _ => {}
        }
        term.children().into_iter().for_each(|child| self.term(child));
    }

    /// Each may fail, since its `?` may be just about to be typed.
    fn add(&mut self, body: Body, parameters: Vec<Parameter>, result: Option<TypeId>, alternative: &Alternative) {
        let action = Action { parameters, result, body, is_fallible: true, span: alternative.span };
        self.lowering.values.actions.push(action);
    }
}
