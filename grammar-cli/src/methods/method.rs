//! The names of the methods.

use super::rnglr::Stride;
use clap::builder::{PossibleValue, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Arg, Command, arg};
use grammar_core::lr;
use grammar_core::notation::{Class, Engine, MAX_LOOKAHEAD};
use itertools::Itertools;
use std::ffi::OsStr;
use std::fmt;

/// A way to parse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// One of the macro's engines, with the rewriting or the multiplying out that it does.
    Engine(Engine),
    /// A predictive table for the grammar as written.
    Ll(usize),
    /// An automaton for the grammar as written, which must be in this class.
    Lr(Class, lr::Method),
    Canonical,
    /// RNGLR or BRNGLR, on the automaton of `glr`.
    RightNulled(Stride),
    OperatorPrecedence,
    SimplePrecedence,
    TransitionMatrix,
    TopDown,
    BottomUp,
    Unger,
    Dfa,
    /// The lexer alone, which has a table and parses nothing.
    Lexer,
}

const NAMED: [(&str, Method); 21] = [
    ("descent", Method::Engine(Engine::Descent)),
    ("ll", Method::Engine(Engine::Ll)),
    ("ll(1)", Method::Ll(1)),
    ("ll(2)", Method::Ll(2)),
    ("ll(3)", Method::Ll(3)),
    ("lr(0)", Method::Lr(Class::Lr0, lr::Method::Lr0)),
    ("slr(1)", Method::Lr(Class::Slr, lr::Method::Slr)),
    ("lalr(1)", Method::Lr(Class::Lalr, lr::Method::Lalr)),
    ("lr(1)", Method::Engine(Engine::Lr)),
    ("canonical", Method::Canonical),
    ("glr", Method::Engine(Engine::Glr)),
    ("rnglr", Method::RightNulled(Stride::Whole)),
    ("brnglr", Method::RightNulled(Stride::Binary)),
    ("operator_precedence", Method::OperatorPrecedence),
    ("simple_precedence", Method::SimplePrecedence),
    ("transition_matrix", Method::TransitionMatrix),
    ("top_down", Method::TopDown),
    ("bottom_up", Method::BottomUp),
    ("unger", Method::Unger),
    ("dfa", Method::Dfa),
    ("lexer", Method::Lexer),
];

impl Method {
    /// `--method`, which offers `lexer` only for a table.
    pub fn argument(offers_lexer: bool) -> Arg {
        let help =
            "The method; any ll(k) is one, and brackets may be left out, as in lalr1 [default: the grammar's engine]";
        arg!(--method <METHOD>).value_parser(MethodParser { offers_lexer }).help(help)
    }

    /// Whether it finds every tree of the productions, with no regard for `precedence` and `#[greedy]`.
    pub fn is_search(self) -> bool {
        matches!(self, Method::TopDown | Method::BottomUp | Method::Unger)
    }

    fn named(name: &str) -> Option<Method> {
        let plain = |name: &str| name.to_ascii_lowercase().replace(['(', ')'], "").replace('-', "_");
        let name = plain(name);
        // A lookahead of 1 goes without saying.
        let known = |name: &str| NAMED.iter().find(|(known, _)| plain(known) == name).map(|&(_, method)| method);
        known(&name).or_else(|| known(&format!("{name}1"))).or_else(|| {
            name.strip_prefix("ll")?.parse().ok().filter(|k| (1..=MAX_LOOKAHEAD).contains(k)).map(Method::Ll)
        })
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Method::Ll(k) => write!(f, "ll({k})"),
            _ => NAMED.iter().filter(|(_, method)| method == self).try_for_each(|(name, _)| f.write_str(name)),
        }
    }
}

#[derive(Clone)]
struct MethodParser {
    offers_lexer: bool,
}

impl TypedValueParser for MethodParser {
    type Value = Method;

    fn parse_ref(&self, command: &Command, _: Option<&Arg>, value: &OsStr) -> Result<Method, clap::Error> {
        let name = value.to_string_lossy();
        Method::named(&name).filter(|&method| self.offers_lexer || method != Method::Lexer).ok_or_else(|| {
            let names = self.possible_values().into_iter().flatten().map(|it| it.get_name().to_owned()).join(", ");
            let message =
                format!("there is no method `{name}`\n  the methods are {names}, and ll(k) up to {MAX_LOOKAHEAD}");
            command.clone().error(ErrorKind::InvalidValue, message)
        })
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        let offered = NAMED.iter().filter(|(_, method)| self.offers_lexer || *method != Method::Lexer);
        Some(Box::new(offered.map(|(name, _)| PossibleValue::new(name))))
    }
}
