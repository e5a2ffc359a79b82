//! Writes parts of a grammar in its own notation, for messages. There are no actions, and only `{:#}` has labels and names.

use super::{Alternative, Count, Element, Ending, Operator, Term, TermKind, Text};
use grammar_cfg::Collect;
use std::fmt::{self, Display, Formatter};

const TRAILING: &str = "#[trailing] ";

/// A `rule` with these `alternatives`, one on each line, and with their labels and names.
pub fn definition(rule: &str, alternatives: &[&Alternative]) -> String {
    let gap = if alternatives.len() == 1 { " " } else { "\n    " };
    format!("{rule}{gap}= {};", alternatives.iter().map_vec(|it| format!("{it:#}")).join("\n    | "))
}

impl Display for Text {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.is_regex {
            let mut hashes = String::new();
            while self.value.contains(&format!("\"{hashes}")) {
                hashes.push('#');
            }
            write!(f, "r{hashes}\"{}\"{hashes}", self.value)?;
        } else if self.is_bytes {
            f.write_str("b\"")?;
            self.value.chars().try_for_each(|byte| (byte as u8).escape_ascii().fmt(f))?;
            f.write_str("\"")?;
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
        if self.elements.is_empty() { f.write_str("()") } else { joined(f, &self.elements, " ") }?;
        match &self.ending {
            Ending::Named(name) if f.alternate() => write!(f, " => {}", name.text),
            _ => Ok(()),
        }
    }
}

impl Display for Element {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.label.as_ref().filter(|_| f.alternate()) {
            Some(label) => {
                // Attributes go before the label.
                let term = format!("{:#}", self.term);
                let symbol = term.trim_start_matches(TRAILING);
                write!(f, "{}{label}:{symbol}", &term[..term.len() - symbol.len()])
            }
            None => self.term.fmt(f),
        }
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
                f.write_str(if repeat.trailing { TRAILING } else { "" })?;
                let suffix = match (repeat.count, &repeat.item.kind) {
                    (Count::Between(least, most), _) => {
                        repeat.item.fmt(f)?;
                        return match most {
                            Some(most) if most == least => write!(f, "{{{least}}}"),
                            Some(most) => write!(f, "{{{least},{most}}}"),
                            None => write!(f, "{{{least},}}"),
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
                repeat.item.fmt(f)?;
                match &repeat.separator {
                    Some(separator) => write!(f, " {suffix}{suffix} ").and_then(|()| separator.fmt(f)),
                    None => f.write_str(suffix),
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
        f.write_str(if position == 0 { "" } else { separator })?;
        item.fmt(f)?;
    }
    Ok(())
}
