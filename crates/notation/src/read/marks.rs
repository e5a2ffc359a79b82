//! `#[highlight]`, `#[defines]`, `#[refers]` and `#[scope]`.
//!
//! A mark that does not belong is left among the attributes, which then say where it does.

use super::attributes::Attributes;
use super::cursor::{Cursor, Read};
use super::reader::Reader;
use crate::spelling::did_you_mean;
use crate::{EditorMark, Role, SYMBOL_KINDS, TOKEN_TYPES, Term, TermKind};
use grammar_cfg::{Diagnostic, SpanRange};

/// Takes those of an element. The item of a repetition decides which it may have.
pub(super) fn on_term(reader: &mut Reader, attributes: &mut Attributes, term: &Term) -> Read<()> {
    let mut item = term;
    while let TermKind::Repeat(repeat) = &item.kind {
        item = &repeat.item;
    }
    match &item.kind {
        TermKind::Group(_) => scope(reader, attributes, term.span)?,
        TermKind::Text(_) | TermKind::Name(..) => {
            let defines = attributes.take("defines", "#[defines(function)]", |cursor| {
                Ok(Role::Defines(if cursor.at_end() { None } else { Some(kind(cursor, "symbol kind", SYMBOL_KINDS)?) }))
            })?;
            let refers = attributes.take("refers", "#[refers]", |_| Ok(Role::Refers))?;
            if defines.is_some() && refers.is_some() {
                return Err(Diagnostic::error(term.span, "a token has `#[defines]` or `#[refers]`, not both"));
            }
            if let (TermKind::Name(name, _), Some(_), false) = (&item.kind, defines.or(refers), reader.is_left_out) {
                reader.marked_names.push(name.clone());
            }
            add(reader, defines.or(refers), term.span);
        }
        _ => return Ok(()),
    }
    highlight(reader, attributes, term.span)
}

/// Takes any `#[highlight]`.
pub(super) fn highlight(reader: &mut Reader, attributes: &mut Attributes, target: SpanRange) -> Read<()> {
    let read = |cursor: &mut Cursor| Ok(Role::Highlight(kind(cursor, "token type", TOKEN_TYPES)?));
    add(reader, attributes.take("highlight", "#[highlight(string)]", read)?, target);
    Ok(())
}

/// Takes any `#[scope]`.
pub(super) fn scope(reader: &mut Reader, attributes: &mut Attributes, target: SpanRange) -> Read<()> {
    add(reader, attributes.take("scope", "#[scope]", |_| Ok(Role::Scope))?, target);
    Ok(())
}

/// Refuses `#[defines]` and `#[refers]` on a name that has turned out to be a rule or a parameter.
pub(super) fn check_names(reader: &mut Reader) {
    for name in &reader.marked_names {
        let mut is_token = false;
        for token in &reader.grammar.tokens {
            is_token |= token.name.as_ref().is_some_and(|it| it.text == name.text);
        }
        let mut rules = reader.grammar.rules.iter();
        if !is_token && rules.any(|it| it.name.text == name.text || it.parameters.iter().any(|it| it.text == name.text))
        {
            let message = format!("`#[defines]` and `#[refers]` belong on a token, and `{}` is none", name.text);
            let help =
                "mark the token where it is written: inside the rule, or in an argument such as `(#[refers] NAME)`";
            reader.errors.push(Diagnostic::error(name.span, message).help(help));
        }
    }
}

fn add(reader: &mut Reader, role: Option<Role>, target: SpanRange) {
    if let Some(role) = role {
        reader.grammar.marks.push(EditorMark { role, target });
    }
}

/// One of the `known` names of the protocol.
fn kind(cursor: &mut Cursor, what: &str, known: &[&'static str]) -> Read<&'static str> {
    let name = cursor.name(&format!("a {what}"))?;
    for &kind in known {
        if kind == name.text {
            return Ok(kind);
        }
    }
    let error = Diagnostic::error(name.span, format!("there is no {what} `{}`", name.text));
    let error = error.note(format!("Those that editors know are `{}`.", known.join("`, `")));
    Err(did_you_mean(error, &name.text, known.iter().copied()))
}
