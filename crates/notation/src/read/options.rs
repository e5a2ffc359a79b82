//! The `#![…]` lines.

use super::attributes::Attribute;
use super::cursor::{Cursor, Read};
use crate::spelling::did_you_mean;
use crate::{Class, Engine, MAX_LOOKAHEAD, Options};
use grammar_cfg::Diagnostic;
use proc_macro2::Delimiter;

pub(super) fn add(options: &mut Options, option: &Attribute) -> Read<()> {
    let span = option.span;
    let flag = || option.read(&format!("#![{}]", option.name), |_| Ok(true));
    let limit = || option.read(&format!("#![{}(1000)]", option.name), |c| c.number("a number").map(Some));
    match &*option.name {
        "engine" => {
            let engine = option.read("#![engine(lr)]", engine)?;
            // Files that are also used alone may each ask for it.
            let (known, first) = *options.engine.get_or_insert((engine, span));
            if known != engine {
                return Err(Diagnostic::error(span, "a grammar has one engine").label(first, "first asked for here"));
            }
        }
        "class" => options.classes.push((option.read("#![class(ll(1))]", class)?, span)),
        "ignore_case" => options.ignore_case = flag()?,
        "contextual" => options.contextual = flag()?,
        "lalr" => options.lalr = flag()?,
        "syntax" => options.syntax = flag()?,
        "bytes" => options.bytes = flag()?,
        "keep_bom" => options.keep_bom = flag()?,
        "skip_first_line" => options.skip_first_line = Some(option.read("#![skip_first_line(\"#!\")]", line_start)?),
        "max_depth" => options.max_depth = limit()?,
        "max_forest" => options.max_forest = limit()?,
        "allow" => {
            let unused = |c: &mut Cursor| if c.eat_word("unused") { Ok(true) } else { Err(c.expected("`unused`")) };
            options.allow_unused = option.read("#![allow(unused)]", unused)?;
        }
        name => {
            let known =
                "engine class ignore_case contextual lalr syntax bytes keep_bom skip_first_line max_depth max_forest allow"
                    .split(' ');
            let error = Diagnostic::error(span, format!("there is no option `#![{name}]`"));
            return Err(did_you_mean(error, name, known));
        }
    }
    Ok(())
}

fn line_start(cursor: &mut Cursor) -> Read<String> {
    let text = cursor.text("the text that the line starts with")?;
    if text.is_regex || text.ignore_case || text.value.contains(['\r', '\n']) {
        return Err(Diagnostic::error(text.span, "this must be a plain string with no line break"));
    }
    Ok(text.value)
}

fn engine(cursor: &mut Cursor) -> Read<Engine> {
    let (span, name) = (cursor.span(), cursor.ident("an engine")?);
    Engine::ALL.into_iter().find(|engine| name == engine.name()).ok_or_else(|| {
        let error = Diagnostic::error(span, format!("there is no engine `{name}`"));
        error.help("the engines are `descent`, `ll`, `lr` and `glr`; with no `#![engine]`, one is chosen for you")
    })
}

fn class(cursor: &mut Cursor) -> Read<Class> {
    let (first, name) = (cursor.span(), cursor.ident("a class")?);
    let k = match cursor.group(Delimiter::Parenthesis) {
        None => None,
        Some(group) => {
            let mut inside = Cursor::inside(&group);
            let k = inside.number::<usize>("a number of tokens")?;
            inside.expect_end("`)`")?;
            Some(k)
        }
    };
    let span = cursor.since(first);
    Ok(match (&*name.to_string(), k) {
        ("ll", Some(k @ 1..=MAX_LOOKAHEAD)) => Class::Ll(k),
        ("strong_ll", Some(k @ 1..=MAX_LOOKAHEAD)) => Class::StrongLl(k),
        ("ll" | "strong_ll", Some(_)) => {
            let error = Diagnostic::error(span, format!("the lookahead must be from 1 to {MAX_LOOKAHEAD} tokens"));
            return Err(error.help("`#![engine(glr)]` looks as far ahead as it must"));
        }
        ("simple_ll", Some(1)) => Class::SimpleLl,
        ("lr", Some(0)) => Class::Lr0,
        ("slr", Some(1)) => Class::Slr,
        ("lalr", Some(1)) => Class::Lalr,
        ("lr", Some(1)) => Class::Lr1,
        ("operator_precedence", None) => Class::OperatorPrecedence,
        ("simple_precedence", None) => Class::SimplePrecedence,
        ("regular", None) => Class::Regular,
        _ => {
            let help = "the classes are `ll(k)`, `strong_ll(k)`, `simple_ll(1)`, `lr(0)`, `slr(1)`, `lalr(1)`, `lr(1)`, \
                        `operator_precedence`, `simple_precedence` and `regular`";
            return Err(Diagnostic::error(span, "there is no such class").help(help));
        }
    })
}
