//! Splits the text of an included file into Rust's tokens, and keeps the place of each.
//!
//! The compiler would do the first for a macro, but it gives every token one span, and an error no place at all.

use super::stray::explain_stray;
use grammar_cfg::{Diagnostic, Excerpt, FileId, SpanRange};
use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};
use std::rc::Rc;
use unicode_ident::{is_xid_continue, is_xid_start};

/// How deep brackets may nest, in actions too.
const MAX_BRACKETS: usize = 256;

const PUNCTUATION: &str = "~!@#$%^&*-=+|;:,<.>/?";

const BRACKETS: [(char, char, Delimiter); 3] =
    [('(', ')', Delimiter::Parenthesis), ('[', ']', Delimiter::Bracket), ('{', '}', Delimiter::Brace)];

/// Where a token stands, and for a group, those inside it.
#[derive(Clone)]
pub(super) struct Place {
    pub excerpt: Excerpt,
    pub inside: Rc<Vec<Place>>,
}

/// Some tokens, and a place for each.
#[derive(Default)]
pub(super) struct Placed {
    pub tokens: Vec<TokenTree>,
    pub places: Vec<Place>,
}

/// The tokens of `text`, which is that of `file`. To the compiler they all stand at `span`.
pub(super) fn tokenise(text: &str, file: FileId, span: Span) -> Result<Placed, Diagnostic> {
    let mut lexer = Lexer { text, at: 0, start: 0, file, span, placed: Placed::default(), open: Vec::new() };
    while let Some(first) = lexer.rest().chars().next() {
        lexer.start = lexer.at;
        lexer.token(first)?;
    }
    let Some(&(start, _)) = lexer.open.last() else { return Ok(lexer.placed) };
    (lexer.start, lexer.at) = (start, start + 1);
    Err(lexer.error(format!("this `{}` is never closed", lexer.lexeme())))
}

/// Where the token, comment or space ends that starts at the byte `start`, and what is wrong with it. A bracket is a
/// token here, and what is never closed ends with its opener.
pub fn lexeme_end(text: &str, start: usize) -> (usize, Option<Diagnostic>) {
    let (file, span) = (FileId(0), Span::call_site());
    let mut lexer = Lexer { text, at: start, start, file, span, placed: Placed::default(), open: Vec::new() };
    let error = match lexer.rest().chars().next() {
        None => None,
        Some('(' | '[' | '{' | ')' | ']' | '}') => return (start + 1, None),
        Some(first) => lexer.token(first).err(),
    };
    (lexer.at, error)
}

struct Lexer<'t> {
    text: &'t str,
    /// The token being read is the bytes `start..at`.
    start: usize,
    at: usize,
    file: FileId,
    span: Span,
    /// What the innermost open bracket holds so far.
    placed: Placed,
    /// Where each open bracket is, and what came before it.
    open: Vec<(usize, Placed)>,
}

impl<'t> Lexer<'t> {
    fn token(&mut self, first: char) -> Result<(), Diagnostic> {
        match first {
            _ if first.is_whitespace() => self.eat_while(char::is_whitespace),
            '/' if self.rest().starts_with("//") || self.rest().starts_with("/*") => self.comment()?,
            '(' | '[' | '{' | ')' | ']' | '}' => self.bracket(first)?,
            '"' => self.quoted('"')?,
            '\'' if !self.is_lifetime() => self.quoted('\'')?,
            '0'..='9' => self.number()?,
            _ if starts_word(first) => self.word()?,
            _ if first == '\'' || PUNCTUATION.contains(first) => {
                self.at += 1;
                let goes_on = self.rest().starts_with(|next| next == '\'' || PUNCTUATION.contains(next))
                    && !(self.rest().starts_with("//") || self.rest().starts_with("/*"));
                self.push(Punct::new(first, if goes_on || first == '\'' { Spacing::Joint } else { Spacing::Alone }));
            }
            _ => {
                self.at += first.len_utf8();
                return Err(self.unreadable("this cannot be read as part of a grammar"));
            }
        }
        Ok(())
    }

    fn comment(&mut self) -> Result<(), Diagnostic> {
        let (is_line, mut depth) = (self.rest().starts_with("//"), 0);
        if is_line {
            self.eat_while(|next| next != '\n');
        }
        while !is_line && (depth > 0 || self.at == self.start) {
            (self.at, depth) = match self.text.as_bytes()[self.at..] {
                [b'/', b'*', ..] => (self.at + 2, depth + 1),
                [b'*', b'/', ..] => (self.at + 2, depth - 1),
                [_, ..] => (self.at + 1, depth),
                [] => return Err(self.unclosed(2, "comment")),
            };
        }
        let (mark, body) =
            if is_line { ('/', &self.lexeme()[2..]) } else { ('*', &self.text[self.start + 2..self.at - 2]) };
        if let Some(docs) = body.strip_prefix(mark).filter(|_| !self.lexeme()[3..].starts_with(mark)) {
            self.push(Punct::new('#', Spacing::Alone));
            let before = std::mem::take(&mut self.placed);
            self.push(Ident::new("doc", self.span));
            self.push(Punct::new('=', Spacing::Alone));
            self.push(Literal::string(docs));
            self.close(before, Delimiter::Bracket);
        }
        Ok(())
    }

    fn bracket(&mut self, bracket: char) -> Result<(), Diagnostic> {
        self.at += 1;
        let Some(&(opener, _, delimiter)) = BRACKETS.iter().find(|it| it.1 == bracket) else {
            if self.open.len() == MAX_BRACKETS {
                return Err(self.error(format!("this is nested more than {MAX_BRACKETS} deep")));
            }
            self.open.push((self.start, std::mem::take(&mut self.placed)));
            return Ok(());
        };
        let error = self.error(format!("this `{bracket}` has no `{opener}` to close"));
        let Some((start, before)) = self.open.pop() else { return Err(error) };
        self.start = start;
        if !self.lexeme().starts_with(opener) {
            self.at = start + 1;
            return Err(error.label(self.place(), "this is still open"));
        }
        self.close(before, delimiter);
        Ok(())
    }

