//! The syntax of TOML 1.0, after the ABNF of its specification.

use super::document::{Document, Key, Table, Value};
use super::scalar::{self, unescape, without_first_break};
use std::borrow::Cow;

grammar_runtime::grammar! {
    // `1.5` is a float after `=` and two keys before it, and `[[` opens a header or two arrays.
    #![contextual]
    // A `Value` drops recursively. An array or an inline table is two rules high.
    #![max_depth(256)]
    pub mod toml;
    context document: &mut Document<'input>;

    skip r"[ \t]+";
    skip COMMENT = r"#(?&PRINTABLE)*";
    #[display("end of line")]
    token NEWLINE = r"\r?\n";

    pattern PRINTABLE = r"[\t\x20-\x7e\x{80}-\x{10ffff}]";
    pattern ESCAPE = r#"\\(["\\bfnrt]|u[[:xdigit:]]{4}|U[[:xdigit:]]{8})"#;
    pattern BASIC = r#"[\t\x20-\x7e\x{80}-\x{10ffff}--"\\]|(?&ESCAPE)"#;
    pattern LITERAL = r"[\t\x20-\x7e\x{80}-\x{10ffff}--']";
    pattern BASIC_LINES = r"(?&BASIC)|(?&NEWLINE)|\\[ \t]*(?&NEWLINE)";
    pattern LITERAL_LINES = r"(?&LITERAL)|(?&NEWLINE)";

    #[display("a key")]
    token BARE_KEY = r"[A-Za-z0-9_-]+";
    #[display("a string")]
    token BASIC_STRING = r#""(?&BASIC)*""#;
    #[display("a string")]
    token LITERAL_STRING = r"'(?&LITERAL)*'";
    #[display("a string")]
    token LONG_BASIC_STRING = r#""{3}("{0,2}(?&BASIC_LINES))*"{3,5}"#;
    #[display("a string")]
    token LONG_LITERAL_STRING = r"'{3}('{0,2}(?&LITERAL_LINES))*'{3,5}";

    pattern DECIMAL = r"[+-]?(0|[1-9](_?[0-9])*)";
    pattern DIGITS = r"[0-9](_?[0-9])*";
    pattern EXPONENT = r"[eE][+-]?(?&DIGITS)";
    #[display("a number")]
    token INTEGER = r"(?&DECIMAL)|0x[[:xdigit:]](_?[[:xdigit:]])*|0o[0-7](_?[0-7])*|0b[01](_?[01])*";
    #[display("a number")]
    token FLOAT = r"(?&DECIMAL)((?&EXPONENT)|\.(?&DIGITS)(?&EXPONENT)?)|[+-]?(inf|nan)";

    #[display("a date")]
    token DATE = r"[0-9]{4}-[0-9]{2}-[0-9]{2}";
    #[display("a time")]
    token TIME = r"[0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?";
    #[display("a date")]
    token DATE_TIME = r"(?&DATE)[Tt ](?&TIME)([Zz]|[+-][0-9]{2}:[0-9]{2})?";

    pub file = expression? (NEWLINE expression?)*;

    expression -> ()
        = key:key "=" value:value => { document.assign(key, value)? }
        | "[" key:key "]" => { document.open_table(key)? }
        | "[[" key:key "]]" => { document.add_table(key)? };

    #[display("a key")]
    key -> Key<'input> = first:simple_key rest:("." simple_key)* => { Key::new(first, rest)? };
    #[display("a key")]
    simple_key -> Cow<'input, str> = text:BARE_KEY => { text.into() } | short_string;

    short_string -> Cow<'input, str>
        = text:BASIC_STRING => { unescape(&text[1..text.len() - 1])? }
        | text:LITERAL_STRING => { text[1..text.len() - 1].into() };

    #[display("a value")]
    value -> Value<'input>
        = text:short_string => { Value::String(text) }
        | text:LONG_BASIC_STRING => { Value::String(unescape(without_first_break(&text[3..text.len() - 3]))?) }
        | text:LONG_LITERAL_STRING => { Value::String(without_first_break(&text[3..text.len() - 3]).into()) }
        | text:INTEGER => { Value::Integer(scalar::integer(text)?) }
        | text:FLOAT => { Value::Float(scalar::without_underscores(text).parse()?) }
        | text:("true" | "false") => { Value::Bool(text == "true") }
        | text:(DATE | TIME | DATE_TIME) => { Value::Moment(Box::new(scalar::moment(text)?)) }
        | "[" NEWLINE* #[trailing] items:item ** comma "]" => { Value::Array(items) }
        | "{" pairs:pair ** "," "}" => { Value::Table(Table::inline(pairs)?) };

    item -> Value<'input> = value:value NEWLINE*;
    comma = "," NEWLINE*;
    pair -> (Key<'input>, Value<'input>) = key "=" value;
}
