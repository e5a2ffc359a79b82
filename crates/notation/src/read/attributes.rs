//! `#[name(arguments)]`, and doc comments.

use super::cursor::{Brackets, Cursor, Read};
use crate::spelling::did_you_mean;
use grammar_cfg::{Diagnostic, SpanRange};
use proc_macro2::Delimiter;

/// Each attribute, and where it belongs.
const HOMES: [(&str, &str); 22] = [
    ("cfg", "on an item, or at the start of an alternative"),
    ("display", "on a `token`, a `skip` or a rule"),
    ("priority", "on a `token` or `skip`"),
    ("before", "on a `token` or `skip`"),
    ("not_before", "on a `token` or `skip`"),
    ("until", "on a `token` or `skip`"),
    ("counted", "on a `token` or `skip`"),
    ("also", "on a `token`"),
    ("push", "on a `token` or `skip`"),
    ("pop", "on a `token` or `skip`"),
    ("switch", "on a `token` or `skip`"),
    ("joins_lines", "on a `skip`"),
    ("prefer", "at the start of an alternative"),
    ("inline", "on a rule"),
    ("prec", "at the start of an alternative"),
    ("yields", "at the start of an alternative of a rule, outside any brackets"),
    ("greedy", "before an optional or a repetition"),
    ("trailing", "before a list written with `**` or `++`"),
    ("highlight", "on a `token` or `skip`, or before a symbol"),
    ("defines", "before a token in a rule, inside any brackets"),
    ("refers", "before a token in a rule, inside any brackets"),
    ("scope", "on a rule, or before a group"),
];

pub(super) struct Attribute {
    pub name: String,
    pub span: SpanRange,
    arguments: Option<Brackets>,
}

/// The attributes before an item or an element.
#[derive(Default)]
pub(super) struct Attributes {
    pub docs: String,
    pub list: Vec<Attribute>,
}

impl Attributes {
    pub fn read(cursor: &mut Cursor) -> Read<Self> {
        let mut attributes = Self::default();
        while cursor.is_punct(0, "#") {
            let first = cursor.span();
            cursor.position += 1;
            let group = cursor
                .group(Delimiter::Bracket)
                .ok_or_else(|| cursor.expected("`[` to start an attribute").help("a comment starts with `//`"))?;
            let mut inside = Cursor::inside(&group);
            if inside.eat_word("doc") && inside.eat("=") {
                // A doc that a macro computes has no text to keep.
                if let Ok(line) = inside.text("text") {
                    attributes.docs += line.value.strip_prefix(' ').unwrap_or(&line.value);
                    attributes.docs.push('\n');
                }
                continue;
            }
            let attribute = Attribute::inside(&group, cursor.since(first))?;
            if attributes.list.iter().any(|earlier| earlier.name == attribute.name) {
                return Err(Diagnostic::error(attribute.span, format!("`#[{}]` is given twice", attribute.name)));
            }
            attributes.list.push(attribute);
        }
        Ok(attributes)
    }

    /// Takes out the attribute `name`, and reads its arguments. `usage` shows how it is written.
    pub fn take<T>(&mut self, name: &str, usage: &str, read: fn(&mut Cursor) -> Read<T>) -> Read<Option<T>> {
        let Some(attribute) = self.remove(name) else { return Ok(None) };
        Ok(Some(attribute.read(usage, read)?))
    }

    fn remove(&mut self, name: &str) -> Option<Attribute> {
        Some(self.list.remove(self.list.iter().position(|attribute| attribute.name == name)?))
    }

    /// Takes out an attribute that has no arguments.
    pub fn take_flag(&mut self, name: &str) -> Read<bool> {
        Ok(self.take(name, &format!("#[{name}]"), |_| Ok(()))?.is_some())
    }

    /// Takes out `#[display]`.
    pub fn take_display(&mut self) -> Read<Option<String>> {
        self.take("display", "#[display(\"a number\")]", |cursor| Ok(cursor.text("a string")?.value))
    }

    /// Refuses whatever has not been taken.
    pub fn finish(self) -> Read<()> {
        let Some(Attribute { name, span, .. }) = self.list.into_iter().next() else { return Ok(()) };
        Err(match HOMES.iter().find(|home| home.0 == name) {
            Some((_, home)) => Diagnostic::error(span, format!("`#[{name}]` belongs {home}")),
            None => {
                let error = Diagnostic::error(span, format!("there is no attribute `#[{name}]`"));
                did_you_mean(error, &name, HOMES.iter().map(|home| home.0))
            }
        })
    }
}

impl Attribute {
    /// Reads what stands in the brackets.
    pub fn inside(brackets: &Brackets, span: SpanRange) -> Read<Self> {
        let mut inside = Cursor::inside(brackets);
        let name = inside.ident("the name of an attribute")?.to_string();
        let arguments = inside.group(Delimiter::Parenthesis);
        inside.expect_end("`(` or `]`")?;
        Ok(Self { name, span, arguments })
    }

    /// Reads all the arguments with `read`.
    pub fn read<T>(&self, usage: &str, read: fn(&mut Cursor) -> Read<T>) -> Read<T> {
        let mut arguments = match &self.arguments {
            Some(group) => Cursor::inside(group),
            None => Cursor::new(Default::default(), Vec::new(), SpanRange { first: self.span.last, ..self.span }),
        };
        let value = read(&mut arguments).map_err(|error| with_usage(error, usage))?;
        arguments.eat(",");
        arguments.expect_end("`)`").map_err(|error| with_usage(error, usage))?;
        Ok(value)
    }
}

fn with_usage(error: Diagnostic, usage: &str) -> Diagnostic {
    if error.helps.is_empty() { error.help(format!("write it as `{usage}`")) } else { error }
}
