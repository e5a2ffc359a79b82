//! A rule as a railroad diagram, in the manner of Wirth.

use super::track::Track;
use crate::markup::printable;
use grammar_core::notation::{Alternative, Count, Grammar, Repeat, Rule, Term, TermKind};
use std::collections::HashSet;

/// The style sheet of the diagrams.
pub const STYLE: &str = include_str!("diagram.css");

/// Draws the rules of one grammar.
pub struct Railroad<'g> {
    tokens: HashSet<&'g str>,
    /// Whether a name links to its definition on the page.
    has_links: bool,
}

/// The id of the element that defines a rule or a token.
pub fn anchor(name: &str, is_token: bool) -> String {
    format!("{}-{name}", if is_token { "token" } else { "rule" })
}

/// The diagram of `rule` as a file of its own.
pub fn standalone(grammar: &Grammar, rule: &Rule) -> String {
    let prelude =
        format!("<style>{STYLE}</style><rect class=\"paper\" x=\"-50%\" y=\"-100%\" width=\"200%\" height=\"300%\"/>");
    let railroad = Railroad { has_links: false, ..Railroad::new(grammar) };
    railroad.alternatives(&rule.alternatives, rule).into_svg(&rule.name.text, &prelude) + "\n"
}

impl<'g> Railroad<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let tokens = grammar.tokens.iter().flat_map(|token| &token.name).map(|name| &*name.text).collect();
        Railroad { tokens, has_links: true }
    }

    /// The diagram of `rule`, for the page.
    pub fn draw(&self, rule: &Rule) -> String {
        self.alternatives(&rule.alternatives, rule).into_svg(&rule.name.text, "")
    }

    fn alternatives(&self, alternatives: &[Alternative], rule: &Rule) -> Track {
        let sequence =
            |it: &Alternative| Track::sequence(it.elements.iter().filter_map(|element| self.term(&element.term, rule)));
        Track::choice(alternatives.iter().map(sequence).collect())
    }

    /// There is none for what matches no text.
    fn term(&self, term: &Term, rule: &Rule) -> Option<Track> {
        let text = || printable(&term.to_string());
        Some(match &term.kind {
            TermKind::Text(literal) if !literal.is_regex && !literal.value.contains(char::is_whitespace) => {
                Track::station(&printable(&literal.value), "literal", None)
            }
            TermKind::Text(_) | TermKind::Error | TermKind::End => Track::station(&text(), "token", None),
            TermKind::Name(name, _) if rule.parameters.iter().any(|it| it.text == name.text) => {
                Track::station(&text(), "rule", None)
            }
            TermKind::Name(name, _) => {
                let is_token = self.tokens.contains(&*name.text);
                let link = self.has_links.then(|| anchor(&name.text, is_token));
                Track::station(&text(), if is_token { "token" } else { "rule" }, link)
            }
            TermKind::Group(alternatives) => self.alternatives(alternatives, rule),
            TermKind::Repeat(repeat) => self.repeat(repeat, rule),
            TermKind::Span | TermKind::Matched | TermKind::Effect(_) => return None,
        })
    }

    fn repeat(&self, repeat: &Repeat, rule: &Rule) -> Track {
        let item = self.term(&repeat.item, rule).unwrap_or_default();
        if repeat.count == Count::ZeroOrOne {
            return item.optional();
        } else if let Count::Between(least, most) = repeat.count {
            let times = match most {
                Some(most) if most == least => format!("{least} times"),
                Some(most) => format!("{least} to {most} times"),
                None => format!("{least} times or more"),
            };
            let list = item.repeated(&Track::station(&times, "count", None));
            return if least == 0 { list.optional() } else { list };
        }
        let separator =
            || repeat.separator.as_ref().and_then(|separator| self.term(separator, rule)).unwrap_or_default();
        let list = Track::sequence(
            [item.repeated(&separator())].into_iter().chain(repeat.trailing.then(|| separator().optional())),
        );
        if repeat.count == Count::ZeroOrMore { list.optional() } else { list }
    }
}
