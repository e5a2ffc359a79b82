//! Alternatives, and the EBNF in them.

use super::attributes::Attributes;
use super::cursor::{Brackets, Cursor, Read};
use super::heads::starts_item;
use super::reader::Reader;
use super::{MAX_NESTING, hints, labels, marks};
use crate::rust::is_identifier;
use crate::{Alternative, Count, Element, Ending, Lookahead, Operator, Repeat, TemplateItem, Term, TermKind};
use grammar_cfg::{Diagnostic, SpanRange};
use proc_macro2::{Delimiter, TokenTree};

/// The greatest number in `x{2,5}`. Each count up to it is a rule.
pub const MAX_COUNT: usize = 1000;

/// Those whose `#[cfg]`s hold.
pub(super) fn alternatives(reader: &mut Reader, cursor: &mut Cursor, depth: usize) -> Read<Vec<Alternative>> {
    let mut alternatives = Vec::new();
    cursor.eat("|");
    loop {
        let is_kept = reader.conditions.strip(cursor)? || reader.is_left_out;
        let was_left_out = reader.is_left_out;
        reader.is_left_out |= !is_kept;
        let alternative = alternative(reader, cursor, depth);
        reader.is_left_out = was_left_out;
        alternatives.extend(Some(alternative?).filter(|_| is_kept));
        if !cursor.eat("|") {
            return Ok(alternatives);
        }
    }
}

// These functions call each other for each level of brackets. What does not is kept out of them, and so off the stack.
fn alternative(reader: &mut Reader, cursor: &mut Cursor, depth: usize) -> Read<Alternative> {
    let ends = |c: &Cursor| c.at_end() || c.is_punct(0, "|") || c.is_punct(0, ";") || c.is_punct(0, "=>");
    let mut alternative = Alternative::empty(SpanRange::default());
    while !(ends(cursor) || depth == 0 && starts_item(cursor)) {
        let mut attributes = attributes(cursor, &mut alternative, depth)?;
        if !ends(cursor) {
            let first = if alternative.elements.is_empty() { cursor.span() } else { alternative.span };
            alternative.elements.push(element(reader, cursor, &mut attributes, depth)?);
            alternative.span = cursor.since(first);
        }
        attributes.finish()?;
    }
    ending(cursor, &mut alternative, depth).map(|()| alternative)
}

/// Reads the attributes before an element, and takes out those that belong to its `alternative`.
pub(super) fn attributes(cursor: &mut Cursor, alternative: &mut Alternative, depth: usize) -> Read<Attributes> {
    let Alternative { docs, elements, prec, settling, preference, .. } = alternative;
    let first = cursor.span();
    let mut attributes = Attributes::read(cursor)?;
    let rank = |cursor: &mut Cursor| if cursor.at_end() { Ok(1) } else { cursor.number("a whole number") };
    if let Some(rank) = attributes.take("prefer", "#[prefer(2)]", rank)?
        && preference.replace((rank, cursor.since(first))).is_some()
    {
        return Err(Diagnostic::error(cursor.since(first), "an alternative has one `#[prefer]`"));
    }
    if let Some(operator) = attributes.take("prec", "#[prec(NAME)]", level)? {
        if prec.is_some() || settling.has_no_level {
            let place = prec.as_ref().map_or(cursor.since(first), Operator::span);
            return Err(Diagnostic::error(place, "an alternative has one `#[prec]`"));
        }
        (settling.has_no_level, *prec) = (operator.is_none(), operator);
    }
    if depth == 0 && elements.is_empty() {
        *docs += &attributes.docs;
        settling.yields = attributes.take("yields", "#[yields(\"else\", NAME)]", lookaheads)?.unwrap_or_default();
    }
    Ok(attributes)
}

/// Reads any `=>` and what follows it. An empty `alternative` gets the span of the token nearest to it.
fn ending(cursor: &mut Cursor, alternative: &mut Alternative, depth: usize) -> Read<()> {
    let (before, arrow, has_arrow) = (cursor.previous_span(), cursor.span(), cursor.eat("=>"));
    let arrow = cursor.since(arrow);
    if alternative.elements.is_empty() {
        alternative.span = if has_arrow { arrow } else { before };
    }
    if !has_arrow {
        return Ok(());
    }
    if depth > 0 {
        let error = Diagnostic::error(
            arrow,
            format!("a group cannot have {}", if is_name_of_alternative(cursor) { "a name" } else { "an action" }),
        );
        return Err(error.help("make the group a rule of its own, or use an effect: `@{ … }`"));
    }
    alternative.ending = if let Some(block) = cursor.group(Delimiter::Brace) {
        Ending::Action(block.group)
    } else if let Some(brackets) = cursor.group(Delimiter::Bracket) {
        Ending::Template(template(&brackets)?)
    } else if is_name_of_alternative(cursor) {
        Ending::Named(cursor.name("a name")?)
    } else {
        let help = "write it as `=> { … }`. A lone name with a capital letter, as in `=> Sum`, names the alternative";
        return Err(cursor.expected("an action in braces").help(help));
    };
    if cursor.is_punct(0, ",")
        || cursor.is_literal(0)
        || cursor.is_ident(0) && cursor.is_punct(1, ":") && !cursor.is_definition(1)
    {
        return Err(hints::after_action(cursor));
    }
    Ok(())
}

