//! The head of a rule, and of a `|=`.

use super::alternatives::alternatives;
use super::attributes::Attributes;
use super::cursor::{Cursor, Read};
use super::heads::skip_visibility;
use super::reader::Reader;
use super::{hints, marks};
use crate::{Alternative, Name, Rule};
use grammar_cfg::Diagnostic;

pub(super) fn rule(reader: &mut Reader, cursor: &mut Cursor, mut attributes: Attributes) -> Read<()> {
    let is_pub = skip_visibility(cursor);
    if cursor.is_punct(0, "%") {
        let error =
            Diagnostic::error(cursor.span(), "this is a declaration of Yacc, which a grammar here does not have");
        return Err(error.help("`grammar import FILE.y` turns a Yacc or Bison file into this notation"));
    }
    let name = cursor.name("a rule, or an item such as `token` or `skip`")?;
    let parameters = if !cursor.is_punct(0, "<-") && cursor.eat("<") {
        names_until(cursor, ">", "the name of a parameter")?
    } else {
        Vec::new()
    };
    let value_type = cursor.eat("->").then(|| cursor.value_type()).transpose();
    // Textbooks write `->` for `=`.
    let value_type = value_type.map_err(|error| match cursor.is_definition(0) {
        true => error,
        false => error.help(hints::how_to_define(&name.text)),
    })?;
    let (docs, text) = (std::mem::take(&mut attributes.docs), name.text.clone());
    let rule =
        Rule { docs, is_pub, is_inline: false, display: None, name, parameters, value_type, alternatives: Vec::new() };
    if cursor.is_extension(0) {
        return extension(reader, cursor, rule, attributes);
    }
    let span = rule.name.span;
    // Kept even if the rest is broken, so that the code that calls the parser still compiles.
    reader.grammar.rules.push(rule);
    marks::scope(reader, &mut attributes, span)?;
    let (is_inline, display) = (attributes.take_flag("inline")?, attributes.take_display()?);
    attributes.finish()?;
    if !cursor.eat_definition() {
        return Err(hints::not_a_definition(cursor, &text));
    }
    let alternatives = alternatives(reader, cursor, 0)?;
    reader.semicolon(cursor, &format!("the rule `{text}`"))?;
    check_inline(is_inline, &alternatives)?;
    let position = reader.grammar.rules.len() - 1;
    reader.emptied.extend(alternatives.is_empty().then_some(position));
    let rule = &mut reader.grammar.rules[position];
    (rule.is_inline, rule.display, rule.alternatives) = (is_inline, display, alternatives);
    Ok(())
}

/// What follows the head of a `rule` that `|=` adds to.
fn extension(reader: &mut Reader, cursor: &mut Cursor, rule: Rule, attributes: Attributes) -> Read<()> {
    if rule.is_pub || rule.value_type.is_some() || !attributes.list.is_empty() {
        let error = Diagnostic::error(rule.name.span, "`|=` only adds alternatives");
        return Err(error.help("`pub`, the type and the attributes belong where the rule is declared"));
    }
    cursor.eat("|=");
    let alternatives = alternatives(reader, cursor, 0)?;
    reader.semicolon(cursor, &format!("these alternatives of `{}`", rule.name.text))?;
    reader.grammar.extended.push(rule.name.clone());
    reader.extensions.push(Rule { alternatives, ..rule });
    Ok(())
}

pub(super) fn check_inline(is_inline: bool, alternatives: &[Alternative]) -> Read<()> {
    let Some(yielding) = alternatives.iter().find(|it| is_inline && !it.settling.yields.is_empty()) else {
        return Ok(());
    };
    let error = Diagnostic::error(yielding.span, "an alternative of an `#[inline]` rule cannot have `#[yields]`");
    Err(error.help("put `#[yields]` on the alternatives that use this rule, or remove `#[inline]`"))
}

fn names_until(cursor: &mut Cursor, closer: &str, what: &str) -> Read<Vec<Name>> {
    let mut names = vec![cursor.name(what)?];
    while cursor.eat(",") && !cursor.is_punct(0, closer) {
        names.push(cursor.name(what)?);
    }
    cursor.expect(closer).map(|()| names)
}
