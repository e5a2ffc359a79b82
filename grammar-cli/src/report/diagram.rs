//! A rule as a railroad diagram, in the manner of Wirth. The crate `railroad` lays it out.

use super::marks::Marks;
use crate::markup::displayable;
use grammar_core::notation::{Alternative, Count, Grammar, Repeat, Rule, Term, TermKind, Text};
use itertools::chain;
use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Link, Node, NonTerminal, Optional, Sequence, SimpleEnd, SimpleStart,
    Stack, Terminal,
};
use std::collections::HashSet;

/// The style sheet of the diagrams.
pub const STYLE: &str = include_str!("diagram.css");

/// An alternative that is wider than this, in pixels, goes on in a further row.
const ROW_WIDTH: i64 = 640;

/// The space that the layout leaves between two parts of a sequence.
const SPACING: i64 = 10;

/// A part of a diagram.
type Track = Box<dyn Node>;

/// Where a term stands.
#[derive(Clone, Copy)]
struct Place<'g> {
    rule: &'g Rule,
    /// Whether the track runs from right to left, as it does on the way back of a loop.
    is_backwards: bool,
}

/// Draws the rules of one grammar.
pub struct Diagrams<'g> {
    grammar: &'g Grammar,
    marks: &'g Marks,
    tokens: HashSet<&'g str>,
    /// Whether a diagram is part of a page, which has its style sheet and the targets of its links.
    is_on_page: bool,
}

/// The id of the element that defines a rule or a token.
pub fn anchor(name: &str, is_token: bool) -> String {
    format!("{}-{name}", if is_token { "token" } else { "rule" })
}

impl<'g> Diagrams<'g> {
    /// Those of a page, in which each name links to its [`anchor`].
    pub fn for_page(grammar: &'g Grammar, marks: &'g Marks) -> Self {
        let tokens = grammar.tokens.iter().flat_map(|token| &token.name).map(|name| &*name.text).collect();
        Diagrams { grammar, marks, tokens, is_on_page: true }
    }

    /// Those that are each a file of their own.
    pub fn for_files(grammar: &'g Grammar, marks: &'g Marks) -> Self {
        Diagrams { is_on_page: false, ..Diagrams::for_page(grammar, marks) }
    }

    /// The rule at this position, as SVG.
    pub fn draw(&self, position: usize) -> String {
        let rule = &self.grammar.rules[position];
        let branches = rule.alternatives.iter().enumerate().map(|(number, alternative)| {
            let level = self.marks.level((position, number)).map(comment);
            let track = in_rows(chain(self.parts(alternative, Place { rule, is_backwards: false }), level));
            match self.marks.conflict((position, number)) {
                Some(label) => framed(track, label, "conflict"),
                None => track,
            }
        });
        let whole: Vec<Track> = vec![Box::new(SimpleStart), choice(branches.collect()), Box::new(SimpleEnd)];
        let mut diagram = Diagram::new(Sequence::new(whole));
        let size = diagram.compute_geometry();
        diagram.attr("width".into()).or_insert(size.width.to_string());
        diagram.attr("height".into()).or_insert(size.height.to_string());
        diagram.attr("aria-label".into()).or_insert(displayable(&rule.name.text));
        if !self.is_on_page {
            diagram.add_css(STYLE);
        }
        diagram.to_string()
    }

    fn parts(&self, alternative: &Alternative, place: Place) -> Vec<Track> {
        alternative.elements.iter().filter_map(|element| self.term(&element.term, place)).collect()
    }