    /// Makes a group of the tokens since `before`.
    fn close(&mut self, before: Placed, delimiter: Delimiter) {
        let Placed { tokens, places } = std::mem::replace(&mut self.placed, before);
        self.push(Group::new(delimiter, TokenStream::from_iter(tokens)));
        self.placed.places.last_mut().expect("it was just pushed").inside = Rc::new(places);
    }

    /// Whether the `'` that is next starts a name that no other ends.
    fn is_lifetime(&self) -> bool {
        let after = &self.rest()[1..];
        after.starts_with(starts_word) && !after.trim_start_matches(is_xid_continue).starts_with('\'')
    }

    /// A name, or a literal that has a prefix.
    fn word(&mut self) -> Result<(), Diagnostic> {
        self.eat_while(is_xid_continue);
        let after_hashes = self.rest().trim_start_matches('#');
        let hashes = self.rest().len() - after_hashes.len();
        match (self.lexeme(), hashes, after_hashes.chars().next()) {
            ("r" | "br" | "cr", _, Some('"')) => {
                let closer = format!("\"{}", "#".repeat(hashes));
                let opener = self.lexeme().len() + closer.len();
                let Some(length) = after_hashes[1..].find(&closer) else { return Err(self.unclosed(opener, "string")) };
                self.at += length + 2 * closer.len();
                return self.literal();
            }
            ("b" | "c", 0, Some(quote @ '"')) | ("b", 0, Some(quote @ '\'')) => return self.quoted(quote),
            ("r", 1, Some(next)) if starts_word(next) => {
                self.at += 1;
                self.eat_while(is_xid_continue);
                match &self.lexeme()[2..] {
                    name @ ("_" | "self" | "Self" | "super" | "crate") => {
                        return Err(self.error(format!("`{name}` cannot be a raw identifier")));
                    }
                    name => self.push(Ident::new_raw(name, self.span)),
                }
            }
            ("r" | "br" | "cr", 1.., _) => return Err(self.error("expected a raw string after this".into())),
            (name, ..) => self.push(Ident::new(name, self.span)),
        }
        Ok(())
    }

    /// A string or a character, from its opening quote on.
    fn quoted(&mut self, quote: char) -> Result<(), Diagnostic> {
        let (mut characters, opener) = (self.rest().char_indices().skip(1), self.lexeme().len() + 1);
        while let Some((offset, next)) = characters.next() {
            if next == quote {
                self.at += offset + 1;
                return self.literal();
            } else if next == '\\' {
                characters.next();
            }
        }
        Err(self.unclosed(opener, if quote == '"' { "string" } else { "character" }))
    }

    fn number(&mut self) -> Result<(), Diagnostic> {
        self.eat_while(is_xid_continue);
        let is_point = |after: &str| !after.starts_with(|next| next == '.' || starts_word(next));
        if !self.lexeme().contains(char::is_alphabetic) && self.rest().strip_prefix('.').is_some_and(is_point) {
            self.at += 1;
            self.eat_while(is_xid_continue);
        }
        let is_exponent = |stem: &str| !stem.contains(char::is_alphabetic);
        if self.lexeme().strip_suffix(['e', 'E']).is_some_and(is_exponent) && self.rest().starts_with(['+', '-']) {
            self.at += 1;
            self.eat_while(is_xid_continue);
        }
        self.literal()
    }

    /// Ends a literal, with any suffix.
    fn literal(&mut self) -> Result<(), Diagnostic> {
        if self.rest().starts_with(starts_word) {
            self.eat_while(is_xid_continue);
        }
        let Ok(literal) = self.lexeme().parse::<Literal>() else {
            let help = "a backslash in a plain string starts an escape: patterns are raw strings, as in r\"\\s+\", \
                and bytes past ASCII need b\"\\xff\"";
            let error = self.unreadable("this is no literal of Rust");
            return Err(if error.helps.is_empty() && self.lexeme().contains('\\') { error.help(help) } else { error });
        };
        self.push(literal);
        Ok(())
    }

    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn lexeme(&self) -> &'t str {
        &self.text[self.start..self.at]
    }

    fn eat_while(&mut self, is_part: fn(char) -> bool) {
        self.at = self.text.len() - self.rest().trim_start_matches(is_part).len();
    }

    fn push(&mut self, token: impl Into<TokenTree>) {
        let mut token = token.into();
        token.set_span(self.span);
        self.placed.tokens.push(token);
        self.placed.places.push(Place { excerpt: self.excerpt(), inside: Rc::default() });
    }

    fn excerpt(&self) -> Excerpt {
        Excerpt { file: self.file, start: self.start as u32, end: self.at as u32 }
    }

    fn place(&self) -> SpanRange {
        SpanRange { excerpt: Some(self.excerpt()), ..self.span.into() }
    }

    fn error(&self, message: String) -> Diagnostic {
        Diagnostic::error(self.place(), message)
    }

    /// The error for a token whose first `length` bytes open it.
    fn unclosed(&mut self, length: usize, what: &str) -> Diagnostic {
        self.at = self.start + length;
        self.error(format!("this {what} is never closed"))
    }

    fn unreadable(&self, otherwise: &str) -> Diagnostic {
        match explain_stray(&self.text[self.start..]) {
            Some((message, help)) => self.error(message).help(help),
            None => self.error(otherwise.to_owned()),
        }
    }
}

fn starts_word(first: char) -> bool {
    first == '_' || is_xid_start(first)
}
