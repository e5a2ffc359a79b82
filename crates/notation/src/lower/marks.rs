//! Finds the children of each alternative for `#![syntax]`, and has its production mark them.

use super::children::{Bounds, Child, Children, Marks, Outline};
use super::names::Definition;
use super::state::Lowering;
use super::types::Content;
use crate::rust::unraw;
use crate::{Alternative, Count, Ending, Repeat, Term, TermKind};
use grammar_cfg::{Collect, Label, ProductionId, RuleId, SpanRange, Symbol};

/// The production of an alternative, and for each of its symbols the position of the element that it is.
pub(super) struct Sequence {
    pub production: ProductionId,
    pub elements: Vec<usize>,
}

/// The labels around a term, whose values it is a part of.
type Labels = [(String, SpanRange)];

impl Lowering<'_> {
    /// Marks the children of a written `rule`, whose `alternatives` have become `sequences`.
    pub(super) fn mark_rule(&mut self, rule: RuleId, alternatives: &[Alternative], sequences: &[Sequence]) {
        if self.cfg.has_views {
            // A struct has the labels of all its alternatives, and each variant of an enum only its own.
            let is_enum = self.is_enum(alternatives);
            let (mut marks, mut outline) = (Marks::of_rule(), Vec::new());
            for (alternative, sequence) in alternatives.iter().zip(sequences) {
                if is_enum {
                    marks = Marks::of_rule();
                }
                outline.push((alternative.clone(), self.mark(alternative, sequence, &mut marks)));
            }
            self.outlines.push(Outline { rule, position: self.origin.0, is_enum, alternatives: outline });
        }
    }

    /// The same for the helper of a group.
    pub(super) fn mark_group(&mut self, alternatives: &[Alternative], sequences: &[Sequence]) {
        if self.cfg.has_views {
            let mut marks = Marks::of_helper();
            alternatives.iter().zip(sequences).for_each(|(it, sequence)| _ = self.mark(it, sequence, &mut marks));
        }
    }

    /// What a production of the helpers of `term` adds to the marks of a separator.
    pub(super) fn separator_mark(&mut self, term: &Term) -> u32 {
        match &term.kind {
            TermKind::Repeat(repeat) if self.cfg.has_views => self.item_and_separator(repeat, &[]).1,
            _ => 0,
        }
    }

    fn is_enum(&mut self, alternatives: &[Alternative]) -> bool {
        let mut is_variant = |alternative: &Alternative| {
            matches!(alternative.ending, Ending::Named(_))
                || Children::Sequence(self.elements(alternative, &[]))
                    .only()
                    .is_some_and(|it| it.symbols[0].rule().is_some())
        };
        alternatives.len() > 1 && alternatives.iter().all(&mut is_variant)
    }

    fn mark(&mut self, alternative: &Alternative, sequence: &Sequence, marks: &mut Marks) -> Children {
        let mut elements = self.elements(alternative, &[]);
        let amounts = elements.iter_mut().map_vec(|element| marks.place(element));
        let marked = sequence.elements.iter().map(|&element| amounts[element]).enumerate().filter(|it| it.1 > 0);
        self.cfg.productions[sequence.production].marks = marked.collect_vec();
        Children::Sequence(elements)
    }

    /// The children of each element of `alternative`. Those that it passes on have the `outer` labels.
    fn elements(&mut self, alternative: &Alternative, outer: &Labels) -> Vec<Children> {
        let (passed, mut elements) = (self.passed_to_views(alternative), Vec::new());
        for (position, element) in alternative.elements.iter().enumerate() {
            let outer = if passed.contains(&position) { outer } else { &[] };
            let own = if let Some(Label::Name(it)) = &element.label { Some((unraw(&it.name), it.span)) } else { None };
            // A tuple names parts of a value, which are no nodes, so it is as no label.
            let mut children = self.children(&element.term, &[outer, own.as_slice()].concat());
            if let Some(Label::Ignored) = element.label {
                children.for_each(&mut |child| child.is_bare_name = false);
            }
            elements.push(children);
        }
        elements
    }

    /// The elements whose values an alternative with no action would give, if every rule had a type.
    fn passed_to_views(&mut self, alternative: &Alternative) -> Vec<usize> {
        let (elements, positions) = (&alternative.elements, 0..alternative.elements.len());
        if elements.iter().any(|element| element.label.is_some()) {
            return positions.filter(|&at| elements[at].is_bound()).collect_vec();
        }
        let contents = elements.iter().map_vec(|element| self.content(&element.term).min(Content::Untyped));
        positions.filter(|&at| Some(&contents[at]) == contents.iter().max()).collect_vec()
    }

    /// Those of `term`, with the marks that its helpers give them.
    fn children(&mut self, term: &Term, labels: &Labels) -> Children {
        let token = match &term.kind {
            TermKind::Text(text) => self.token_of_text(text),
            TermKind::Error => self.error_token(term.span),
            TermKind::End => self.end_marker(term.span),
            TermKind::Name(name, arguments) => match self.names.get(&name.text).expect("names are checked") {
                Definition::Token(position) => self.tokens.declared[position],
                Definition::Rule(position) => {
                    let rule = self.written_rules[position].unwrap_or_else(|| self.instance(position, term, arguments));
                    return one(vec![Symbol::Rule(rule)], term, labels);
                }
            },
            TermKind::Group(alternatives) => {
                let (mut marks, mut choices) = (Marks::of_helper(), Vec::new());
                for alternative in alternatives {
                    let mut elements = self.elements(alternative, labels);
                    elements.iter_mut().for_each(|element| _ = marks.place(element));
                    choices.push(Children::Sequence(elements));
                }
                return Children::Choice(choices);
            }
            TermKind::Repeat(repeat) => {
                let times = match repeat.count {
                    Count::ZeroOrOne => Bounds(0, 1),
                    Count::ZeroOrMore => Bounds(0, 2),
                    Count::OneOrMore => Bounds(1, 2),
                    // Its value is a list, however short.
                    Count::Between(least, _) => Bounds(least.min(2), 2),
                };
                let mut children = Children::Repeat(Box::new(self.item_and_separator(repeat, labels).0), times);
                children.for_each(&mut |child| child.is_repeated |= times.1 > 1);
                return children;
            }
            TermKind::Span | TermKind::Matched | TermKind::Effect(_) => return Children::Sequence(Vec::new()),
        };
        let tokens = [token].into_iter().chain(self.cfg.tokens[token].soft_keywords.iter().copied());
        one(tokens.map_vec(Symbol::Token), term, labels)
    }

    /// Their children, and what is added to the marks of the separator's.
    fn item_and_separator(&mut self, repeat: &Repeat, labels: &Labels) -> ([Children; 2], u32) {
        let (mut marks, mut item) = (Marks::of_helper(), self.children(&repeat.item, labels));
        let mut separator =
            repeat.separator.as_ref().map_or(Children::Sequence(Vec::new()), |it| self.children(it, &[]));
        marks.place(&mut item);
        let amount = marks.place(&mut separator);
        ([item, separator], amount)
    }
}

fn one(symbols: Vec<Symbol>, term: &Term, labels: &Labels) -> Children {
    let is_bare_name = matches!(term.kind, TermKind::Name(..)) && labels.is_empty();
    Children::One(Child {
        symbols,
        mark: 0,
        labels: labels.to_vec(),
        is_bare_name,
        is_repeated: false,
        span: term.span,
    })
}
