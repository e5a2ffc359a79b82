//! The changes that a fix can make to a grammar as written.

use grammar_notation::{Alternative, Class, Element, Engine, Grammar, Name, Operator, Term, TermKind, parse_text};
use proc_macro2::Span;

/// The positions of a rule and of one of its alternatives.
pub(super) type AlternativeAt = (usize, usize);

#[derive(Clone, Debug)]
pub(super) enum Edit {
    /// The text of a whole new `precedence` block: the very text that the user is shown.
    Precedence(String),
    /// `#[prec]` with this name.
    Prec(AlternativeAt, String),
    /// `#[greedy]` on the element at this position of [`repeats`].
    Greedy(AlternativeAt, usize),
    /// `#[inline]` on the rule at this position.
    Inline(usize),
    /// Another `#![engine]`.
    Engine(Engine),
    /// Takes a class away, adds one, or both.
    Class { old: Option<Class>, new: Option<Class> },
}

impl Edit {
    pub fn apply(&self, grammar: &mut Grammar) {
        let span = Span::call_site().into();
        match *self {
            Edit::Precedence(ref block) => grammar.precedence = parse_text(block).0.precedence,
            Edit::Prec((rule, alternative), ref name) => {
                grammar.rules[rule].alternatives[alternative].prec =
                    Some(Operator::Name(Name { text: name.clone(), span }));
            }
            Edit::Greedy((rule, alternative), position) => {
                make_greedy(&mut grammar.rules[rule].alternatives[alternative], &mut Some(position));
            }
            Edit::Inline(rule) => grammar.rules[rule].is_inline = true,
            Edit::Engine(engine) => grammar.options.engine = Some((engine, span)),
            Edit::Class { old, new } => {
                grammar.options.classes.retain(|&(class, _)| Some(class) != old);
                grammar.options.classes.extend(new.map(|class| (class, span)));
            }
        }
    }
}

/// The elements that `#[greedy]` can stand before, at any depth, each before those inside it.
pub(super) fn repeats(alternative: &Alternative) -> Vec<&Element> {
    fn among<'a>(elements: &'a [Element], found: &mut Vec<&'a Element>) {
        for element in elements {
            found.extend(matches!(element.term.kind, TermKind::Repeat(_)).then_some(element));
            inside(&element.term, found);
        }
    }
    fn inside<'a>(term: &'a Term, found: &mut Vec<&'a Element>) {
        match &term.kind {
            TermKind::Group(alternatives) => alternatives.iter().for_each(|inner| among(&inner.elements, found)),
            _ => term.children().into_iter().for_each(|child| inside(child, found)),
        }
    }
    let mut found = Vec::new();
    among(&alternative.elements, &mut found);
    found
}

/// Counts `to_pass` down in the order of [`repeats`].
fn make_greedy(alternative: &mut Alternative, to_pass: &mut Option<usize>) {
    fn inside(term: &mut Term, to_pass: &mut Option<usize>) {
        match &mut term.kind {
            TermKind::Group(alternatives) => alternatives.iter_mut().for_each(|inner| make_greedy(inner, to_pass)),
            _ => term.children_mut().into_iter().for_each(|child| inside(child, to_pass)),
        }
    }
    for element in &mut alternative.elements {
        if let TermKind::Repeat(repeat) = &mut element.term.kind {
            repeat.greedy |= *to_pass == Some(0);
            *to_pass = to_pass.and_then(|count| count.checked_sub(1));
        }
        inside(&mut element.term, to_pass);
    }
}
