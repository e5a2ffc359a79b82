//! Translators with no Rust in their grammars: `cargo run --example translate -- [SCHEME] FILE…`.
//!
//! | Scheme | From | To |
//! |---|---|---|
//! | `--polish`, the default | `a*(b+c)` | `abc+*` |
//! | `--sum` | `a+b` | `LOAD a, ADD b` |
//! | `--sum-from-right` | `a+b` | `LOAD b, ADD a` |
//! | `--assignment` | `x := a*b` | `LOAD a, MUL b, STORE x` |

#[path = "../support/mod.rs"]
mod support;
#[cfg(test)]
mod tests;

use grammar_runtime::{Output, grammar};
use std::process::ExitCode;
use support::Outcome;

grammar! {
    /// Infix to reverse Polish. An operand is one letter or digit, so the output needs no spaces.
    mod polish;

    skip r"\s+";
    #[display("a letter or a digit")]
    token OPERAND = r"[\p{Letter}0-9]";

    precedence {
        left "+" "-";
        left "*" "/";
    }

    #[display("an expression")]
    pub expr
        = a:expr op:("+" | "-") b:expr => [a b op]
        | a:expr op:("*" | "/") b:expr => [a b op]
        | "(" inner:expr ")" => [inner]
        | operand:OPERAND => [operand];
}

grammar! {
    /// Code for a machine with one accumulator.
    mod accumulator;

    skip r"\s+";
    #[display("a name")]
    token NAME = r"\p{XID_Start}\p{XID_Continue}*";

    pub sum
        = name:NAME => ["LOAD " name]
        | left:sum "+" name:NAME => [left ", ADD " name];

    // This permutes its parts, and still takes linear time.
    pub sum_from_right
        = name:NAME => ["LOAD " name]
        | name:NAME "+" right:sum_from_right => [right ", ADD " name];

    pub assignment = name:NAME ":=" value:terms => [value ", STORE " name];

    // The right side comes first, and waits in the cell W1. A term needs no cell, so one is enough.
    terms
        = only:term => [only]
        | left:term "+" right:terms => [right ", STORE W1, " left ", ADD W1"];

    term
        = name:NAME => ["LOAD " name]
        | left:term "*" name:NAME => [left ", MUL " name]
        | left:term "/" name:NAME => [left ", DIV " name];
}

struct Scheme {
    option: &'static str,
    sample: &'static str,
    translate: fn(&str) -> Outcome<Output<'_>>,
}

const SCHEMES: [Scheme; 4] = [
    Scheme {
        option: "--polish",
        sample: "a*(b+c)-(d-e)/f",
        translate: |text| polish::parse_expr(text).or_else(|_| polish::recover_expr(text).into_result()),
    },
    Scheme {
        option: "--sum",
        sample: "a+b+c+d",
        translate: |text| accumulator::parse_sum(text).or_else(|_| accumulator::recover_sum(text).into_result()),
    },
    Scheme {
        option: "--sum-from-right",
        sample: "a+b+c+d",
        translate: |text| {
            accumulator::parse_sum_from_right(text).or_else(|_| accumulator::recover_sum_from_right(text).into_result())
        },
    },
    Scheme {
        option: "--assignment",
        sample: "g := a + b*c/d + e*f",
        translate: |text| {
            accumulator::parse_assignment(text).or_else(|_| accumulator::recover_assignment(text).into_result())
        },
    },
];

fn main() -> ExitCode {
    let scheme = |option: Option<&str>| SCHEMES.iter().find(|it| Some(it.option) == option).unwrap_or(&SCHEMES[0]);
    support::run_with(
        &SCHEMES.map(|scheme| scheme.option),
        |option| scheme(option).sample,
        |option, text| support::print((scheme(option).translate)(text)?),
    )
}