/// Anything else after `=>` is taken for Rust that lacks its braces.
fn is_name_of_alternative(cursor: &mut Cursor) -> bool {
    let Some(TokenTree::Ident(name)) = cursor.peek(0) else { return false };
    let is_name =
        is_identifier(name) && name.to_string().starts_with(|first: char| first != '_' && !first.is_lowercase());
    cursor.position += 1;
    let is_alone = cursor.at_end() || cursor.is_punct(0, "|") || cursor.is_punct(0, ";") || starts_item(cursor);
    cursor.position -= 1;
    is_name && is_alone
}

/// The argument of `#[prec]`, or `None` for `()`.
fn level(cursor: &mut Cursor) -> Read<Option<Operator>> {
    match cursor.group(Delimiter::Parenthesis) {
        Some(nothing) => Cursor::inside(&nothing).expect_end("`)`").map(|()| None),
        None => cursor.operator().map(Some),
    }
}

/// The arguments of `#[yields]`.
fn lookaheads(cursor: &mut Cursor) -> Read<Vec<Lookahead>> {
    let mut listed = Vec::new();
    while listed.is_empty() || cursor.eat(",") && !cursor.at_end() {
        listed.push(match cursor.eat("@") {
            false => Lookahead::Token(cursor.operator()?),
            true if cursor.eat_word("end") => Lookahead::End,
            true if cursor.eat_word("error") => Lookahead::Error,
            true => return Err(cursor.expected("`end` or `error` after `@`")),
        });
    }
    Ok(listed)
}

pub(super) fn element(
    reader: &mut Reader,
    cursor: &mut Cursor,
    attributes: &mut Attributes,
    depth: usize,
) -> Read<Element> {
    let label = labels::label(cursor)?;
    let mut term = term(reader, cursor, depth)?;
    if let TermKind::Repeat(repeat) = &mut term.kind {
        repeat.greedy = attributes.take_flag("greedy")?;
        repeat.trailing = repeat.separator.is_some() && attributes.take_flag("trailing")?;
    }
    marks::on_term(reader, attributes, &term)?;
    Ok(Element { label, term })
}

fn term(reader: &mut Reader, cursor: &mut Cursor, depth: usize) -> Read<Term> {
    let term = symbol(reader, cursor, depth)?;
    suffixes(reader, cursor, term, depth)
}

fn suffixes(reader: &mut Reader, cursor: &mut Cursor, mut term: Term, mut depth: usize) -> Read<Term> {
    let mut has_suffix = false;
    loop {
        const SUFFIXES: [(&str, Count); 5] = [
            ("**", Count::ZeroOrMore),
            ("++", Count::OneOrMore),
            ("*", Count::ZeroOrMore),
            ("+", Count::OneOrMore),
            ("?", Count::ZeroOrOne),
        ];
        let at = cursor.span();
        let (suffix, count) = match counted(cursor)? {
            Some(count) => ("", count),
            None => match SUFFIXES.into_iter().find(|(suffix, _)| cursor.eat(suffix)) {
                Some(found) => found,
                None => return Ok(term),
            },
        };
        depth += 1;
        check_depth(depth, cursor)?;
        let after_list = has_suffix && matches!(&term.kind, TermKind::Repeat(list) if list.separator.is_some());
        if after_list || has_suffix && suffix.len() == 2 {
            let error = Diagnostic::error(at, "each side of `**` or `++` is one symbol with no suffix");
            return Err(error.help("say what is meant with parentheses"));
        }
        let separator = if suffix.len() == 2 { Some(symbol(reader, cursor, depth)?) } else { None };
        let span = cursor.since(term.span);
        let repeat = Repeat { item: term, count, separator, trailing: false, greedy: false, is_bracketed: false };
        (term, has_suffix) = (Term { kind: TermKind::Repeat(Box::new(repeat)), span }, true);
    }
}

/// `{3}`, `{2,5}` or `{2,}`, if that is next. No other braces start with a number.
fn counted(cursor: &mut Cursor) -> Read<Option<Count>> {
    let Some(braces) = cursor.peek_group(0).filter(|it| it.group.delimiter() == Delimiter::Brace) else {
        return Ok(None);
    };
    let (mut inside, span) = (Cursor::inside(&braces), braces.span);
    let Some(least) = inside.is_number().then(|| inside.number("a count").ok()).flatten() else { return Ok(None) };
    let most = match inside.eat(",") {
        true if inside.at_end() => None,
        true => Some(inside.number("a count")?),
        // More likely an action that lacks its `=>`.
        false if !inside.at_end() => return Ok(None),
        false => Some(least),
    };
    inside.expect_end("`}`")?;
    cursor.position += 1;
    let (message, help) = match (least, most) {
        (0, None) => return Ok(Some(Count::ZeroOrMore)),
        (1, None) => return Ok(Some(Count::OneOrMore)),
        (_, Some(0)) => {
            ("a count of 0 matches nothing".into(), "leave the symbol out, or for an action write `=> { 0 }`")
        }
        (_, Some(most)) if most < least => (format!("no count is from {least} to {most}"), "write the lesser first"),
        _ if most.unwrap_or(least) > MAX_COUNT => {
            (format!("a count may be {MAX_COUNT} at most"), "write `+`, and check the length in an action")
        }
        _ => return Ok(Some(Count::Between(least, most))),
    };
    Err(Diagnostic::error(span, message).help(help))
}

