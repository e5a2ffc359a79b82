//! A position in a list of tokens, and the smallest parts of the notation.

use crate::rust::{any_token, for_each_token, unraw};
use crate::{Name, Operator, Text};
use grammar_cfg::{Diagnostic, SpanRange};
use proc_macro2::{Delimiter, Group, Ident, Literal, Span, TokenStream, TokenTree};

/// How deep brackets, arguments and suffixes may nest in a rule.
pub const MAX_NESTING: usize = 64;

pub(super) type Read<T> = Result<T, Diagnostic>;

pub(super) struct Cursor {
    tokens: Vec<TokenTree>,
    pub position: usize,
    /// Blamed where there is no token at all.
    outer: Span,
}

impl Cursor {
    pub fn new(stream: TokenStream, outer: Span) -> Self {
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
        Self { tokens, position: 0, outer }
    }

    pub fn inside(group: &Group) -> Self {
        Self::new(group.stream(), group.span())
    }

    pub fn peek(&self, ahead: usize) -> Option<&TokenTree> {
        self.tokens.get(self.position + ahead)
    }

    pub fn at_end(&self) -> bool {
        self.position >= self.tokens.len()
    }

    /// The next token, or at the end the last.
    pub fn span(&self) -> Span {
        self.peek(0).map_or_else(|| self.previous_span(), TokenTree::span)
    }

    pub fn previous_span(&self) -> Span {
        self.position.checked_sub(1).and_then(|last| self.tokens.get(last)).map_or(self.outer, TokenTree::span)
    }

