//! The `#![…]` lines.

use super::Read;
use super::attributes::Attribute;
use super::cursor::Cursor;
use crate::diagnostic::{Diagnostic, Place};
use crate::spelling::did_you_mean;
use proc_macro2::Delimiter;
use std::fmt;

/// The greatest `k` of a class `ll(k)` or `strong_ll(k)`.
pub const MAX_LOOKAHEAD: usize = 16;

/// What the `#![…]` lines ask for.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// `#![engine]`.
    pub engine: Option<(Engine, Place)>,
    /// Each `#![class]`.
    pub classes: Vec<(Class, Place)>,
    /// `#![ignore_case]`.
    pub ignore_case: bool,
    /// `#![keep_bom]`.
    pub keep_bom: bool,
    /// `#![skip_first_line]`.
    pub skip_first_line: Option<String>,
    /// `#![allow(unused)]`.
    pub allow_unused: bool,
    /// `#![max_depth]`.
    pub max_depth: Option<usize>,
    /// `#![max_forest]`.
    pub max_forest: Option<usize>,
}

/// The kind of parser that runs a grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// Recursive descent.
    Descent,
    /// A predictive table.
    Ll,
    /// Shift-reduce.
    Lr,
    /// Generalised shift-reduce.
    Glr,
}

/// A class of grammars.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// `ll(k)`.
    Ll(usize),
    /// `strong_ll(k)`.
    StrongLl(usize),
    /// `simple_ll(1)`.
    SimpleLl,
    /// `lr(0)`.
    Lr0,
    /// `slr(1)`.
    Slr,
    /// `lalr(1)`.
    Lalr,
    /// `lr(1)`.
    Lr1,
    /// `operator_precedence`.
    OperatorPrecedence,
    /// `simple_precedence`.
    SimplePrecedence,
    /// `regular`.
    Regular,
}

impl Engine {
    /// Every engine.
    pub const ALL: [Engine; 4] = [Engine::Descent, Engine::Ll, Engine::Lr, Engine::Glr];

    /// As it is written in `#![engine]`.
    pub fn name(self) -> &'static str {
        match self {
            Engine::Descent => "descent",
            Engine::Ll => "ll",
            Engine::Lr => "lr",
            Engine::Glr => "glr",
        }
    }
}

/// As it is written in `#![class]`.
impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Class::Ll(k) => write!(f, "ll({k})"),
            Class::StrongLl(k) => write!(f, "strong_ll({k})"),
            Class::SimpleLl => f.write_str("simple_ll(1)"),
            Class::Lr0 => f.write_str("lr(0)"),
            Class::Slr => f.write_str("slr(1)"),
            Class::Lalr => f.write_str("lalr(1)"),
            Class::Lr1 => f.write_str("lr(1)"),
            Class::OperatorPrecedence => f.write_str("operator_precedence"),
            Class::SimplePrecedence => f.write_str("simple_precedence"),
            Class::Regular => f.write_str("regular"),
        }
    }
}

impl Options {
    pub(super) fn add(&mut self, option: &Attribute) -> Read<()> {
        let place = option.place;
        let flag = || option.read(&format!("#![{}]", option.name), |_| Ok(true));
        let limit = || option.read(&format!("#![{}(1000)]", option.name), |c| c.number("a number").map(Some));
        match &*option.name {
            "engine" if self.engine.is_some() => {
                return Err(Diagnostic::error(place, "a grammar has one engine").into());
            }
            "engine" => self.engine = Some((option.read("#![engine(lr)]", engine)?, place)),
            "class" => self.classes.push((option.read("#![class(ll(1))]", class)?, place)),
            "ignore_case" => self.ignore_case = flag()?,
            "keep_bom" => self.keep_bom = flag()?,
            "skip_first_line" => self.skip_first_line = Some(option.read("#![skip_first_line(\"#!\")]", line_start)?),
            "max_depth" => self.max_depth = limit()?,
            "max_forest" => self.max_forest = limit()?,
            "allow" => {
                let unused = |c: &mut Cursor| if c.eat_word("unused") { Ok(true) } else { Err(c.expected("`unused`")) };
                self.allow_unused = option.read("#![allow(unused)]", unused)?;
            }
            name => {
                let known = [
                    "engine",
                    "class",
                    "ignore_case",
                    "keep_bom",
                    "skip_first_line",
                    "max_depth",
                    "max_forest",
                    "allow",
                ];
                let error = Diagnostic::error(place, format!("there is no option `#![{name}]`"));
                return Err(did_you_mean(error, name, known).into());
            }
        }
        Ok(())
    }
}

fn line_start(cursor: &mut Cursor) -> Read<String> {
    let text = cursor.text("the text that the line starts with")?;
    if text.is_regex || text.ignore_case || text.value.contains(['\r', '\n']) {
        return Err(Diagnostic::error(text.span, "this must be a plain string with no line break").into());
    }
    Ok(text.value)
}

fn engine(cursor: &mut Cursor) -> Read<Engine> {
    let name = cursor.ident("an engine")?;
    Engine::ALL.into_iter().find(|engine| name == engine.name()).ok_or_else(|| {
        let error = Diagnostic::error(name.span(), format!("there is no engine `{name}`"));
        error
            .help("the engines are `descent`, `ll`, `lr` and `glr`; with no `#![engine]`, one is chosen for you")
            .into()
    })
}

fn class(cursor: &mut Cursor) -> Read<Class> {
    let name = cursor.ident("a class")?;
    let k = match cursor.group(Delimiter::Parenthesis) {
        None => None,
        Some(group) => {
            let mut inside = Cursor::inside(&group);
            let k = inside.number::<usize>("a number of tokens")?;
            inside.expect_end("`)`")?;
            Some(k)
        }
    };
    let place = cursor.since(name.span());
    Ok(match (&*name.to_string(), k) {
        ("ll", Some(k @ 1..=MAX_LOOKAHEAD)) => Class::Ll(k),
        ("strong_ll", Some(k @ 1..=MAX_LOOKAHEAD)) => Class::StrongLl(k),
        ("ll" | "strong_ll", Some(_)) => {
            let error = Diagnostic::error(place, format!("the lookahead must be from 1 to {MAX_LOOKAHEAD} tokens"));
            return Err(error.help("`#![engine(glr)]` looks as far ahead as it must").into());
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
            return Err(Diagnostic::error(place, "there is no such class").help(help).into());
        }
    })
}
