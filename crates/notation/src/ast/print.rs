//! Writes parts of a grammar in its own notation, without labels or actions, for messages.

use super::{Alternative, Count, Operator, Term, TermKind, Text};
use std::fmt::{self, Display, Formatter};

impl Display for Text {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.is_regex {
            let mut hashes = String::new();
            while self.value.contains(&format!("\"{hashes}")) {
                hashes.push('#');
            }
            write!(f, "r{hashes}\"{}\"{hashes}", self.value)?;
        } else {
            write!(f, "{:?}", self.value)?;
        }
        f.write_str(if self.ignore_case { "i" } else { "" })
    }
}

impl Display for Operator {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Operator::Text(text) => text.fmt(f),
            Operator::Name(name) => f.write_str(&name.text),
        }
    }
}

impl Display for Alternative {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.elements.is_empty() {
            return f.write_str("()");
        }
        joined(f, self.elements.iter().map(|element| &element.term), " ")
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.kind {
            TermKind::Text(text) => text.fmt(f),
            TermKind::Name(name, arguments) if arguments.is_empty() => f.write_str(&name.text),
            TermKind::Name(name, arguments) => {
                write!(f, "{}<", name.text)?;
                joined(f, arguments, ", ")?;
                f.write_str(">")
            }
            TermKind::Group(alternatives) => bracketed(f, "(", alternatives, ")"),
            TermKind::Repeat(repeat) => {
                f.write_str(if repeat.trailing { "#[trailing] " } else { "" })?;
                let suffix = match (repeat.count, &repeat.item.kind) {
                    (Count::Between(least, most), _) => {
                        return match most {
                            Some(most) if most == least => write!(f, "{}{{{least}}}", repeat.item),
                            Some(most) => write!(f, "{}{{{least},{most}}}", repeat.item),
                            None => write!(f, "{}{{{least},}}", repeat.item),
                        };
                    }
                    (Count::ZeroOrOne, TermKind::Group(inner)) if repeat.is_bracketed => {
                        return bracketed(f, "[", inner, "]");
                    }
                    (_, TermKind::Group(inner)) if repeat.is_bracketed => return bracketed(f, "{", inner, "}"),
                    (Count::ZeroOrOne, _) => "?",
                    (Count::ZeroOrMore, _) => "*",
                    (Count::OneOrMore, _) => "+",
                };
                match &repeat.separator {
                    Some(separator) => write!(f, "{} {suffix}{suffix} {separator}", repeat.item),
                    None => write!(f, "{}{suffix}", repeat.item),
                }
            }
            TermKind::Span => f.write_str("@span"),
            TermKind::Matched => f.write_str("@text"),
            TermKind::Error => f.write_str("@error"),
            TermKind::End => f.write_str("@end"),
            TermKind::Effect(_) => f.write_str("@{…}"),
        }
    }
}

fn bracketed(f: &mut Formatter<'_>, open: &str, alternatives: &[Alternative], close: &str) -> fmt::Result {
    f.write_str(open)?;
    if !matches!(alternatives, [only] if only.elements.is_empty()) {
        joined(f, alternatives, " | ")?;
    }
    f.write_str(close)
}

fn joined(f: &mut Formatter<'_>, items: impl IntoIterator<Item = impl Display>, separator: &str) -> fmt::Result {
    for (position, item) in items.into_iter().enumerate() {
        write!(f, "{}{item}", if position == 0 { "" } else { separator })?;
    }
    Ok(())
}
