//! `token`, `skip`, `pattern`, `mode` and `extern`.

use super::attributes::Attributes;
use super::cursor::{Cursor, Read};
use super::heads::starts_item;
use super::marks;
use super::reader::Reader;
use crate::{Derived, ExternArm, Name, Operator, Piece, Test, Text, TokenItem};
use grammar_cfg::{Collect, Counted, Diagnostic, Guard, SpanRange, Until};

const TEXT: &str = "a literal, or a pattern such as r\"[0-9]+\"";

pub(super) fn token(reader: &mut Reader, cursor: &mut Cursor, mut attributes: Attributes, modes: &[Name]) -> Read<()> {
    let is_skipped = cursor.eat_word("skip");
    if !is_skipped && !cursor.eat_word("token") {
        return Err(cursor.expected("`token` or `skip`"));
    }
    let name = if is_skipped && cursor.is_literal(0) { None } else { Some(cursor.name("the name of the token")?) };
    if name.is_some() && !cursor.eat_definition() {
        return Err(cursor.expected("`=`"));
    }
    if let Some(name) = name.as_ref().filter(|_| !is_skipped && (cursor.is_punct(1, ":") || cursor.is_word(1, "if"))) {
        return tested(reader, cursor, attributes, name);
    }
    let text = cursor.text_or_bytes(TEXT)?;
    let span = name.as_ref().map_or(text.span, |name| name.span);
    let mut item = TokenItem { is_skipped, modes: modes.to_vec(), ..bare(name, Some(text), span, &mut attributes)? };
    lexer_attributes(&mut item, &mut attributes)?;
    marks::highlight(reader, &mut attributes, span)?;
    if is_skipped && let Some(keyword) = item.also.first() {
        return Err(Diagnostic::error(keyword.span, "`#[also]` belongs on a `token`: rules never see a `skip`"));
    }
    attributes.finish()?;
    if cursor.is_punct(0, "|") || cursor.is_literal(0) {
        let error = Diagnostic::error(cursor.span(), "a token has one literal or one pattern");
        return Err(error.help("join them in a pattern, as in r\"true|false\", or write a rule"));
    }
    reader.semicolon(cursor, "this token")?;
    reader.grammar.tokens.push(item);
    Ok(())
}

/// What follows `token NAME =` in a token that Rust code decides.
fn tested(reader: &mut Reader, cursor: &mut Cursor, mut attributes: Attributes, name: &Name) -> Read<()> {
    let item = bare(Some(name.clone()), None, name.span, &mut attributes)?;
    marks::highlight(reader, &mut attributes, name.span)?;
    if let Some(attribute) = attributes.list.first() {
        let message = "a token with a test takes only `#[display]`, `#[also]` and `#[highlight]`: it is lexed as the token before `if`";
        return Err(Diagnostic::error(attribute.span, message));
    }
    let label = cursor.is_punct(1, ":").then(|| cursor.binding()).transpose()?;
    cursor.position += usize::from(label.is_some());
    let base = cursor.operator()?;
    if !cursor.eat_word("if") {
        return Err(cursor.expected("`if`").help("a test is written `token TYPE = name:NAME if { is_type(name) };`"));
    }
    let test = Test { label, base, block: cursor.block()?.group };
    reader.semicolon(cursor, "this token")?;
    reader.grammar.tokens.push(TokenItem { derived: Some(Derived::Tested(test)), ..item });
    Ok(())
}

pub(super) fn piece(reader: &mut Reader, cursor: &mut Cursor) -> Read<()> {
    let name = cursor.name("the name of the pattern")?;
    if !cursor.eat_definition() {
        return Err(cursor.expected("`=`"));
    }
    let text = cursor.text_or_bytes(TEXT)?;
    reader.grammar.pieces.push(Piece { name, text });
    reader.semicolon(cursor, "this pattern")
}

/// At least `least` tokens, up to a `;` or the next item.
pub(super) fn list(cursor: &mut Cursor, least: usize) -> Read<Vec<Operator>> {
    let mut tokens = Vec::new();
    while tokens.len() < least || !(cursor.at_end() || cursor.is_punct(0, ";") || starts_item(cursor)) {
        if cursor.is_punct(0, ",") {
            return Err(cursor.expected("a token or `;`").help("the tokens of a list have only spaces between them"));
        }
        tokens.push(cursor.operator()?);
    }
    Ok(tokens)
}

pub(super) fn mode(reader: &mut Reader, cursor: &mut Cursor) -> Read<()> {
    let mut names = vec![cursor.name("the name of the mode")?];
    while cursor.eat(",") {
        names.push(cursor.name("the name of a mode")?);
    }
    reader.each_item(&cursor.block()?, &|reader, cursor| {
        let attributes = Attributes::read(cursor)?;
        token(reader, cursor, attributes, &names)
    });
    for name in names {
        if reader.grammar.modes.iter().all(|known| known.text != name.text) {
            reader.grammar.modes.push(name);
        }
    }
    Ok(())
}

pub(super) fn extern_block(reader: &mut Reader, cursor: &mut Cursor) -> Read<()> {
    if reader.grammar.extern_type.is_some() {
        return Err(Diagnostic::error(cursor.previous_span(), "a grammar has one `extern` block"));
    }
    reader.grammar.extern_type = Some(cursor.rust_type()?);
    reader.each_item(&cursor.block()?, &extern_arm);
    Ok(())
}

