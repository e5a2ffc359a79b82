//! Splits a Yacc file into words, passing over its comments and the inside of its code.

use super::dialect::Dialect;
use super::yacc::Spelling;
use super::{code, text};
use crate::failure::Mistake;
use unscanny::Scanner;

/// A token of a Yacc file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Word {
    Symbol(Spelling),
    /// Without its `%`, and with `-` for `_`.
    Directive(String),
    /// One that is too large is `i32::MAX`.
    Number(i32),
    /// `{ … }`, with what it holds.
    Code(String),
    /// `%?`, which makes a predicate of the code after it.
    Predicate,
    /// `%%`.
    Separator,
    Punct(char),
    End,
}

/// The words up to the second `%%`, each with its line, and then [`Word::End`].
///
/// Prologues, `<types>` and `[names]` say nothing about the language, so they are left out.
pub(super) fn scan(text: &str, dialect: Dialect) -> Result<Vec<(Word, usize)>, Mistake> {
    let (mut input, mut words, mut line, mut is_in_rules) = (Scanner::new(text), Vec::new(), 1, false);
    loop {
        let start = input.cursor();
        let word = match dialect {
            Dialect::Bison => word(&mut input),
            Dialect::Grmtools => word_of_grmtools(&mut input),
        };
        match word.map_err(|message| Mistake { line, message })? {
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
        '%' if input.eat_if('{') => return code::prologue(input).map(|()| None),
        '%' if input.eat_if('?') => Word::Predicate,
        '%' => Word::Directive(input.eat_while(is_in_name).replace('_', "-")),
        '_' if input.eat_if("(\"") => {
            let string = string(input)?;
            input.eat_if(')');
            string
        }
        _ if is_in_name(first) && first != '-' => {
            input.eat_while(is_in_name);
            match input.from(start) {
                digits if first.is_ascii_digit() => Word::Number(number(digits)),
                name => Word::Symbol(Spelling::Name(name.to_owned())),
            }
        }
        '{' => code::c_block(input).map(|()| Word::Code(input.get(start + 1..input.cursor() - 1).to_owned()))?,
        '"' => string(input)?,
        '\'' => match quoted(input, '\'')? {
            text if text.chars().count() == 1 => Word::Symbol(Spelling::Char(text)),
            text => return Err(format!("'{}' is not one character", text.escape_debug())),
        },
        ':' | '|' | ';' | '=' => Word::Punct(first),
        '<' => return bracketed(input, '<', '>').map(|()| None),
        '[' => return bracketed(input, '[', ']').map(|()| None),
        '/' if input.eat_if('*') => return code::block_comment(input).map(|()| None),
        '/' | '#' if input.eat_if(if first == '/' { "/" } else { "line" }) => {
            input.eat_until('\n');
            return Ok(None);
        }
        _ if first.is_whitespace() || first == ',' => return Ok(None),
        _ => return Err(format!("the character {first:?} cannot stand here")),
    }))
}

/// The same, where grmtools differs.
fn word_of_grmtools(input: &mut Scanner) -> Result<Option<Word>, String> {
    let start = input.cursor();
    Ok(Some(match input.eat() {
        Some('%') if input.at('{') => return Err("grmtools has no `%{`".to_owned()),
        // These take Rust with no braces around it.
        Some('%') if ["actiontype", "parse-param", "parse-generics"].into_iter().any(|name| input.eat_if(name)) => {
            input.eat_until('\n');
            return Ok(None);
        }
        Some('-') if input.eat_if('>') => return code::rust_type(input).map(|()| None),
        Some('{') => code::rust_block(input).map(|()| Word::Code(String::new()))?,
        Some(quote @ ('"' | '\'')) => {
            // A name is never empty, and has no escapes, but the text of `%epp` may have an escaped quote.
            input.eat();
            while !input.at([quote, '\n']) && !input.done() {
                input.eat_if('\\');
                input.eat();
            }
            let text = input.from(start + 1).to_owned();
            if !input.eat_if(quote) {
                return Err(format!("this {quote} is not closed on its line"));
            }
            Word::Symbol(Spelling::String { written: text.clone(), text })
        }
        Some(first) if first.is_ascii_alphabetic() || first == '_' => {
            input.eat_while(|c| is_in_name(c) && c != '-');
            Word::Symbol(Spelling::Name(input.from(start).to_owned()))
        }
        _ => {
            input.jump(start);
            return word(input);
        }
    }))
}

fn number(digits: &str) -> i32 {
    let hexadecimal = digits.strip_prefix("0x").or(digits.strip_prefix("0X"));
    hexadecimal.map_or(digits.parse(), |digits| i32::from_str_radix(digits, 16)).unwrap_or(i32::MAX)
}

/// Takes the rest of a string.
fn string(input: &mut Scanner) -> Result<Word, String> {
    let start = input.cursor();
    let text = quoted(input, '"')?;
    Ok(Word::Symbol(Spelling::String { text, written: input.get(start..input.cursor() - 1).to_owned() }))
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
    let mut bytes = Vec::new();
    loop {
        // An octal or hexadecimal escape is a byte, and several may spell one character.
        let is_byte = input.at('\\') && input.scout(1).is_some_and(|c| c == 'x' || c.is_digit(8));
        let next = match input.eat() {
            None | Some('\n') => return Err(format!("this {quote} is not closed on its line")),
            Some('\\') => escape(input).ok_or("this has an escape that C does not know")?,
            Some(c) if c == quote => return Ok(text::from_bytes(&bytes)),
            Some(c) => c,
        };
        match u8::try_from(next) {
            Ok(byte) if is_byte => bytes.push(byte),
            _ => bytes.extend(next.encode_utf8(&mut [0; 4]).bytes()),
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
