//! Splits a Yacc file into words, passing over its comments and the inside of its code.

use super::yacc::Spelling;
use crate::failure::Mistake;
use unscanny::Scanner;

/// A token of a Yacc file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Word {
    Symbol(Spelling),
    /// Without its `%`, and with `-` for `_`.
    Directive(String),
    Number {
        is_zero: bool,
    },
    /// `{ … }`, or the predicate `%?{ … }`.
    Code,
    /// `%%`.
    Separator,
    Punct(char),
    End,
}

/// The words up to the second `%%`, each with its line, and then [`Word::End`].
///
/// Prologues, `<types>` and `[names]` say nothing about the language, so they are left out.
pub(super) fn scan(text: &str) -> Result<Vec<(Word, usize)>, Mistake> {
    let (mut input, mut words, mut line, mut is_in_rules) = (Scanner::new(text), Vec::new(), 1, false);
    loop {
        let start = input.cursor();
        match word(&mut input).map_err(|message| Mistake { line, message })? {
            Some(Word::Separator) if std::mem::replace(&mut is_in_rules, true) => break,
            Some(Word::End) => break,
            word => words.extend(word.map(|word| (word, line))),
        }
        line += input.from(start).matches('\n').count();
    }
    words.push((Word::End, line));
    Ok(words)
}

fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | '.' | '-')
}

/// Takes a word, or something that is none.
fn word(input: &mut Scanner) -> Result<Option<Word>, String> {
    let start = input.cursor();
    let Some(first) = input.eat() else { return Ok(Some(Word::End)) };
    Ok(Some(match first {
        '%' if input.eat_if('%') => Word::Separator,
        '%' if input.eat_if('{') => return prologue(input).map(|()| None),
        '%' if input.eat_if('?') => return Ok(None),
        '%' => Word::Directive(input.eat_while(is_in_name).replace('_', "-")),
        '_' if input.eat_if("(\"") => {
            let text = quoted(input, '"')?;
            input.eat_if(')');
            Word::Symbol(Spelling::String(text))
        }
        _ if is_in_name(first) && first != '-' => {
            input.eat_while(is_in_name);
            match input.from(start) {
                digits if first.is_ascii_digit() => Word::Number { is_zero: digits.chars().all(|c| "0xX".contains(c)) },
                name => Word::Symbol(Spelling::Name(name.to_owned())),
            }
        }
        '{' => code(input).map(|()| Word::Code)?,
        '"' => Word::Symbol(Spelling::String(quoted(input, '"')?)),
        '\'' => match quoted(input, '\'')? {
            text if text.chars().count() == 1 => Word::Symbol(Spelling::Char(text)),
            text => return Err(format!("'{}' is not one character", text.escape_debug())),
        },
        ':' | '|' | ';' | '=' => Word::Punct(first),
        '<' => return bracketed(input, '<', '>').map(|()| None),
        '[' => return bracketed(input, '[', ']').map(|()| None),
        '/' if input.eat_if('*') => return block_comment(input).map(|()| None),
        '/' | '#' if input.eat_if(if first == '/' { "/" } else { "line" }) => {
            input.eat_until('\n');
            return Ok(None);
        }
        _ if first.is_whitespace() || first == ',' => return Ok(None),
        _ => return Err(format!("the character {first:?} cannot stand here")),
    }))
}

fn block_comment(input: &mut Scanner) -> Result<(), String> {
    input.eat_until("*/");
    if input.eat_if("*/") { Ok(()) } else { Err("this comment has no `*/`".to_owned()) }
}

fn prologue(input: &mut Scanner) -> Result<(), String> {
    while !input.eat_if("%}") {
        piece_of_code(input).ok_or("this `%{` has no `%}`")?;
    }
    Ok(())
}

fn code(input: &mut Scanner) -> Result<(), String> {
    let mut depth = 1usize;
    while depth > 0 {
        if input.eat_if('{') || input.eat_if("<%") {
            depth += 1;
        } else if input.eat_if('}') || input.eat_if("%>") {
            depth -= 1;
        } else if !input.eat_if("<<") {
            piece_of_code(input).ok_or("this `{` has no `}`")?;
        }
    }
    Ok(())
}

/// Takes a comment, a string, a character literal, a word or one character.
fn piece_of_code(input: &mut Scanner) -> Option<()> {
    match input.eat()? {
        '/' if input.eat_if('*') => block_comment(input).ok()?,
        '/' if input.eat_if('/') => {
            while input.eat_until('\n').ends_with('\\') {
                input.eat()?;
            }
        }
        quote @ ('"' | '\'') => {
            // A stray quote, as in `#error don't`, spoils no more than its line.
            while !input.at('\n') && !input.eat_if(quote) {
                input.eat_if('\\');
                input.eat()?;
            }
        }
        '0'..='9' => _ = input.eat_while(|c: char| c.is_ascii_alphanumeric() || c == '\''),
        c if c.is_ascii_alphabetic() => _ = input.eat_while(|c: char| c.is_ascii_alphanumeric() || c == '_'),
        _ => {}
    }
    Some(())
}

fn bracketed(input: &mut Scanner, open: char, close: char) -> Result<(), String> {
    let mut depth = 1usize;
    while depth > 0 {
        if !input.eat_if("->") {
            let next = input.eat().ok_or_else(|| format!("this `{open}` has no `{close}`"))?;
            depth = depth + usize::from(next == open) - usize::from(next == close);
        }
    }
    Ok(())
}

/// The text up to `quote`, with C's escapes undone.
fn quoted(input: &mut Scanner, quote: char) -> Result<String, String> {
    let mut text = String::new();
    loop {
        match input.eat() {
            None | Some('\n') => return Err(format!("this {quote} is not closed on its line")),
            Some('\\') => text.push(escape(input).ok_or("this has an escape that C does not know")?),
            Some(c) if c == quote => return Ok(text),
            Some(c) => text.push(c),
        }
    }
}

fn escape(input: &mut Scanner) -> Option<char> {
    if input.at(|c: char| c.is_digit(8)) {
        return code_point(input, 8, 3);
    }
    match input.eat()? {
        'x' => code_point(input, 16, usize::MAX),
        'u' => code_point(input, 16, 4),
        'U' => code_point(input, 16, 8),
        c @ ('\\' | '\'' | '"' | '?') => Some(c),
        letter => "\x07\x08\t\n\x0b\x0c\r".chars().nth("abtnvfr".find(letter)?),
    }
}

fn code_point(input: &mut Scanner, radix: u32, most_digits: usize) -> Option<char> {
    let digits: String = input.after().chars().take(most_digits).take_while(|c| c.is_digit(radix)).collect();
    input.expect(digits.as_str());
    char::from_u32(u32::from_str_radix(&digits, radix).ok()?)
}
