//! How a parser gets at its tokens.
//!
//! `__at` is where the next token starts. With the emitted lexer it is a byte offset, and a token is lexed only
//! when it is taken. With modes or an `extern` lexer, all tokens are lexed first, and it is a position among them.

use crate::emitter::Emitter;
use crate::external::{taker, takers};
use crate::scope::user_type;
use crate::slots::{Slot, let_or_fail};
use grammar_core::Compiled;
use grammar_core::cfg::{Symbol, TokenId, TokenSource};
use grammar_core::lexer::scanner::Take;
use grammar_core::token_set::TokenSet;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use std::collections::BTreeSet;

pub fn is_buffered(compiled: &Compiled) -> bool {
    compiled.choice.cfg.is_extern() || compiled.lexer.is_stateful()
}

pub fn kind(token: TokenId) -> Literal {
    Literal::u32_unsuffixed(token.0)
}

/// What a source adds to the parser's structs.
#[derive(Default)]
pub struct Storage {
    /// Further parameters of `__Parser::__new`.
    pub parameters: TokenStream,
    pub parser_fields: TokenStream,
    pub parser_inits: TokenStream,
    pub value_fields: TokenStream,
    pub value_inits: TokenStream,
    /// Further items of `__Values`.
    pub items: TokenStream,
}

