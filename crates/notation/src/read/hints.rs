//! Advice for what other notations write differently.

use super::cursor::Cursor;
use grammar_cfg::{Associativity, Diagnostic, SpanRange};
use proc_macro2::TokenTree;

/// The error for something that stands where a symbol should.
pub(super) fn not_a_symbol(cursor: &Cursor, what: &str) -> Diagnostic {
    let class = "a range of characters stands in a pattern, as in `r\"[a-z]\"`";
    let help = match cursor.peek(0) {
        Some(TokenTree::Literal(_)) if cursor.is_punct(1, "-") => class.to_owned(),
        Some(TokenTree::Literal(number)) => format!("literal text stands in quotes: `\"{number}\"`"),
        Some(TokenTree::Punct(punct)) => match punct.as_char() {
            '.' if cursor.is_punct(0, "..") => class.to_owned(),
            '-' => format!("literal text stands in quotes: `\"-\"`, and {class}"),
            '/' => "alternatives are separated by `|`".to_owned(),
            '~' | ',' => format!("symbols follow each other with only a space; the text itself is `\"{punct}\"`"),
            '!' | '&' => format!(
                "a rule cannot look ahead, but a token can, by `#[not_before]`; the text itself is `\"{punct}\"`"
            ),
            ':' => "a label is one name before one symbol, as in `x:item`; the text itself is `\":\"`".to_owned(),
            ';' | '|' | '>' => return cursor.expected(what),
            _ => format!("literal text stands in quotes: `\"{punct}\"`"),
        },
        _ => return cursor.expected(what),
    };
    cursor.expected(what).help(help)
}

/// The error for a rule's name with no `=` after it.
pub(super) fn not_a_definition(cursor: &Cursor, name: &str) -> Diagnostic {
    let help = match Associativity::from_keyword(name) {
        Some(_) => format!("such a line stands in a block: `precedence {{ {name} …; }}`"),
        None => how_to_define(name),
    };
    cursor.expected("`=`").help(help)
}

pub(super) fn how_to_define(name: &str) -> String {
    format!("a rule is written `{name} = …;`, or with a type, `{name} -> Type = …;`")
}

/// Refuses what can be neither the next alternative nor the next item, after an action.
pub(super) fn after_action(cursor: &Cursor) -> Diagnostic {
    let help = "an action ends its alternative, and `|` starts the next. For code in the middle, write `@{ … }`";
    cursor.expected("`|` or `;` after the action").help(help)
}

/// Advice for a name that other notations have built in.
pub(crate) fn built_in_elsewhere(name: &str) -> Option<&'static str> {
    match name {
        "ε" | "epsilon" | "EPSILON" | "empty" | "EMPTY" => {
            Some("for an empty alternative write `()`, or nothing at all")
        }
        "SOI" => Some("leave it out: an entry rule always matches the whole input"),
        "EOF" | "EOI" => Some(
            "leave it out: an entry rule always matches the whole input. Inside a rule, the end of input is `@end`",
        ),
        "error" => Some("the text that recovery gives up is written `@error`"),
        _ => None,
    }
}

/// Whether a plain string was surely meant as a pattern: it has `[a-z]+`, `\s*` or the like.
pub(crate) fn looks_like_pattern(literal: &str) -> bool {
    let Some(repeated) = literal.strip_suffix(['+', '*']) else { return false };
    let is_class = repeated.ends_with(']') && repeated.find('[').is_some_and(|open| repeated.len() - open > 2);
    is_class || ["\\s", "\\d", "\\w"].iter().any(|class| repeated.ends_with(class))
}

/// The error for a Yacc-style action, which here reads as a repetition.
pub(crate) fn action_without_arrow(span: SpanRange) -> Diagnostic {
    Diagnostic::error(span, "this looks like an action, but without `=>` braces mean a repetition")
        .help("write `=> { … }` for the alternative's value, or `@{ … }` for an effect in the middle of it")
}
