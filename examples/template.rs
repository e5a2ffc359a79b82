//! Strings with nested interpolation, by lexer modes: `cargo run --example template -- FILE…`.
//!
//! A file binds some names with `let`, and ends with an expression, whose text is printed.

mod support;

use std::collections::HashMap;
use std::process::ExitCode;
use support::Outcome;

grammar_runtime::grammar! {
    // Each level copies the text of those inside it.
    #![max_depth(1000)]
    mod template;
    context names: &mut HashMap<&'input str, String>;

    skip r"\s+";
    skip COMMENT = r"#[^\r\n]*";
    #[display("a name")]
    token NAME = r"\p{XID_Start}\p{XID_Continue}*";
    #[push(string)]
    token OPEN_QUOTE = '"';
    #[pop]
    token CLOSE_BRACE = "}";

    // Nothing is skipped in here, and `let` or `#` is only text.
    mode string {
        #[display("text")]
        token TEXT = r#"[^"\\$\r\n]+|\$"#;
        #[display("a line break")]
        token LINE_BREAK = r"\r\n?|\n";
        #[display("an escape")]
        token ESCAPE = r#"\\[nt"\\$]"#;
        #[push(main)]
        token OPEN_BRACE = "${";
        #[pop]
        token CLOSE_QUOTE = '"';
    }

    pub file -> String = binding* expr;

    binding = "let" name:NAME "=" value:expr ";" => { names.insert(name, value); };

    #[display("an expression")]
    expr -> String
        = OPEN_QUOTE parts:part* CLOSE_QUOTE => { parts.concat() }
        | name:NAME => { names.get(name).ok_or_else(|| format!("no `let` binds `{name}`"))?.clone() }
        | function:NAME "(" argument:expr ")" => { call(function, &argument)? };

    part -> String
        = text:TEXT => { text.to_owned() }
        | LINE_BREAK => { "\n".to_owned() }
        | escape:ESCAPE => { escape[1..].replace('n', "\n").replace('t', "\t") }
        | OPEN_BRACE expr CLOSE_BRACE;
}

const SAMPLE: &str = r#"# A greeting.
let guest = "Zoë";
let price = "$5";
"Hello, ${upper("dear ${guest}")}!
Tea is \"${price}\", and \${this} is plain text."
"#;

fn main() -> ExitCode {
    support::run(SAMPLE, expand)
}

fn expand(text: &str) -> Outcome {
    let parsed = template::parse_file(text, &mut HashMap::new());
    parsed.or_else(|_| template::recover_file(text, &mut HashMap::new()).into_result())
}

fn call(function: &str, argument: &str) -> Result<String, String> {
    match function {
        "lower" => Ok(argument.to_lowercase()),
        "trim" => Ok(argument.trim().to_owned()),
        "upper" => Ok(argument.to_uppercase()),
        _ => Err(format!("unknown function `{function}`: expected `lower`, `trim` or `upper`")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use grammar_runtime::ErrorKind;
    use support::messages;

    #[test]
    fn the_sample_expands_whatever_ends_its_lines() {
        for text in [SAMPLE, &SAMPLE.replace('\n', "\r\n")] {
            assert_eq!(expand(text).unwrap(), "Hello, DEAR ZOË!\nTea is \"$5\", and ${this} is plain text.");
        }
    }

    #[test]
    fn each_mode_has_its_own_tokens() {
        assert_eq!(expand("\"let # } ${ # a comment }\n trim(\" \\t} \") }$\"").unwrap(), "let # } }$");
    }

    #[test]
    fn an_unknown_name_has_its_place() {
        assert_eq!(messages(expand(r#""a ${"b ${c}"}""#)), ["1:11: no `let` binds `c`"]);
    }

    #[test]
    fn an_unclosed_mode_names_its_innermost_opener() {
        for (text, opener) in [(r#""a ${"b"#, 5..6), (r#""a ${"b""#, 3..5)] {
            let errors = expand(text).unwrap_err();
            assert!(
                errors[0].notes().iter().any(|note| note.span() == Some(opener.clone())),
                "{:?}",
                errors[0].notes()
            );
        }
    }

    #[test]
    fn every_error_is_reported() {
        let errors = expand("let a \"1\";\nlet b = \"${a a}\";\nlet c = \"\\q\";\nb").unwrap_err();
        assert_eq!(errors.iter().map(|error| error.line()).collect::<Vec<_>>(), [1, 2, 3]);
    }

    #[test]
    fn nesting_has_a_limit() {
        let nested = |depth| format!("{}\"x\"{}", "\"${".repeat(depth), "}\"".repeat(depth));
        assert_eq!(expand(&nested(400)).unwrap(), "x");
        assert_eq!(expand(&nested(10_000)).unwrap_err()[0].kind(), ErrorKind::TooDeep);
    }
}
