//! Splits a Yacc file into words, passing over its comments and the inside of its code.

use super::yacc::Spelling;
use crate::failure::Mistake;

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
    let mut scanner = Scanner { rest: text, line: 1 };
    let (mut words, mut is_in_rules) = (Vec::new(), false);
    loop {
        let line = scanner.line;
        match scanner.word().map_err(|message| Mistake { line, message })? {
            Some(Word::Separator) if std::mem::replace(&mut is_in_rules, true) => break,
            Some(Word::End) => break,
            word => words.extend(word.map(|word| (word, line))),
        }
    }
    words.push((Word::End, scanner.line));
    Ok(words)
}

struct Scanner<'t> {
    rest: &'t str,
    line: usize,
}

fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | '.' | '-')
}

impl<'t> Scanner<'t> {
    /// Takes a word, or something that is none.
    fn word(&mut self) -> Result<Option<Word>, String> {
        if self.comment()? {
            return Ok(None);
        } else if self.eat("%%") {
            return Ok(Some(Word::Separator));
        } else if self.eat("%{") {
            return self.prologue().map(|()| None);
        } else if self.eat("%?") {
            return Ok(None);
        } else if self.eat("_(\"") {
            let text = self.quoted('"')?;
            self.eat(")");
            return Ok(Some(Word::Symbol(Spelling::String(text))));
        } else if self.rest.starts_with(|c: char| is_in_name(c) && c != '-') {
            let name = self.take_while(is_in_name);
            return Ok(Some(match name.starts_with(|c: char| c.is_ascii_digit()) {
                true => Word::Number { is_zero: name.chars().all(|c| matches!(c, '0' | 'x' | 'X')) },
                false => Word::Symbol(Spelling::Name(name.to_owned())),
            }));
        }
        let Some(first) = self.next() else { return Ok(Some(Word::End)) };
        Ok(Some(match first {
            '%' => Word::Directive(self.take_while(is_in_name).replace('_', "-")),
            '{' => self.code().map(|()| Word::Code)?,
            '"' => Word::Symbol(Spelling::String(self.quoted('"')?)),
            '\'' => match self.quoted('\'')? {
                text if text.chars().count() == 1 => Word::Symbol(Spelling::Char(text)),
                text => return Err(format!("'{}' is not one character", text.escape_debug())),
            },
            ':' | '|' | ';' | '=' => Word::Punct(first),
            '<' => return self.bracketed('<', '>').map(|()| None),
            '[' => return self.bracketed('[', ']').map(|()| None),
            '#' if self.eat("line") => {
                self.take_while(|c| c != '\n');
                return Ok(None);
            }
            _ if first.is_whitespace() || first == ',' => return Ok(None),
            _ => return Err(format!("the character {first:?} cannot stand here")),
        }))
    }

    fn next(&mut self) -> Option<char> {
        let mut chars = self.rest.chars();
        let next = chars.next()?;
        self.rest = chars.as_str();
        self.line += usize::from(next == '\n');
        Some(next)
    }

    /// Takes `text`, which holds no line break, if it stands next.
    fn eat(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'t str {
        let start = self.rest;
        while self.rest.starts_with(&test) {
            self.next();
        }
        &start[..start.len() - self.rest.len()]
    }

    /// Takes a comment, if one stands next.
    fn comment(&mut self) -> Result<bool, String> {
        if self.eat("//") {
            self.take_while(|c| c != '\n');
        } else if self.eat("/*") {
            while !self.eat("*/") {
                self.next().ok_or("this comment has no `*/`")?;
            }
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    fn prologue(&mut self) -> Result<(), String> {
        while !self.eat("%}") {
            self.piece_of_code().ok_or("this `%{` has no `%}`")?;
        }
        Ok(())
    }

    fn code(&mut self) -> Result<(), String> {
        let mut depth = 1usize;
        while depth > 0 {
            if self.eat("{") || self.eat("<%") {
                depth += 1;
            } else if self.eat("}") || self.eat("%>") {
                depth -= 1;
            } else if !self.eat("<<") {
                self.piece_of_code().ok_or("this `{` has no `}`")?;
            }
        }
        Ok(())
    }

    /// Takes a comment, a string, a character literal, a word or one character.
    fn piece_of_code(&mut self) -> Option<()> {
        if self.eat("//") {
            while self.take_while(|c| c != '\n').ends_with('\\') {
                self.next()?;
            }
        } else if !self.comment().ok()? {
            match self.next()? {
                quote @ ('"' | '\'') => {
                    // A stray quote, as in `#error don't`, spoils no more than its line.
                    while !self.rest.starts_with('\n') {
                        match self.next()? {
                            '\\' => _ = self.next()?,
                            c if c == quote => break,
                            _ => {}
                        }
                    }
                }
                '0'..='9' => _ = self.take_while(|c| c.is_ascii_alphanumeric() || c == '\''),
                c if c.is_ascii_alphabetic() => _ = self.take_while(|c| c.is_ascii_alphanumeric() || c == '_'),
                _ => {}
            }
        }
        Some(())
    }

    fn bracketed(&mut self, open: char, close: char) -> Result<(), String> {
        let mut depth = 1usize;
        while depth > 0 {
            if !self.eat("->") {
                let next = self.next().ok_or_else(|| format!("this `{open}` has no `{close}`"))?;
                depth = depth + usize::from(next == open) - usize::from(next == close);
            }
        }
        Ok(())
    }

    /// The text up to `quote`, with C's escapes undone.
    fn quoted(&mut self, quote: char) -> Result<String, String> {
        let mut text = String::new();
        loop {
            match self.next() {
                None | Some('\n') => return Err(format!("this {quote} is not closed on its line")),
                Some('\\') => text.push(self.escape().ok_or("this has an escape that C does not know")?),
                Some(c) if c == quote => return Ok(text),
                Some(c) => text.push(c),
            }
        }
    }

    fn escape(&mut self) -> Option<char> {
        if self.rest.starts_with(|c: char| c.is_digit(8)) {
            return self.code_point(8, 3);
        }
        match self.next()? {
            'x' => self.code_point(16, usize::MAX),
            'u' => self.code_point(16, 4),
            'U' => self.code_point(16, 8),
            c @ ('\\' | '\'' | '"' | '?') => Some(c),
            letter => "\x07\x08\t\n\x0b\x0c\r".chars().nth("abtnvfr".find(letter)?),
        }
    }

    fn code_point(&mut self, radix: u32, most_digits: usize) -> Option<char> {
        let (digits, rest) =
            self.rest.split_at(self.rest.chars().take(most_digits).take_while(|c| c.is_digit(radix)).count());
        self.rest = rest;
        char::from_u32(u32::from_str_radix(digits, radix).ok()?)
    }
}
