//! Looks for the start of an item, as the build's reader does. Each function is given the lexemes from some point on.

use super::lexemes::Lexeme;
use std::ops::Range;

/// Some lexemes that are all in the same brackets.
pub type Run<'a> = &'a [&'a Lexeme<'a>];

/// Whether `run` starts with these lexemes.
pub fn starts(run: Run, texts: &[&str]) -> bool {
    run.len() >= texts.len() && run.iter().zip(texts).all(|(lexeme, text)| lexeme.text == *text)
}

/// What follows the attributes and doc comments.
pub fn after_attributes(mut run: Run) -> Run {
    loop {
        match run {
            [first, rest @ ..] if first.is_doc() => run = rest,
            _ if starts(run, &["#", "["]) => run = &run[2..],
            _ => return run,
        }
    }
}

/// How many lexemes the `=`, `::=` or `|=` has, if one is next.
pub fn sign(run: Run) -> Option<usize> {
    let signs: [&[&str]; 3] = [&["="], &[":", ":", "="], &["|", "="]];
    signs.into_iter().find(|sign| starts(run, sign) && !starts(&run[sign.len()..], &[">"])).map(<[_]>::len)
}

/// A `name`, or BNF's `<some name>`: its text, the bytes of its words, and what follows it.
pub fn name(run: Run) -> Option<(String, Range<usize>, Run)> {
    let (first, rest) = run.split_first()?;
    if first.text != "<" {
        return Some((first.word()?.to_owned(), first.span.clone(), rest));
    }
    let is_part = |it: &&&Lexeme| it.text.starts_with(|first: char| first.is_alphanumeric() || "_-".contains(first));
    let (words, rest) = rest.split_at(rest.iter().take_while(|it| is_part(it) && !it.is_literal()).count());
    words.first()?.word().filter(|_| starts(rest, &[">"]))?;
    let texts: Vec<_> = words.iter().filter(|it| it.text != "-").map(|it| it.word().unwrap_or(it.text)).collect();
    Some((texts.join("_"), words[0].span.start..words[words.len() - 1].span.end, &rest[1..]))
}

/// The names in any `<A, B>`, and what follows that.
pub fn parameters(run: Run) -> (Vec<String>, Run) {
    let length = run.iter().skip(1).take_while(|it| it.word().is_some() || it.text == ",").count() + 1;
    match starts(run, &["<"]) && starts(&run[length..], &[">"]) {
        true => (run[..length].iter().filter_map(|it| it.word()).map(String::from).collect(), &run[length + 1..]),
        false => (Vec::new(), run),
    }
}

/// Whether the head of a rule is next, after any `pub`.
pub fn starts_rule(run: Run) -> bool {
    name(run).map(|(.., rest)| parameters(rest).1).is_some_and(|rest| sign(rest).is_some() || starts(rest, &["-", ">"]))
}

/// Whether what comes next can only be the start of an item.
pub fn starts_item(run: Run) -> bool {
    let run = after_attributes(run);
    let is_declaration = ["token", "skip", "pattern"].iter().any(|word| starts(run, &[word]));
    starts(run, &["pub"]) || starts_rule(run) || is_declaration && starts_rule(&run[1..])
}