fn symbol(reader: &mut Reader, cursor: &mut Cursor, depth: usize) -> Read<Term> {
    check_depth(depth, cursor)?;
    let (first, what) = (cursor.span(), "a token, a rule or a group");
    let kind = match cursor.peek(0) {
        _ if cursor.is_number() => {
            return Err(hints::not_a_symbol(cursor, what));
        }
        Some(TokenTree::Literal(_)) => TermKind::Text(cursor.text_or_bytes(what)?),
        Some(TokenTree::Group(group)) => {
            let group = cursor.group(group.delimiter()).expect("it is next");
            brackets(reader, &group, depth + 1)?
        }
        Some(TokenTree::Punct(at)) if at.as_char() == '@' => special(cursor)?,
        Some(TokenTree::Punct(punct)) if punct.as_char() != '<' => return Err(hints::not_a_symbol(cursor, what)),
        _ if cursor.is_punct(0, "<") && (cursor.is_punct(2, ":") || cursor.is_literal(1)) => {
            let help = "write a label as `name:symbol`. Only a rule that is declared with parameters takes arguments";
            return Err(Diagnostic::error(first, "`< >` holds neither labels nor tokens here").help(help));
        }
        _ => {
            let name = cursor.name(what)?;
            let mut arguments = Vec::new();
            if reader.rules_with_parameters.contains(&name.text) && cursor.eat("<") {
                while arguments.is_empty() || cursor.eat(",") && !cursor.is_punct(0, ">") {
                    arguments.push(term(reader, cursor, depth + 1)?);
                }
                cursor.expect(">")?;
            }
            TermKind::Name(name, arguments)
        }
    };
    Ok(Term { kind, span: cursor.since(first) })
}

/// A symbol that starts with `@`.
fn special(cursor: &mut Cursor) -> Read<TermKind> {
    cursor.position += 1;
    let words =
        [("span", TermKind::Span), ("text", TermKind::Matched), ("error", TermKind::Error), ("end", TermKind::End)];
    Ok(match words.into_iter().find(|(word, _)| cursor.eat_word(word)) {
        Some((_, kind)) => kind,
        None if cursor.is_group(0, Delimiter::Brace) => TermKind::Effect(cursor.block()?.group),
        None => return Err(cursor.expected("`span`, `text`, `error`, `end` or `{` after `@`")),
    })
}

fn brackets(reader: &mut Reader, group: &Brackets, depth: usize) -> Read<TermKind> {
    let mut inside = Cursor::inside(group);
    let read = alternatives(reader, &mut inside, depth);
    let read = read.and_then(|alternatives| inside.expect_end("`|` or the closing bracket").map(|()| alternatives));
    if read.as_ref().is_ok_and(Vec::is_empty) {
        let error = Diagnostic::error(group.span, "`#[cfg]` leaves this group with no alternative");
        return Err(error.help("add an empty one, `| ()`, or put `#[cfg]` on the alternative around the group"));
    }
    let count = match group.group.delimiter() {
        Delimiter::Bracket => Count::ZeroOrOne,
        Delimiter::Brace => Count::ZeroOrMore,
        _ => return read.map(TermKind::Group),
    };
    let is_rust = |error: &Diagnostic| error.message.starts_with("expected") && !error.message.ends_with("`~`");
    let alternatives = match read {
        Err(error) if count == Count::ZeroOrMore && is_rust(&error) => {
            return Err(hints::action_without_arrow(group.span).label(error.span, error.message));
        }
        read => read?,
    };
    let item = Term { kind: TermKind::Group(alternatives), span: group.span };
    let repeat = Repeat { item, count, separator: None, trailing: false, greedy: false, is_bracketed: true };
    Ok(TermKind::Repeat(Box::new(repeat)))
}

fn check_depth(depth: usize, cursor: &Cursor) -> Read<()> {
    if depth > MAX_NESTING {
        let error = Diagnostic::error(cursor.span(), format!("this is nested more than {MAX_NESTING} deep"));
        return Err(error.help("make the inner part a rule of its own"));
    }
    Ok(())
}

fn template(brackets: &Brackets) -> Read<Vec<TemplateItem>> {
    let (mut cursor, mut items, what) = (Cursor::inside(brackets), Vec::new(), "a label or a string");
    while !cursor.at_end() {
        items.push(match cursor.is_literal(0) {
            true => TemplateItem::Text(cursor.text(what)?.value),
            false => TemplateItem::Label(cursor.ident(what)?, cursor.previous_span()),
        });
    }
    Ok(items)
}
