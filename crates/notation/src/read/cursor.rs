//! A position in a list of tokens, and the smallest parts of the notation.

use super::tokenise::Place;
use crate::rust::{is_identifier, unraw};
use crate::{Name, Operator, Text};
use grammar_cfg::{Binding, Diagnostic, Excerpt, SpanRange, as_characters};
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};

/// How deep brackets, arguments and suffixes may nest in a rule.
pub const MAX_NESTING: usize = 64;

pub(super) type Read<T> = Result<T, Diagnostic>;

pub(super) struct Cursor {
    tokens: Vec<TokenTree>,
    /// One for each token, in an included file.
    places: Vec<Place>,
    pub position: usize,
    /// Blamed where there is no token at all.
    outer: SpanRange,
}

/// A pair of brackets.
#[derive(Clone)]
pub(super) struct Brackets {
    pub group: Group,
    pub span: SpanRange,
    /// Those of the tokens inside.
    places: Vec<Place>,
}

impl Brackets {
    pub fn opener(&self) -> SpanRange {
        let excerpt = self.span.excerpt.map(|whole| Excerpt { end: whole.start + 1, ..whole });
        SpanRange { excerpt, ..self.group.span_open().into() }
    }
}

impl Cursor {
    pub fn new(stream: TokenStream, places: Vec<Place>, outer: SpanRange) -> Self {
        // `macro_rules!` wraps what it substitutes in invisible groups.
        let (mut tokens, mut streams) = (Vec::new(), vec![stream.into_iter()]);
        while let Some(stream) = streams.last_mut() {
            match stream.next() {
                Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::None => {
                    streams.push(group.stream().into_iter());
                }
                Some(token) => tokens.push(token),
                None => drop(streams.pop()),
            }
        }
        Self { tokens, places, position: 0, outer }
    }

    pub fn inside(brackets: &Brackets) -> Self {
        Self::new(brackets.group.stream(), brackets.places.clone(), brackets.span)
    }

    pub fn peek(&self, ahead: usize) -> Option<&TokenTree> {
        self.tokens.get(self.position + ahead)
    }

    pub fn at_end(&self) -> bool {
        self.position >= self.tokens.len()
    }

    /// The next token, or at the end the last.
    pub fn span(&self) -> SpanRange {
        if self.at_end() { self.previous_span() } else { self.span_at(self.position) }
    }

    pub fn previous_span(&self) -> SpanRange {
        self.span_at(self.position.wrapping_sub(1))
    }

    fn span_at(&self, position: usize) -> SpanRange {
        let Some(token) = self.tokens.get(position) else { return self.outer };
        SpanRange { excerpt: self.places.get(position).map(|place| place.excerpt), ..token.span().into() }
    }

    /// From `first` to the token just taken.
    pub fn since(&self, first: SpanRange) -> SpanRange {
        first.to(self.previous_span())
    }

    /// Takes out the next `count` tokens, as if they had never been there.
    pub fn remove(&mut self, count: usize) {
        let next = self.position..self.position + count;
        if !self.places.is_empty() {
            self.places.drain(next.clone());
        }
        self.tokens.drain(next);
    }

    pub fn taken_since(&self, position: usize) -> TokenStream {
        self.tokens[position..self.position].iter().cloned().collect()
    }

    pub fn is_punct(&self, mut ahead: usize, text: &str) -> bool {
        for &byte in text.as_bytes() {
            match self.peek(ahead) {
                Some(TokenTree::Punct(punct)) if punct.as_char() == byte as char => ahead += 1,
                _ => return false,
            }
        }
        true
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.is_punct(0, text);
        self.position += if found { text.len() } else { 0 };
        found
    }

    pub fn expect(&mut self, text: &str) -> Read<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub fn expect_end(&self, what: &str) -> Read<()> {
        if self.at_end() { Ok(()) } else { Err(self.expected(what)) }
    }

    /// Whether `=` or `::=` stands there, and not `=>`.
    pub fn is_definition(&self, ahead: usize) -> bool {
        self.is_punct(ahead, "::=") || self.is_punct(ahead, "=") && !self.is_punct(ahead, "=>")
    }

    /// Whether `|=` stands there, and not `|` and `=>`.
    pub fn is_extension(&self, ahead: usize) -> bool {
        self.is_punct(ahead, "|=") && !self.is_punct(ahead, "|=>")
    }

    pub fn eat_definition(&mut self) -> bool {
        self.is_definition(0) && (self.eat("::=") || self.eat("="))
    }

