//! A JSON value, which borrows each string that has no escapes.

use std::borrow::Cow;

#[derive(Debug, PartialEq)]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Number(f64),
    String(Cow<'a, str>),
    Array(Vec<Value<'a>>),
    Object(Vec<(Cow<'a, str>, Value<'a>)>),
}

/// What a string token stands for. The lexer has checked its escapes. Half a surrogate pair becomes U+FFFD.
pub fn unquote(token: &str) -> Cow<'_, str> {
    let mut rest = &token[1..token.len() - 1];
    if !rest.contains('\\') {
        return rest.into();
    }
    let mut text = String::with_capacity(rest.len());
    while let Some(backslash) = rest.find('\\') {
        text.push_str(&rest[..backslash]);
        rest = &rest[backslash..];
        let units = std::iter::from_fn(|| take_escape(&mut rest));
        text.extend(char::decode_utf16(units).map(|it| it.unwrap_or(char::REPLACEMENT_CHARACTER)));
    }
    (text + rest).into()
}

/// The UTF-16 code unit of the escape that `rest` starts with, if it starts with one.
fn take_escape(rest: &mut &str) -> Option<u16> {
    let (unit, length) = match rest.strip_prefix('\\')?.as_bytes()[0] {
        b'u' => (u16::from_str_radix(&rest[2..6], 16).expect("the token has four hex digits"), 6),
        b'b' => (0x08, 2),
        b'f' => (0x0c, 2),
        b'n' => (0x0a, 2),
        b'r' => (0x0d, 2),
        b't' => (0x09, 2),
        itself => (itself.into(), 2),
    };
    *rest = &rest[length..];
    Some(unit)
}
