//! Reads and checks the Rust types in a grammar.

use super::cursor::{Cursor, MAX_NESTING, Read};
use crate::rust::{any_token, for_each_token};
use grammar_cfg::{Diagnostic, SpanRange};
use proc_macro2::{Delimiter, Group, Literal, TokenStream, TokenTree};

impl Cursor {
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