    /// From `first` to the token just taken.
    pub fn since(&self, first: Span) -> SpanRange {
        SpanRange { first, last: self.previous_span() }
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

    pub fn group(&mut self, delimiter: Delimiter) -> Option<Group> {
        let Some(TokenTree::Group(group)) = self.peek(0) else { return None };
        let group = (group.delimiter() == delimiter).then(|| group.clone())?;
        self.position += 1;
        Some(group)
    }

    pub fn block(&mut self) -> Read<Group> {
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
            return Ok(Name { text: unraw(&self.ident(what)?), span: first.into() });
        }
        let mut text = unraw(&self.ident("a name after `<`")?);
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
            self.position += 1;
        }
        Ok(Name { text, span: self.since(first) })
    }

    /// The name before a `:`.
    pub fn label(&mut self) -> Read<Ident> {
        let name = self.ident("a label")?;
        self.expect(":")?;
        if name != "_" && syn::parse2::<syn::Ident>(TokenTree::from(name.clone()).into()).is_err() {
            let error =
                Diagnostic::error(name.span(), format!("`{name}` is a keyword of Rust, so it cannot be a label"));
            return Err(error.help("choose another name"));
        }
        Ok(name)
    }

    pub fn is_number(&self) -> bool {
        matches!(self.peek(0), Some(TokenTree::Literal(it)) if it.to_string().starts_with(|c: char| c.is_ascii_digit()))
    }

    pub fn is_literal(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Literal(_)))
    }

    /// A string, a raw string or a char.
    pub fn text(&mut self, what: &str) -> Read<Text> {
        let Some(TokenTree::Literal(literal)) = self.peek(0) else { return Err(self.expected(what)) };
        let (span, written) = (literal.span(), literal.to_string());
        if !written.starts_with(['"', '\'', 'r']) {
            return Err(self.expected(what));
        }
        let (value, suffix) = match syn::Lit::new(literal.clone()) {
            syn::Lit::Str(string) => (string.value(), string.suffix().to_owned()),
            syn::Lit::Char(char) => (char.value().to_string(), char.suffix().to_owned()),
            _ => return Err(self.expected(what)),
        };
        if !matches!(&*suffix, "" | "i") {
            let error = Diagnostic::error(span, format!("a string cannot have the suffix `{suffix}`"));
            return Err(error.help("`i` ignores case; a name after a string needs a space before it"));
        }
        self.position += 1;
        Ok(Text { value, is_regex: written.starts_with('r'), ignore_case: suffix == "i", span })
    }

    pub fn operator(&mut self) -> Read<Operator> {
        let what = "a token or a name";
        if self.is_literal(0) { self.text(what).map(Operator::Text) } else { self.name(what).map(Operator::Name) }
    }

    pub fn number<T: std::str::FromStr>(&mut self, what: &str) -> Read<T> {
        let sign = if self.eat("-") { "-" } else { "" };
        let Some(TokenTree::Literal(digits)) = self.peek(0) else { return Err(self.expected(what)) };
        let number = format!("{sign}{digits}").replace('_', "").parse().map_err(|_| self.expected(what))?;
        self.position += 1;
        Ok(number)
    }

    /// A Rust type, which ends at `;`, at a block, or at `=` or `::=` outside brackets.
    pub fn rust_type(&mut self) -> Read<TokenStream> {
        let (start, first) = (self.position, self.span());
        self.skip_rust(|it| it.is_punct(0, "=") || it.is_punct(0, "::=") || it.is_group(0, Delimiter::Brace));
        if start == self.position {
            return Err(self.expected("a type"));
        }
        let tokens = self.taken_since(start);
        check_rust::<syn::Type>(without_constants(tokens.clone(), 0), self.since(first), "a type")?;
        Ok(tokens)
    }

    /// The same for the type of a value, which must have a name.
    pub fn value_type(&mut self) -> Read<TokenStream> {
        let (first, tokens) = (self.span(), self.rust_type()?);
        if any_token(
            without_constants(tokens.clone(), 0),
            |token| matches!(token, TokenTree::Ident(word) if word == "impl"),
        ) {
            let error = Diagnostic::error(
                self.since(first),
                "a value cannot have an `impl` type, since the parser must store it",
            );
            return Err(error.help("write `Box<dyn …>`, with `+ 'input` after the trait if it borrows from the input"));
        }
        Ok(tokens)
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

/// A type with `0` for the length of each array and for each constant in braces, since syn is built to read few expressions.
fn without_constants(tokens: TokenStream, depth: usize) -> TokenStream {
    let (mut kept, zero) = (Vec::new(), || TokenTree::from(Literal::u8_unsuffixed(0)));
    let is = |token: &TokenTree, char| matches!(token, TokenTree::Punct(punct) if punct.as_char() == char);
    for token in tokens {
        let (is_after_bang, is_length) = (kept.last().is_some_and(|last| is(last, '!')), is(&token, ';'));
        kept.push(match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace && !is_after_bang => zero(),
            TokenTree::Group(group) if depth < MAX_NESTING => {
                Group::new(group.delimiter(), without_constants(group.stream(), depth + 1)).into()
            }
            other => other,
        });
        if is_length {
            kept.push(zero());
            break;
        }
    }
    TokenStream::from_iter(kept)
}

/// Parses some Rust here, since the compiler would report a mistake in it once for each copy emitted.
pub(super) fn check_rust<T: syn::parse::Parse>(tokens: TokenStream, span: SpanRange, what: &str) -> Read<T> {
    // syn recurses once for each level of a type, and each level takes at least a token.
    const MAX_TOKENS: usize = 2000;
    let (mut openers, mut count) = (0, 0);
    for_each_token(tokens.clone(), &mut |token| {
        let opens = matches!(token, TokenTree::Punct(punct) if !matches!(punct.as_char(), ':' | ',' | '\'' | '>'));
        (openers, count) = (openers + usize::from(opens || matches!(token, TokenTree::Group(_))), count + 1);
    });
    if openers > MAX_NESTING || count > MAX_TOKENS {
        let error = Diagnostic::error(span, format!("this is too intricate for {what} in a grammar"));
        return Err(error.help("give it a name with `type`, outside the grammar"));
    }
    syn::parse2(tokens).map_err(|_| Diagnostic::error(span, format!("expected {what}, as Rust writes it")))
}