pub fn storage(emitter: &Emitter) -> Storage {
    let parser_fields = quote!(lexemes: &'__tokens [__rt::Lexeme],);
    match &emitter.scope.grammar.extern_type {
        Some(token) => {
            let token = user_type(token, &[]);
            let tokens = quote!(__rt::Vec<__rt::Option<#token>>);
            Storage {
                parameters: quote!(, __external: &'__tokens __rt::External, __tokens: #tokens),
                parser_fields,
                parser_inits: quote!(lexemes: &__external.lexemes,),
                value_fields: quote!(external: &'__tokens __rt::External, tokens: #tokens, cursor: __rt::usize,),
                value_inits: quote!(external: __external, tokens: __tokens, cursor: 0,),
                items: takers(emitter),
            }
        }
        None if is_buffered(emitter.compiled) => Storage {
            parameters: quote!(, __lexemes: &'__tokens [__rt::Lexeme]),
            parser_fields,
            parser_inits: quote!(lexemes: __lexemes,),
            ..Storage::default()
        },
        None => Storage {
            parser_fields: quote!(cache: super::__lex::Cache<'input>,),
            parser_inits: quote!(cache: super::__lex::Cache::new(__text),),
            ..Storage::default()
        },
    }
}

/// Where the next token ends.
pub enum End {
    /// At the next cursor.
    Next,
    /// Where the cache says.
    Lexed,
    /// Where this `Option` says, unless the token is broken.
    Scanned(TokenStream),
}

/// A way to tell some tokens from each other and from the rest.
#[derive(Clone, Copy)]
pub struct Probe<'a> {
    emitter: &'a Emitter<'a>,
    /// Whether the first byte is enough.
    by_byte: bool,
}

impl Probe<'_> {
    /// An expression for what is at `at`.
    pub fn read(self, at: &TokenStream) -> TokenStream {
        if self.by_byte {
            quote!(__rt::byte_at(__text, #at))
        } else if is_buffered(self.emitter.compiled) {
            quote!(__rt::lexeme_at(self.lexemes, __text, #at).kind)
        } else {
            quote!(super::__lex::peek(&mut self.cache, __text, #at))
        }
    }

    /// A pattern that what was read matches for these tokens, unless none of them is ever lexed.
    pub fn pattern(self, tokens: impl IntoIterator<Item = TokenId>) -> Option<TokenStream> {
        let mut numbers = BTreeSet::new();
        for token in tokens.into_iter().filter(|&token| self.emitter.is_lexed(token)) {
            match self.emitter.first_bytes(token).filter(|_| self.by_byte) {
                Some(bytes) => numbers.extend(bytes.iter().map(|&byte| u32::from(byte))),
                None => drop(numbers.insert(token.0)),
            }
        }
        let numbers: Vec<u32> = numbers.into_iter().collect();
        let ranges = numbers.chunk_by(|a, b| a + 1 == *b).map(|run| {
            let [first, last] = [run[0], run[run.len() - 1]].map(Literal::u32_unsuffixed);
            if run.len() == 1 { quote!(#first) } else { quote!(#first..=#last) }
        });
        (!numbers.is_empty()).then(|| quote!(#(#ranges)|*))
    }
}

impl<'a> Emitter<'a> {
    fn is_lexed(&self, token: TokenId) -> bool {
        !matches!(self.cfg.tokens[token].source, TokenSource::Error)
    }

    fn first_bytes(&self, token: TokenId) -> Option<&[u8]> {
        match token {
            _ if is_buffered(self.compiled) => None,
            // What `byte_at` gives past the end, which is in no UTF-8 text.
            TokenId::END => Some(&[0xFF]),
            _ => self.compiled.lexer.first_bytes(token),
        }
    }

    /// The cheapest way to tell `tokens` apart.
    pub fn probe(&'a self, tokens: impl IntoIterator<Item = TokenId>) -> Probe<'a> {
        Probe {
            emitter: self,
            by_byte: tokens.into_iter().all(|token| !self.is_lexed(token) || self.first_bytes(token).is_some()),
        }
    }

    /// Whether the next token is one of `tokens`.
    pub fn is_next(&self, tokens: impl Iterator<Item = TokenId> + Clone) -> TokenStream {
        let probe = self.probe(tokens.clone());
        let read = probe.read(&quote!(__at));
        probe
            .pattern(tokens)
            .map_or_else(|| quote!(__rt::no()), |pattern| quote!(match #read { #pattern => true, _ => false }))
    }

    /// Leaves the function with `None` unless the next token is `token`, of which `known` may make it sure.
    pub fn expect(&self, token: TokenId, known: Option<&TokenSet>) -> TokenStream {
        if self.is_lexed(token) && known.is_some_and(|known| known.len() == 1 && known.contains(token)) {
            return quote!();
        }
        let probe = self.probe([token]);
        let read = probe.read(&quote!(__at));
        match probe.pattern([token]) {
            Some(pattern) => quote!(let (#pattern) = #read else { return __rt::None };),
            None => quote!(if !__rt::no() {
                return __rt::None;
            }),
        }
    }

    /// The end of `token`, which is next.
    pub fn end_of(&self, token: TokenId) -> End {
        match self.lexer_plan.as_ref().and_then(|plan| plan.takes[token].as_ref()) {
            None | Some(Take::Byte) => End::Next,
            Some(Take::Lexed) if self.first_bytes(token).is_none() => End::Lexed,
            Some(_) => {
                let take = format_ident!("take_{}", token.0);
                End::Scanned(quote!(super::__lex::#take(&mut self.cache, __text, __at)))
            }
        }
    }

    /// The end of the one of `tokens` that is next. `select` makes an expression from one for each.
    pub fn end_of_any(&self, tokens: &[TokenId], select: impl FnOnce(Vec<TokenStream>) -> TokenStream) -> End {
        let ends: Vec<End> = tokens.iter().map(|&token| self.end_of(token)).collect();
        let is_eager = self.lexer_plan.as_ref().is_some_and(|plan| !plan.is_fused);
        if ends.iter().all(|end| matches!(end, End::Next)) {
            End::Next
        } else if ends.iter().all(|end| matches!(end, End::Lexed) || is_eager && matches!(end, End::Next)) {
            End::Lexed
        } else {
            let option = |end| match end {
                End::Next => quote!(__rt::Some(__at + 1)),
                End::Lexed => quote!(__rt::Some(super::__lex::end(&mut self.cache, __text, __at))),
                End::Scanned(option) => option,
            };
            let option = select(ends.into_iter().map(option).collect());
            End::Scanned(quote!((#option)))
        }
    }

    /// Takes the next token. Several may share this code if their values are alike.
    pub fn take(&self, token: TokenId, end: End) -> (TokenStream, Slot) {
        let (slot, is_buffered) = (self.slot(Symbol::Token(token)), is_buffered(self.compiled));
        let (find_end, end) = match end {
            End::Next => (quote!(), quote!(__at + 1)),
            End::Lexed if slot.locals().next().is_none() => {
                return (quote!(__at = super::__lex::pass(&mut self.cache, __text, __at);), slot);
            }
            End::Lexed => (quote!(let __end = super::__lex::end(&mut self.cache, __text, __at);), quote!(__end)),
            End::Scanned(option) => (let_or_fail(&quote!(__end), &option), quote!(__end)),
        };
        let (bounds, advance) = match is_buffered {
            true => (quote!(self.lexemes[__at].start, self.lexemes[__at].end), quote!(__at += 1;)),
            false => (quote!(__at, #end), quote!(__at = super::__lex::skip(&mut self.cache, __text, #end);)),
        };
        let value = match taker(self, token) {
            Some(taker) => quote!(self.values.#taker(__rt::Some(__at))?),
            None => quote!(__rt::slice(__text, #bounds)),
        };
        let (values, spans) = (slot.value.iter(), slot.span.iter());
        let code = quote! {
            #find_end
            #(let #values = #value;)*
            #(let #spans = __rt::Span(#bounds);)*
            #advance
        };
        (code, slot)
    }

    /// Where the first token starts.
    pub fn first_cursor(&self) -> TokenStream {
        if is_buffered(self.compiled) { quote!(0) } else { quote!(super::__lex::start(&mut self.cache, __text)) }
    }

    /// Where the token after the one at `at` starts.
    pub fn cursor_after(&self, at: &TokenStream) -> TokenStream {
        if is_buffered(self.compiled) {
            return quote!(#at + 1);
        }
        self.past_skipped(&quote!(super::__lex::next(&mut self.cache, __text, #at).end))
    }

    /// Where the next token starts, from a driver's cursor.
    pub fn past_skipped(&self, cursor: &TokenStream) -> TokenStream {
        if is_buffered(self.compiled) {
            return cursor.clone();
        }
        quote!({ let __end = #cursor; super::__lex::skip(&mut self.cache, __text, __end) })
    }

    /// The byte at which the next token starts.
    pub fn next_byte(&self) -> TokenStream {
        if is_buffered(self.compiled) {
            quote!(__rt::lexeme_at(self.lexemes, __text, __at).start)
        } else {
            quote!(__at)
        }
    }

    /// The closure from which a driver of the runtime gets its tokens.
    pub fn token_closure(&self) -> TokenStream {
        if is_buffered(self.compiled) {
            return quote!(|__at| (__rt::lexeme_at(self.lexemes, __text, __at), __at + 1));
        }
        quote!(|__at| {
            let __lexeme = super::__lex::next(&mut self.cache, __text, __at);
            (__lexeme, __lexeme.end)
        })
    }
}
