//! Where in the grammar each generated item is defined.

use crate::views::Part;
use grammar_cfg::{Cfg, Label, Members, SpanRange, View};
use grammar_notation::spelling::{snake_case, spelt_out};
use grammar_notation::{Alternative, Element, Ending, Grammar, TermKind};
use proc_macro2::Span;

/// The empty span just before `span`. An item with it leads there, but is no part of what the token there means: the hover
/// of a rule does not list all that is made from it.
pub fn at(span: SpanRange) -> Span {
    // Only the compiler's own type has `start`, and an editor always runs this as a macro.
    span.first.unwrap().start().into()
}

/// That of a rule, of the name of an alternative, of a label or of a lone symbol.
pub fn of_view(grammar: &Grammar, cfg: &Cfg, view: &View, part: Part) -> Span {
    let rule = &grammar.rules[cfg.productions[cfg.rules[view.rule].productions[0]].origin.rule];
    let alternatives =
        view.alternative.map_or(&rule.alternatives[..], |position| &rule.alternatives[position..=position]);
    let whole = view.alternative.map_or(rule.name.span, |_| of_alternative(&alternatives[0]));
    at(match (part, &view.members) {
        (Part::Member(position), Members::Variants(_)) => of_alternative(&alternatives[position]),
        (Part::Member(position), Members::Fields(fields)) => {
            of_field(alternatives, &fields[position].name).unwrap_or(whole)
        }
        (Part::Whole, _) => whole,
    })
}

fn of_alternative(alternative: &Alternative) -> SpanRange {
    if let Ending::Named(name) = &alternative.ending { name.span } else { alternative.span }
}

/// The first label that gives the method `name`, or else the first symbol.
fn of_field(alternatives: &[Alternative], name: &str) -> Option<SpanRange> {
    let (mut label_span, mut symbol_span) = (None, None);
    for mut alternative in alternatives.iter().cloned() {
        alternative.walk_elements(&mut |Element { label, term }| {
            let mut bindings = label.iter().flat_map(Label::bindings);
            let found = bindings.find(|binding| binding.name.to_string().trim_start_matches("r#") == name);
            label_span = label_span.or(found.map(|binding| binding.span));
            term.walk(&mut |term| {
                if matches!(term.kind, TermKind::Name(..)) && snake_case(&spelt_out(&term.to_string())) == name {
                    symbol_span = symbol_span.or(Some(term.span));
                }
            });
        });
    }
    label_span.or(symbol_span)
}