    pub fn is_ident(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Ident(_)))
    }

    pub fn is_word(&self, ahead: usize, word: &str) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Ident(ident)) if ident == word)
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.is_word(0, word);
        self.position += usize::from(found);
        found
    }

    pub fn is_group(&self, ahead: usize, delimiter: Delimiter) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
    }

    /// The brackets that come next, without taking them.
    pub fn peek_group(&self, ahead: usize) -> Option<Brackets> {
        let Some(TokenTree::Group(group)) = self.peek(ahead) else { return None };
        let places = self.places.get(self.position + ahead).map_or(Vec::new(), |place| place.inside.to_vec());
        Some(Brackets { group: group.clone(), span: self.span_at(self.position + ahead), places })
    }

    pub fn group(&mut self, delimiter: Delimiter) -> Option<Brackets> {
        let brackets = if self.is_group(0, delimiter) { self.peek_group(0) } else { None };
        self.position += usize::from(brackets.is_some());
        brackets
    }

    pub fn block(&mut self) -> Read<Brackets> {
        self.group(Delimiter::Brace).ok_or_else(|| self.expected("`{`"))
    }

    pub fn ident(&mut self, what: &str) -> Read<Ident> {
        let Some(TokenTree::Ident(ident)) = self.peek(0).cloned() else { return Err(self.expected(what)) };
        self.position += 1;
        Ok(ident)
    }

    /// `name`, or BNF's `<some name>`.
    pub fn name(&mut self, what: &str) -> Read<Name> {
        let first = self.span();
        if !self.eat("<") {
            return Ok(Name::new(unraw(&self.ident(what)?), first));
        }
        let mut text = unraw(&self.ident("a name after `<`")?);
        let mut words = vec![self.previous_span().first];
        while !self.eat(">") {
            self.eat("-");
            let word = match self.peek(0) {
                Some(TokenTree::Ident(ident)) => unraw(ident),
                Some(TokenTree::Literal(number)) if number.to_string().bytes().all(|b| b.is_ascii_alphanumeric()) => {
                    number.to_string()
                }
                _ => return Err(self.expected("`>` to end the name")),
            };
            text = format!("{text}_{word}");
            words.push(self.span().first);
            self.position += 1;
        }
        Ok(Name { text, span: self.since(first), words })
    }

    /// A name in a label, or `_`.
    pub fn binding(&mut self) -> Read<Binding> {
        let (span, name) = (self.span(), self.ident("a label")?);
        if name != "_" && !is_identifier(&name) {
            let error = Diagnostic::error(span, format!("`{name}` is a keyword of Rust, so it cannot be a label"));
            return Err(error.help("choose another name"));
        }
        Ok(Binding { name, mutability: None, span })
    }

    pub fn is_number(&self) -> bool {
        matches!(self.peek(0), Some(TokenTree::Literal(it)) if it.to_string().starts_with(|c: char| c.is_ascii_digit()))
    }

    pub fn is_literal(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Literal(_)))
    }

    /// A string, a raw string or a char.
    pub fn text(&mut self, what: &str) -> Read<Text> {
        let is_bytes = self.peek(0).is_some_and(|token| token.to_string().starts_with('b'));
        if is_bytes { Err(self.expected(what)) } else { self.text_or_bytes(what) }
    }

    /// One of those, or of their kin that start with `b`.
    pub fn text_or_bytes(&mut self, what: &str) -> Read<Text> {
        let Some(TokenTree::Literal(literal)) = self.peek(0) else { return Err(self.expected(what)) };
        let (span, written) = (self.span(), literal.to_string());
        let (is_bytes, written) = (written.starts_with('b'), written.trim_start_matches('b'));
        if !written.starts_with(['"', '\'', 'r']) {
            return Err(self.expected(what));
        }
        let (value, suffix) = match syn::Lit::new(literal.clone()) {
            syn::Lit::Str(string) => (string.value(), string.suffix().to_owned()),
            syn::Lit::Char(char) => (char.value().to_string(), char.suffix().to_owned()),
            syn::Lit::ByteStr(bytes) => (as_characters(&bytes.value()), bytes.suffix().to_owned()),
            syn::Lit::Byte(byte) => (as_characters(&[byte.value()]), byte.suffix().to_owned()),
            _ => return Err(self.expected(what)),
        };
        if !matches!(&*suffix, "" | "i") {
            let error = Diagnostic::error(span, format!("a string cannot have the suffix `{suffix}`"));
            return Err(error.help("`i` ignores case; a name after a string needs a space before it"));
        }
        self.position += 1;
        Ok(Text { value, is_regex: written.starts_with('r'), is_bytes, ignore_case: suffix == "i", span })
    }

    /// A string, raw or not, that is no token: it has no suffix.
    pub fn string(&mut self, what: &str) -> Read<Text> {
        let is_char = self.peek(0).is_some_and(|token| token.to_string().starts_with('\''));
        let (error, text) = (self.expected(what), self.text(what)?);
        if is_char || text.ignore_case { Err(error) } else { Ok(text) }
    }

    pub fn operator(&mut self) -> Read<Operator> {
        let what = "a token or a name";
        if self.is_literal(0) {
            self.text_or_bytes(what).map(Operator::Text)
        } else {
            self.name(what).map(Operator::Name)
        }
    }

    pub fn number<T: std::str::FromStr>(&mut self, what: &str) -> Read<T> {
        let sign = if self.eat("-") { "-" } else { "" };
        let Some(TokenTree::Literal(digits)) = self.peek(0) else { return Err(self.expected(what)) };
        let number = format!("{sign}{digits}").replace('_', "").parse().map_err(|_| self.expected(what))?;
        self.position += 1;
        Ok(number)
    }

    /// Passes over Rust up to a `;`, or to where `ends` holds outside angle brackets.
    pub fn skip_rust(&mut self, ends: fn(&Cursor) -> bool) {
        let mut depth = 0usize;
        while !(self.at_end() || self.is_punct(0, ";") || depth == 0 && ends(self)) {
            if self.eat("->") {
            } else if self.eat("<") {
                depth += 1;
            } else if self.eat(">") {
                depth = depth.saturating_sub(1);
            } else {
                self.position += 1;
            }
        }
    }

    /// Passes over all that comes before one of `stops`.
    pub fn skip_to(&mut self, stops: &[&str]) {
        while !self.at_end() && !stops.iter().any(|stop| self.is_punct(0, stop)) {
            self.position += 1;
        }
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let found = match self.peek(0) {
            None => return Diagnostic::error(self.span(), format!("expected {what} after this")),
            Some(TokenTree::Group(group)) => match group.delimiter() {
                Delimiter::Brace => "{".to_owned(),
                Delimiter::Bracket => "[".to_owned(),
                _ => "(".to_owned(),
            },
            Some(token) => token.to_string(),
        };
        Diagnostic::error(self.span(), format!("expected {what}, found `{found}`"))
    }
}
