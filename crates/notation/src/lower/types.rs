//! The type of each term, and what an alternative with no action passes on.

use super::names::Definition;
use super::state::Lowering;
use crate::rust::{mentions, tuple_parts};
use crate::{Alternative, Count, Element, Rule, Term, TermKind};
use grammar_cfg::{Collect, Label, SpanRange, TokenId, Type, TypeId};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};

/// What an alternative with no action passes on.
pub(super) enum Passed {
    /// The values of the elements at these positions.
    Elements(Vec<usize>),
    /// The text that it matched.
    Text,
}

/// A tuple in a label that may not fit its value.
pub(super) struct Misfit {
    pub span: SpanRange,
    pub parts: usize,
    pub value: TypeId,
    /// If not, the type is a name of the user's, which only the compiler can see through.
    pub is_sure: bool,
}

/// How much a term has to say to an alternative that has no labels.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Content {
    /// An effect, or `()`.
    Nothing,
    FixedText,
    /// Untyped rules, and perhaps fixed text.
    Untyped,
    Value,
}

impl Lowering<'_> {
    pub(super) fn intern(&mut self, value: Type) -> TypeId {
        let key = match &value {
            Type::Written(tokens, arguments) => format!("{tokens} {arguments:?}"),
            other => format!("{other:?}"),
        };
        *self.type_ids.or_insert_with(key, || self.values.types.push(value))
    }

    pub(super) fn unit(&mut self) -> TypeId {
        self.intern(Type::Tuple(Vec::new()))
    }

    /// That of a name which is not defined. Only a sketch meets one.
    pub(super) fn unknown(&mut self) -> TypeId {
        let blank = TokenTree::from(Ident::new("_", Span::call_site()));
        self.intern(Type::Written(blank.into(), Vec::new()))
    }

    /// The type of `rule` for these arguments, if it builds a value.
    pub(super) fn rule_type(&mut self, rule: &Rule, arguments: &[Term]) -> Option<TypeId> {
        let Some(tokens) = &rule.value_type else { return rule.has_template().then(|| self.intern(Type::Output)) };
        let mut substitutions = Vec::new();
        for (parameter, argument) in rule.parameters.iter().zip(arguments) {
            if mentions(tokens.clone(), &parameter.text) {
                substitutions.push((parameter.text.clone(), self.type_of(argument)));
            }
        }
        Some(self.written_type(tokens, substitutions))
    }

    fn written_type(&mut self, tokens: &TokenStream, substitutions: Vec<(String, TypeId)>) -> TypeId {
        match (&*tokens.to_string().replace(' ', ""), &*substitutions) {
            (text, [(parameter, argument)]) if text == parameter => *argument,
            ("&'inputstr", _) if !self.cfg.is_bytes => self.intern(Type::Text),
            ("&'input[u8]", _) if self.cfg.is_bytes => self.intern(Type::Text),
            ("()", _) => self.unit(),
            _ => self.intern(Type::Written(tokens.clone(), substitutions)),
        }
    }

    pub(super) fn token_type(&mut self, token: TokenId) -> TypeId {
        let item = self.declaration(token).map(|position| &self.grammar.tokens[position]);
        match item.and_then(|item| item.arm.as_ref()?.value.as_ref()) {
            Some((tokens, _)) => self.written_type(tokens, Vec::new()),
            None => self.intern(Type::Text),
        }
    }

    pub(super) fn type_of(&mut self, term: &Term) -> TypeId {
        match &term.kind {
            TermKind::Text(text) => {
                let token = self.token_of_text(text);
                self.token_type(token)
            }
            TermKind::Name(name, arguments) => match self.names.get(&name.text) {
                Some(Definition::Token(position)) => self.token_type(self.tokens.declared[position]),
                Some(Definition::Rule(position)) => {
                    let value = match self.written_rules[position] {
                        Some(rule) => self.cfg.rules[rule].value,
                        None => self.rule_type(&self.grammar.rules[position], arguments),
                    };
                    value.unwrap_or_else(|| self.unit())
                }
                None => self.unknown(),
            },
            TermKind::Group(alternatives) => {
                let typed = alternatives.iter().find(|alternative| !alternative.elements.is_empty());
                let alternative = typed.unwrap_or(&alternatives[0]);
                let types = match self.passed(alternative) {
                    Passed::Text => return self.intern(Type::Text),
                    Passed::Elements(positions) => {
                        let of_element = |&position: &usize| {
                            let Element { label, term } = &alternative.elements[position];
                            let whole = self.type_of(term);
                            self.bound_types(label.as_ref(), whole).unwrap_or_else(|_| vec![whole])
                        };
                        positions.iter().map_vec(of_element).concat()
                    }
                };
                self.tuple(types)
            }
            TermKind::Repeat(repeat) => {
                let item = self.type_of(&repeat.item);
                self.intern(if repeat.count == Count::ZeroOrOne { Type::Option(item) } else { Type::Vec(item) })
            }
            TermKind::Span => self.intern(Type::Span),
            TermKind::Matched | TermKind::Error | TermKind::End => self.intern(Type::Text),
            TermKind::Effect(_) => self.unit(),
        }
    }

    /// The types of the names that `label` gives to a value of the type `whole`. With no label, that type alone.
    pub(super) fn bound_types(&mut self, label: Option<&Label>, whole: TypeId) -> Result<Vec<TypeId>, Misfit> {
        let (labels, span) = match label {
            Some(Label::Tuple(labels, span)) => (labels, *span),
            Some(Label::Ignored) => return Ok(Vec::new()),
            Some(Label::Name(_)) | None => return Ok(vec![whole]),
        };
        let misfit = |is_sure| Misfit { span, parts: labels.len(), value: whole, is_sure };
        let parts = match self.values.types[whole].clone() {
            Type::Tuple(parts) => parts,
            Type::Written(tokens, arguments) => tuple_parts(tokens).ok_or(misfit(false))?.iter().map_vec(|part| {
                let mentioned = arguments.iter().filter(|(name, _)| mentions(part.clone(), name));
                self.written_type(part, mentioned.cloned().collect_vec())
            }),
            _ => return Err(misfit(true)),
        };
        if parts.len() != labels.len() {
            return Err(misfit(true));
        }
        let mut types = Vec::new();
        for (label, part) in labels.iter().zip(parts) {
            types.append(&mut self.bound_types(Some(label), part)?);
        }
        Ok(types)
    }

    /// One type as it is, any other number as a tuple.
    pub(super) fn tuple(&mut self, types: Vec<TypeId>) -> TypeId {
        if let [only] = *types { only } else { self.intern(Type::Tuple(types)) }
    }

    pub(super) fn passed(&mut self, alternative: &Alternative) -> Passed {
        let elements = &alternative.elements;
        let positions =
            |keep: &dyn Fn(usize) -> bool| (0..elements.len()).filter(|&position| keep(position)).collect_vec();
        if elements.iter().any(|element| element.label.is_some()) {
            return Passed::Elements(positions(&|at| elements[at].is_bound()));
        }
        let contents = elements.iter().map_vec(|element| self.content(&element.term));
        Passed::Elements(match contents.iter().max() {
            Some(Content::FixedText) => return Passed::Text,
            Some(Content::Value) => positions(&|at| contents[at] == Content::Value),
            // With nothing else to pass on, an option or a list of untyped rules still tells how many there were.
            _ => positions(&|at| {
                contents[at] == Content::Untyped && matches!(elements[at].term.kind, TermKind::Repeat(_))
            }),
        })
    }

    pub(super) fn content(&mut self, term: &Term) -> Content {
        let token = match &term.kind {
            TermKind::Text(text) => self.token_of_text(text),
            TermKind::Name(name, _) => match self.names.get(&name.text) {
                Some(Definition::Token(position)) => self.tokens.declared[position],
                Some(Definition::Rule(position)) => {
                    let rule = &self.grammar.rules[position];
                    let is_typed = rule.value_type.is_some() || rule.has_template();
                    return if is_typed { Content::Value } else { Content::Untyped };
                }
                None => return Content::Value,
            },
            TermKind::Group(alternatives)
                if alternatives.iter().flat_map(|a| &a.elements).any(|e| e.label.is_some()) =>
            {
                return Content::Value;
            }
            TermKind::Group(_) | TermKind::Repeat(_) => {
                return term.children().into_iter().map(|child| self.content(child)).max().unwrap_or(Content::Nothing);
            }
            TermKind::Span | TermKind::Matched | TermKind::Error => return Content::Value,
            TermKind::End => return Content::FixedText,
            TermKind::Effect(_) => return Content::Nothing,
        };
        let is_text = self.token_type(token) == self.intern(Type::Text);
        let token = &self.cfg.tokens[token];
        if is_text && (token.literal.is_some() || token.is_virtual()) { Content::FixedText } else { Content::Value }
    }

    /// A type as a user would write it.
    pub(super) fn type_name(&self, id: TypeId) -> String {
        match &self.values.types[id] {
            Type::Text => if self.cfg.is_bytes { "&[u8]" } else { "&str" }.to_owned(),
            Type::Span => "Range<usize>".to_owned(),
            Type::Output => "Output".to_owned(),
            Type::Option(item) => format!("Option<{}>", self.type_name(*item)),
            Type::Vec(item) => format!("Vec<{}>", self.type_name(*item)),
            Type::Tuple(items) => {
                format!("({})", items.iter().map_vec(|&item| self.type_name(item)).join(", "))
            }
            Type::Written(tokens, _) => {
                // Tokens print with spaces that nobody writes.
                let tight = [(" <", "<"), ("< ", "<"), (" >", ">"), (" ,", ","), (" :: ", "::"), ("& ", "&")];
                tight.iter().fold(tokens.to_string(), |name, (loose, tight)| name.replace(loose, tight))
            }
        }
    }

    /// Whether two types differ whatever the user's own names stand for.
    pub(super) fn surely_differ(&self, a: TypeId, b: TypeId) -> bool {
        match (&self.values.types[a], &self.values.types[b]) {
            (Type::Written(..), _) | (_, Type::Written(..)) => false,
            (Type::Option(a), Type::Option(b)) | (Type::Vec(a), Type::Vec(b)) => self.surely_differ(*a, *b),
            (Type::Tuple(a), Type::Tuple(b)) => {
                a.len() != b.len() || a.iter().zip(b).any(|(a, b)| self.surely_differ(*a, *b))
            }
            _ => a != b,
        }
    }
}