fn extern_arm(reader: &mut Reader, cursor: &mut Cursor) -> Read<()> {
    let mut attributes = Attributes::read(cursor)?;
    let (first, what) = (cursor.span(), "a literal or the name of a token");
    let (name, text) =
        if cursor.is_literal(0) { (None, Some(literal(cursor, what)?)) } else { (Some(cursor.name(what)?), None) };
    let item = bare(name, text, cursor.since(first), &mut attributes)?;
    marks::highlight(reader, &mut attributes, item.span)?;
    if let Some(attribute) = attributes.list.first() {
        let message =
            "an `extern` token takes only `#[display]`, `#[also]` and `#[highlight]`: its own lexer does the rest";
        return Err(Diagnostic::error(attribute.span, message));
    }
    let value_type = if cursor.eat("->") { Some(cursor.value_type()?) } else { None };
    if !cursor.eat_definition() {
        return Err(cursor.expected("`=`"));
    }
    let start = cursor.position;
    cursor.skip_to(&[";", "=>"]);
    if cursor.position == start {
        return Err(cursor.expected("a Rust pattern for the lexer's token"));
    }
    let pattern = cursor.taken_since(start);
    let value = match (value_type, if cursor.eat("=>") { Some(cursor.block()?.group) } else { None }) {
        (Some(value_type), Some(block)) => Some((value_type, block)),
        (None, None) => None,
        _ => {
            let error = Diagnostic::error(item.span, "a token with a value needs both a type and a block");
            return Err(error.help("write it as `NUMBER -> i64 = Tok::Number(n) => { n };`"));
        }
    };
    reader.semicolon(cursor, "this token")?;
    reader.grammar.tokens.push(TokenItem { arm: Some(ExternArm { pattern, value }), ..item });
    Ok(())
}

/// A token with only the attributes that do not concern the lexer.
fn bare(name: Option<Name>, text: Option<Text>, span: SpanRange, attributes: &mut Attributes) -> Read<TokenItem> {
    let keywords = |cursor: &mut Cursor| {
        let mut keywords = vec![literal(cursor, "a literal")?];
        while cursor.eat(",") && !cursor.at_end() {
            keywords.push(literal(cursor, "a literal")?);
        }
        Ok(keywords)
    };
    Ok(TokenItem {
        docs: std::mem::take(&mut attributes.docs),
        display: attributes.take_display()?,
        also: attributes.take("also", "#[also(\"get\", \"set\")]", keywords)?.unwrap_or_default(),
        name,
        text,
        span,
        ..TokenItem::default()
    })
}

fn lexer_attributes(item: &mut TokenItem, attributes: &mut Attributes) -> Read<()> {
    item.priority = attributes.take("priority", "#[priority(1)]", |c| c.number("a whole number"))?.unwrap_or(0);
    item.until = attributes.take("until", "#[until(\"*/\", nested)]", |cursor| {
        let closer = cursor.text_or_bytes("the closing text")?;
        let Text { value: closer, is_bytes, span, .. } = closer;
        let mut until = Until { closer, is_bytes, nested: false, is_line: false, span };
        while cursor.eat(",") && !cursor.at_end() {
            match (cursor.eat_word("nested"), cursor.eat_word("line")) {
                (true, false) => until.nested = true,
                (false, true) => until.is_line = true,
                _ => return Err(cursor.expected("`nested` or `line`")),
            }
        }
        Ok(until)
    })?;
    item.counted = attributes.take("counted", "#[counted(decimal)]", |cursor| {
        let way = Counted::ALL.into_iter().find(|way| cursor.eat_word(way.name()));
        way.ok_or_else(|| cursor.expected("`decimal`, `hex`, `big_endian` or `little_endian`"))
    })?;
    if let (Some(until), Some(_)) = (&item.until, item.counted) {
        return Err(Diagnostic::error(until.span, "a token has `#[until]` or `#[counted]`, not both"));
    }
    for (name, negated) in [("before", false), ("not_before", true)] {
        let Some(text) =
            attributes.take(name, &format!("#[{name}(r\"[a-z]\")]"), |c| c.text("a class of characters"))?
        else {
            continue;
        };
        let class = if text.is_regex { text.value } else { escape(&text.value) };
        let class = if text.ignore_case { format!("(?i){class}") } else { class };
        if item.guard.replace(Guard { class, negated, span: text.span }).is_some() {
            return Err(Diagnostic::error(text.span, "a token has `#[before]` or `#[not_before]`, not both"));
        }
    }
    item.push = attributes.take("push", "#[push(mode_name)]", |cursor| cursor.name("the name of a mode"))?;
    item.switch = attributes.take("switch", "#[switch(mode_name)]", |cursor| cursor.name("the name of a mode"))?;
    item.pop = attributes.take_flag("pop")?;
    item.joins_lines = item.is_skipped && attributes.take_flag("joins_lines")?;
    match (&item.push, &item.switch) {
        (Some(mode), None) if item.pop => {
            Err(Diagnostic::error(mode.span, "a token has `#[push]` or `#[pop]`, not both"))
        }
        (push, Some(mode)) if item.pop || push.is_some() => {
            Err(Diagnostic::error(mode.span, "a token with `#[switch]` has neither `#[push]` nor `#[pop]`"))
        }
        _ => Ok(()),
    }
}

fn literal(cursor: &mut Cursor, what: &str) -> Read<Text> {
    let text = cursor.text_or_bytes(what)?;
    if text.is_regex {
        return Err(Diagnostic::error(text.span, format!("expected {what}, found a pattern")));
    }
    Ok(text)
}

/// A regular expression for just `text`.
fn escape(text: &str) -> String {
    let escaped = |c: char| if r"\.+*?()|[]{}^$#&-~".contains(c) { format!("\\{c}") } else { c.into() };
    text.chars().map_vec(escaped).concat()
}