    /// There is none for what matches no text.
    fn term(&self, term: &Term, place: Place) -> Option<Track> {
        let text = || displayable(&term.to_string());
        Some(match &term.kind {
            TermKind::Text(literal) if reads_unquoted(literal) => Box::new(Terminal::new(displayable(&literal.value))),
            TermKind::Text(_) | TermKind::Error | TermKind::End => token(text()),
            TermKind::Name(name, _) if place.rule.parameters.iter().any(|it| it.text == name.text) => {
                Box::new(NonTerminal::new(text()))
            }
            TermKind::Name(name, _) => {
                let is_token = self.tokens.contains(&*name.text);
                let station = if is_token { token(text()) } else { Box::new(NonTerminal::new(text())) };
                let target = displayable(&anchor(&name.text, is_token));
                if self.is_on_page { Box::new(Link::new(station, format!("#{target}"))) } else { station }
            }
            TermKind::Group(alternatives) => {
                choice(alternatives.iter().map(|it| place.sequence(self.parts(it, place))).collect())
            }
            TermKind::Repeat(repeat) if repeat.greedy => framed(self.repeat(repeat, place), "greedy".into(), "greedy"),
            TermKind::Repeat(repeat) => self.repeat(repeat, place),
            TermKind::Span | TermKind::Matched | TermKind::Effect(_) => return None,
        })
    }

    fn repeat(&self, repeat: &Repeat, place: Place) -> Track {
        let track = |term: Option<&Term>, place| term.and_then(|it| self.term(it, place)).unwrap_or(Box::new(Empty));
        let (item, separator) = (track(Some(&repeat.item), place), |place| track(repeat.separator.as_ref(), place));
        let way_back = match repeat.count {
            Count::ZeroOrOne => return optional(item),
            Count::Between(least, Some(most)) if most == least => comment(format!("{least} times")),
            Count::Between(least, Some(most)) => comment(format!("{least} to {most} times")),
            Count::Between(least, None) => comment(format!("{least} times or more")),
            Count::ZeroOrMore | Count::OneOrMore => separator(Place { is_backwards: !place.is_backwards, ..place }),
        };
        let list: Track = Box::new(railroad::Repeat::new(item, way_back));
        let list = place.sequence(chain([list], repeat.trailing.then(|| optional(separator(place)))).collect());
        if matches!(repeat.count, Count::ZeroOrMore | Count::Between(0, _)) { optional(list) } else { list }
    }
}

impl Place<'_> {
    /// `parts` in the order in which the track passes them.
    fn sequence(self, mut parts: Vec<Track>) -> Track {
        if self.is_backwards {
            parts.reverse();
        }
        sequence(parts)
    }
}

fn reads_unquoted(text: &Text) -> bool {
    let is_plain = |c: char| !c.is_whitespace() && (c.is_ascii_graphic() || !text.is_bytes);
    !text.is_regex && text.value.chars().all(is_plain)
}

/// A token that is shown by its name or pattern, and not as the text that it matches.
fn token(label: String) -> Track {
    let mut station = Terminal::new(label);
    station.attr("data-kind".into()).or_insert("token".into());
    Box::new(station)
}

fn comment(text: String) -> Track {
    Box::new(Comment::new(displayable(&text)))
}

fn optional(track: Track) -> Track {
    Box::new(Optional::new(track))
}

/// `track` in a frame of a `kind` that the style sheet knows.
fn framed(track: Track, label: String, kind: &str) -> Track {
    let mut frame = LabeledBox::new(track, comment(label));
    frame.attr("data-kind".into()).or_insert(kind.into());
    Box::new(frame)
}

fn choice(mut branches: Vec<Track>) -> Track {
    if branches.len() == 1 { branches.remove(0) } else { Box::new(Choice::new(branches)) }
}

fn sequence(mut parts: Vec<Track>) -> Track {
    match parts.len() {
        0 => Box::new(Empty),
        1 => parts.remove(0),
        _ => Box::new(Sequence::new(parts)),
    }
}

/// A sequence that wraps as text does.
fn in_rows(parts: impl Iterator<Item = Track>) -> Track {
    let (mut rows, mut row, mut used) = (Vec::new(), Vec::new(), 0);
    for part in parts {
        let width = part.compute_geometry().width + SPACING;
        if !row.is_empty() && used + width > ROW_WIDTH {
            rows.push(sequence(std::mem::take(&mut row)));
            used = 0;
        }
        used += width;
        row.push(part);
    }
    rows.push(sequence(row));
    if rows.len() == 1 { rows.remove(0) } else { Box::new(Stack::new(rows)) }
}
