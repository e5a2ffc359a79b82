//! The changes that a fix can make to a grammar as written.

use grammar_cfg::SpanRange;
use grammar_notation::{Alternative, Class, Element, Engine, Grammar, Name, Operator, TermKind, parse_text};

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
        let span = SpanRange::default();
        match *self {
            Edit::Precedence(ref block) => grammar.precedence = parse_text(block).0.precedence,
            Edit::Prec((rule, alternative), ref name) => {
                grammar.rules[rule].alternatives[alternative].prec =
                    Some(Operator::Name(Name::new(name.clone(), span)));
            }
            Edit::Greedy((rule, alternative), position) => {
                let mut passed = 0;
                grammar.rules[rule].alternatives[alternative].walk_elements(&mut |element| {
                    if let TermKind::Repeat(repeat) = &mut element.term.kind {
                        repeat.greedy |= passed == position;
                        passed += 1;
                    }
                });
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
pub(super) fn repeats(alternative: &Alternative) -> Vec<Element> {
    let mut found = Vec::new();
    alternative.clone().walk_elements(&mut |element| {
        found.extend(matches!(element.term.kind, TermKind::Repeat(_)).then(|| element.clone()));
    });
    found
}
