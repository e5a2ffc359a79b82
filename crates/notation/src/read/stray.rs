//! Names the characters that come into a grammar from books, word processors and other notations.

/// A message and its advice for the start of `rest`, which is no token of Rust, if it is a known slip.
pub fn explain_stray(rest: &str) -> Option<(String, String)> {
    let first = rest.chars().next()?;
    let inside = |closers: &[char]| rest[first.len_utf8()..].lines().next()?.split_once(closers).map(|(text, _)| text);
    let requote =
        |text: Option<&str>| format!("write literal text in plain double quotes: `{:?}`", text.unwrap_or("…"));
    let is_invisible = !first.is_ascii_graphic() && first.escape_debug().count() > 1;
    let help = match first {
        '\'' => return Some(("single quotes hold only one character".to_owned(), requote(Some(inside(&['\''])?)))),
        '`' => requote(inside(&['`', '\''])),
        '“' | '”' | '„' | '‘' | '’' | '«' | '»' | '´' => {
            requote(inside(&['“', '”', '‘', '’', '«', '»', '´']))
        }
        '→' | '⟶' | '⇒' | '←' | '≔' | '⩴' => "a rule is written `name = …;`, or `name ::= …;`".to_owned(),
        '⟨' | '⟩' | '〈' | '〉' => "write a name as it is, or between `<` and `>`".to_owned(),
        '∣' | '¦' | '│' | '｜' => "alternatives are separated by `|`".to_owned(),
        '∗' | '＊' => "a repetition is written with `*`".to_owned(),
        '\\' => r#"a backslash belongs in a string, and a pattern is a raw string: `r"\s+"`"#.to_owned(),
        _ if is_invisible => "it cannot be seen, and often comes with pasted text: delete it".to_owned(),
        _ if !first.is_ascii() => requote(Some(&rest[..first.len_utf8()])),
        _ => return None,
    };
    let shown = if is_invisible { first.escape_unicode().to_string() } else { first.to_string() };
    Some((format!("the character `{shown}` (U+{:04X}) cannot stand outside a string", u32::from(first)), help))
}
