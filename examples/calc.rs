//! A calculator: `cargo run --example calc -- '2 * (3 + 4)'`.
//!
//! With no arguments it is a prompt, which asks for another line while the expression is incomplete.

mod support;

use std::io::{self, IsTerminal};
use std::process::ExitCode;
use support::{Failure, Outcome};

grammar_runtime::grammar! {
    pub mod calc;

    skip r"\s+";
    token NUMBER = r"[0-9]+(\.[0-9]+)?";

    precedence {
        left "+" "-";
        left "*" "/";
        right NEGATE;
        right "^";
    }

    #[display("an expression")]
    pub expr -> f64
        = a:expr "+" b:expr => { a + b }
        | a:expr "-" b:expr => { a - b }
        | a:expr "*" b:expr => { a * b }
        | a:expr "/" b:expr => { a / b }
        | a:expr "^" b:expr => { a.powf(b) }
        | #[prec(NEGATE)] "-" a:expr => { -a }
        | "(" expr ")"
        | n:NUMBER => { n.parse()? };
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).map(|it| it.to_string_lossy().into_owned()).collect();
    let is_success = if !arguments.is_empty() {
        answer(&arguments.join(" "))
    } else if io::stdin().is_terminal() {
        answer_each(|is_continued| {
            eprint!("{} ", if is_continued { "…" } else { ">" });
            io::stdin().lines().next()?.ok()
        })
    } else {
        let text = support::read("-".as_ref()).map_err(|error| support::report("input", "", Failure::Other(error)));
        text.is_ok_and(|text| {
            let mut lines = text.split(['\n', '\r']).map(str::to_owned);
            answer_each(|_| lines.next())
        })
    };
    if is_success { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// Says whether every expression had a value. `next_line` is told whether its line goes on with an expression.
fn answer_each(mut next_line: impl FnMut(bool) -> Option<String>) -> bool {
    let mut is_success = true;
    while let Some(text) = next_expression(&mut next_line) {
        is_success &= answer(&text);
    }
    is_success
}

/// Takes lines until they are an expression, or until no further line could make them one.
fn next_expression(mut next_line: impl FnMut(bool) -> Option<String>) -> Option<String> {
    let mut text = std::iter::from_fn(|| next_line(false)).find(|line| !line.trim().is_empty())?;
    while calc::parse_expr(&text).is_err_and(|error| error.is_incomplete())
        && let Some(line) = next_line(true)
    {
        text.extend(["\n", &line]);
    }
    Some(text)
}

fn answer(text: &str) -> bool {
    let printed = evaluate(text).map_err(Failure::from).and_then(support::print);
    printed.map_err(|failure| support::report("input", text, failure)).is_ok()
}

fn evaluate(text: &str) -> Outcome<f64> {
    calc::parse_expr(text).or_else(|_| calc::recover_expr(text).into_result())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn operators_bind_as_declared() {
        for (text, value) in
            [("2 * (3 + 4)", 14.0), ("1 - 2 - 3", -4.0), ("2^3^2", 512.0), ("-2^2", -4.0), ("2^-1", 0.5)]
        {
            assert_eq!(evaluate(text).unwrap(), value, "{text}");
        }
    }

    #[test]
    fn every_error_is_reported() {
        assert_eq!(calc::parse_expr("2 * * 3").unwrap_err().to_string(), "1:5: expected an expression, found `*`");
        let errors = evaluate("2 * * 3 + 4 + 5 + (6").unwrap_err();
        assert_eq!(errors.iter().map(|error| error.column()).collect::<Vec<_>>(), [5, 21]);
    }

    #[test]
    fn the_prompt_asks_for_more_only_while_that_can_help() {
        let mut lines = ["", "(1 +", "2)", "3 3 (", "4 *"].into_iter().map(str::to_owned);
        let texts: Vec<_> = std::iter::from_fn(|| next_expression(|_| lines.next())).collect();
        assert_eq!(texts, ["(1 +\n2)", "3 3 (", "4 *"]);
    }

    #[test]
    fn nesting_past_the_stack_budget_still_has_a_value() {
        assert_eq!(evaluate(&format!("{}7{}", "(".repeat(100_000), ")".repeat(100_000))).unwrap(), 7.0);
    }
}
