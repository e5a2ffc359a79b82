//! The values of single tokens. The lexer has checked their form, so only their ranges are left.

use std::borrow::Cow;
use std::num::ParseIntError;

/// A date, a time or both, each as it is written.
#[derive(Debug, PartialEq)]
pub struct Moment<'a> {
    pub date: Option<&'a str>,
    pub time: Option<&'a str>,
    /// `Z` or `+01:00`. Without it the moment is local.
    pub offset: Option<&'a str>,
}

pub fn moment(text: &str) -> Result<Moment<'_>, String> {
    let (date, rest) = if text.as_bytes()[4] == b'-' { (text.get(..10), text.get(11..)) } else { (None, Some(text)) };
    let offset = rest.and_then(|rest| Some(&rest[rest.find(['Z', 'z', '+', '-'])?..]));
    let time = rest.map(|rest| &rest[..rest.len() - offset.map_or(0, str::len)]);
    let check = |digits: &str, name: &str, least: u32, most: u32| match digits.parse() {
        Ok(number) if (least..=most).contains(&number) => Ok(number),
        _ => Err(format!("the {name} must be from {least} to {most}, and is {digits}")),
    };
    if let Some(date) = date {
        let year = check(&date[..4], "year", 0, 9999)?;
        let days = match check(&date[5..7], "month", 1, 12)? {
            2 => 28 + u32::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        check(&date[8..], "day", 1, days)?;
    }
    for clock in time.into_iter().chain(offset.map(|offset| &offset[1..]).filter(|clock| !clock.is_empty())) {
        check(&clock[..2], "hour", 0, 23)?;
        check(&clock[3..5], "minute", 0, 59)?;
        // 60 is a leap second.
        check(clock.get(6..8).unwrap_or("0"), "second", 0, 60)?;
    }
    Ok(Moment { date, time, offset })
}

pub fn integer(text: &str) -> Result<i64, ParseIntError> {
    let (digits, radix) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (digits, 16),
        Some(("0o", digits)) => (digits, 8),
        Some(("0b", digits)) => (digits, 2),
        _ => (text, 10),
    };
    i64::from_str_radix(&without_underscores(digits), radix)
}

pub fn without_underscores(number: &str) -> Cow<'_, str> {
    if number.contains('_') { number.replace('_', "").into() } else { number.into() }
}

/// A line break right after the opening quotes is no part of a string.
pub fn without_first_break(text: &str) -> &str {
    text.strip_prefix('\n').or_else(|| text.strip_prefix("\r\n")).unwrap_or(text)
}

/// The value of what stands between the quotes of a basic string.
#[inline]
pub fn unescape(text: &str) -> Result<Cow<'_, str>, String> {
    Ok(if text.contains('\\') { replace_escapes(text)?.into() } else { text.into() })
}

#[cold]
fn replace_escapes(mut rest: &str) -> Result<String, String> {
    let mut value = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        value += plain;
        let letter = escape.as_bytes()[0];
        rest = &escape[1..];
        match letter {
            b'u' | b'U' => {
                let digits;
                (digits, rest) = rest.split_at(if letter == b'u' { 4 } else { 8 });
                let character = u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
                value.push(character.ok_or_else(|| format!("U+{digits} is no character"))?);
            }
            b'b' => value.push('\x08'),
            b'f' => value.push('\x0c'),
            b'n' => value.push('\n'),
            b'r' => value.push('\r'),
            b't' => value.push('\t'),
            b'"' | b'\\' => value.push(letter.into()),
            // A backslash at the end of a line takes all the space after it along.
            _ => rest = rest.trim_start_matches([' ', '\t', '\r', '\n']),
        }
    }
    Ok(value + rest)
}
