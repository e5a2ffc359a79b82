//! Parses JSON by RFC 8259 and prints a summary: `cargo run --release --example json -- FILE…`.

#[path = "../support/mod.rs"]
mod support;
mod value;

use std::borrow::Cow;
use std::process::ExitCode;
use support::Outcome;
use value::{Value, unquote};

grammar_runtime::grammar! {
    // A `Value` drops recursively. An array is one rule high, and an object two.
    #![max_depth(1024)]
    mod json;

    skip r"[ \t\r\n]+";
    #[display("a string")]
    token STRING = r#""([^"\\\x00-\x1f]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#;
    #[display("a number")]
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

    #[display("a value")]
    pub value -> Value<'input>
        = "null" => { Value::Null }
        | "true" => { Value::Bool(true) }
        | "false" => { Value::Bool(false) }
        | text:NUMBER => { Value::Number(text.parse()?) }
        | text:STRING => { Value::String(unquote(text)) }
        | "[" items:value ** "," "]" => { Value::Array(items) }
        | "{" members:member ** "," "}" => { Value::Object(members) };

    member -> (Cow<'input, str>, Value<'input>) = key:STRING ":" value:value => { (unquote(key), value) };
}

const SAMPLE: &str = include_str!("sample.json");

fn main() -> ExitCode {
    support::run(SAMPLE, |text| Ok(summary(&parse(text)?)))
}

/// The fast parser first. Only if that fails, the one that goes on after an error.
fn parse(text: &str) -> Outcome<Value<'_>> {
    json::parse_value(text).or_else(|_| json::recover_value(text).into_result())
}

fn summary(root: &Value) -> String {
    let [mut objects, mut arrays, mut strings, mut numbers, mut booleans, mut nulls, mut deepest] = [0_usize; 7];
    let mut pending = vec![(root, 1)];
    while let Some((value, depth)) = pending.pop() {
        deepest = deepest.max(depth);
        match value {
            Value::Null => nulls += 1,
            Value::Bool(_) => booleans += 1,
            Value::Number(_) => numbers += 1,
            Value::String(_) => strings += 1,
            Value::Array(items) => {
                arrays += 1;
                pending.extend(items.iter().map(|item| (item, depth + 1)));
            }
            Value::Object(members) => {
                objects += 1;
                pending.extend(members.iter().map(|(_, item)| (item, depth + 1)));
            }
        }
    }
    format!(
        "objects: {objects}, arrays: {arrays}, strings: {strings}, numbers: {numbers}, booleans: {booleans}, \
         nulls: {nulls}, depth: {deepest}"
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use grammar_runtime::{ErrorKind, decode};

    #[test]
    fn the_sample_is_summed_up() {
        let expected = "objects: 3, arrays: 2, strings: 5, numbers: 3, booleans: 2, nulls: 1, depth: 4";
        assert_eq!(summary(&parse(SAMPLE).unwrap()), expected);
        assert_eq!(json::ENGINE, "descent");
    }

    #[test]
    fn escapes_are_decoded() {
        let text = r#""a\n\"\\u\/\u00e9\ud83d\ude00\udead\u0041é""#;
        assert_eq!(parse(text).unwrap(), Value::String("a\n\"\\u/é😀\u{fffd}Aé".into()));
    }

    #[test]
    fn a_file_from_windows_has_the_same_value() {
        let marked = format!("\u{feff}{}", SAMPLE.replace('\n', "\r\n"));
        let utf16: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [marked.as_bytes(), &utf16] {
            assert_eq!(parse(&decode(bytes).unwrap()).unwrap(), parse(SAMPLE).unwrap());
        }
    }

    #[test]
    fn every_error_is_reported() {
        let errors = parse("{\"a\": [1 2],\n \"b\" null,\n \"c\": tru }").unwrap_err();
        assert_eq!(errors.iter().map(|error| error.line()).collect::<Vec<_>>(), [1, 2, 3]);
    }

    #[test]
    fn nesting_has_a_limit() {
        let nested = |depth| "[".repeat(depth) + &"]".repeat(depth);
        assert!(parse(&nested(1024)).is_ok());
        for depth in [1025, 100_000] {
            assert_eq!(parse(&nested(depth)).unwrap_err()[0].kind(), ErrorKind::TooDeep);
        }
    }
}
