//! How a parser gets at its tokens.
//!
//! `__at` is the cursor before the next token, and `self.source` the rest of the source's state. With an emitted lexer
//! the cursor is a byte offset, and a token is lexed only when it is taken. Otherwise it is a token's position.

use crate::context::Context;
use crate::external::taker;
use crate::lexer::take_function;
use crate::values::{Slot, let_or_fail};
use grammar_cfg::{Collect, Symbol, TokenId, TokenSet, TokenSource};
use grammar_engine::Form;
use grammar_lexer::Lexer;
use grammar_lexer::scanner::{PAST_END, Scanners, Take};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// A parser's token source.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub cx: &'a Context<'a>,
    pub lexer: &'a Lexer,
    /// The emitted lexer. There is none with modes, with a guide, or with an `extern` lexer.
    pub emitted: Option<&'a Scanners>,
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
    source: Source<'a>,
    /// Whether the first byte is enough.
    by_byte: bool,
}

impl Probe<'_> {
    /// An expression for what is at `at`.
    pub fn read(self, at: &TokenStream) -> TokenStream {
        if self.by_byte {
            quote!(__rt::byte_at(__text, #at))
        } else if self.source.emitted.is_none() {
            quote!(self.source.get(#at).kind)
        } else {
            quote!(super::__lex::peek(&mut self.source, __text, #at))
        }
    }

    /// A pattern that what was read matches for these tokens, unless none of them is ever lexed.
    pub fn pattern(self, tokens: &[TokenId]) -> Option<TokenStream> {
        let mut set = TokenSet::empty();
        for token in tokens.iter().copied().filter(|&token| self.source.is_lexed(token)) {
            match self.source.first_bytes(token).filter(|_| self.by_byte) {
                Some(bytes) => bytes.iter().for_each(|&byte| _ = set.insert(TokenId(byte.into()))),
                None => _ = set.insert(token),
            }
        }
        let numbers = set.iter().map_vec(|number| number.0);
        let ranges = numbers.chunk_by(|a, b| a + 1 == *b).map(|run| {
            let [first, last] = [run[0], run[run.len() - 1]].map(Literal::u32_unsuffixed);
            if run.len() == 1 { quote!(#first) } else { quote!(#first..=#last) }
        });
        (!numbers.is_empty()).then(|| quote!(#(#ranges)|*))
    }
}

impl<'a> Source<'a> {
    /// The type of `__Parser`'s field `source`, and its first value.
    pub fn field(&self, form: &Form) -> (TokenStream, TokenStream) {
        match self.emitted {
            // These drivers make their own.
            _ if self.lexer.is_guided() && matches!(form, Form::Guided | Form::Deferred | Form::Glr) => {
                (quote!(()), quote!(()))
            }
            Some(_) => (quote!(__rt::LexerCache), quote!(__rt::LexerCache::new(__text))),
            None if self.cx.cfg.is_extern() => (quote!(&'__tokens __rt::External), quote!(__external)),
            None => (
                quote!(__rt::Window<'input, 'input>),
                quote!(__rt::Window::new(__rt::Scanner::new(&super::__TABLES, __rt::Input::text(__text), __entry))),
            ),
        }
    }

    /// The source of `parser`, as a driver takes it. Only one that `is_hot` gets its own copy of the lexer.
    pub fn for_a_driver(&self, parser: &TokenStream, text: &TokenStream, is_hot: bool) -> TokenStream {
        let inline = if is_hot { quote!(always) } else { quote!(never) };
        match self.emitted {
            Some(_) => quote!(&mut __rt::EmittedSource::new(
                &super::__TABLES.lexer, &mut #parser.source, #text,
                #[inline(#inline)] |__cache, __text, __at| super::__lex::next(__cache, __text, __at),
            )),
            None => quote!(&mut #parser.source),
        }
    }

    /// A scanner of `__input`. A fused lexer has no one function for every token, so it cannot speed that up.
    pub fn scanner(&self, entry: usize) -> TokenStream {
        let emitted = self.emitted.filter(|it| !it.is_fused).map(|_| quote!(.with_emitted(super::__lex::lex)));
        quote!(__rt::Scanner::new(&super::__TABLES, __input, #entry) #emitted)
    }

    fn is_lexed(&self, token: TokenId) -> bool {
        !matches!(self.cx.cfg.tokens[token].source, TokenSource::Error)
    }

    fn first_bytes(&self, token: TokenId) -> Option<&[u8]> {
        match token {
            _ if self.emitted.is_none() => None,
            TokenId::END => Some(&[PAST_END]),
            _ => self.lexer.first_bytes(token),
        }
    }

    /// The cheapest way to tell `tokens` apart.
    pub fn probe(&self, tokens: &[TokenId]) -> Probe<'a> {
        let by_byte = tokens.iter().all(|&token| !self.is_lexed(token) || self.first_bytes(token).is_some());
        Probe { source: *self, by_byte }
    }

    /// Whether the next token is one of `tokens`.
    pub fn is_next(&self, tokens: &[TokenId]) -> TokenStream {
        let probe = self.probe(tokens);
        let read = probe.read(&quote!(__at));
        let test = |pattern| quote!(match #read { #pattern => true, _ => false });
        probe.pattern(tokens).map_or_else(|| quote!(__rt::no()), test)
    }

    /// Leaves the function with `None` unless the next token is `token`, of which `known` may make it sure.
    pub fn expect(&self, token: TokenId, known: Option<&TokenSet>) -> TokenStream {
        if self.is_lexed(token) && known.is_some_and(|known| known.len() == 1 && known.contains(token)) {
            return quote!();
        }
        let probe = self.probe(&[token]);
        let read = probe.read(&quote!(__at));
        match probe.pattern(&[token]) {
            Some(pattern) => quote!(let (#pattern) = #read else { return __rt::None };),
            None => quote!(if !__rt::no() {
                return __rt::None;
            }),
        }
    }

    /// The end of `token`, which is next.
    pub fn end_of(&self, token: TokenId) -> End {
        match self.emitted.and_then(|scanners| scanners.takes[token].as_ref()) {
            None | Some(Take::Byte) => End::Next,
            Some(Take::Lexed) if self.first_bytes(token).is_none() => End::Lexed,
            Some(take) => {
                let take = take_function(token, take);
                End::Scanned(quote!(super::__lex::#take(&mut self.source, __text, __at)))
            }
        }
    }

    /// The end of the one of `tokens` that is next. `select` makes an expression from one for each.
    pub fn end_of_any(&self, tokens: &[TokenId], select: impl FnOnce(Vec<TokenStream>) -> TokenStream) -> End {
        let ends = tokens.iter().map_vec(|&token| self.end_of(token));
        let is_eager = self.emitted.is_some_and(|scanners| !scanners.is_fused);
        if ends.iter().all(|end| matches!(end, End::Next)) {
            End::Next
        } else if ends.iter().all(|end| matches!(end, End::Lexed) || is_eager && matches!(end, End::Next)) {
            End::Lexed
        } else {
            let option = |end| match end {
                End::Next => quote!(__rt::Some(__at + 1)),
                End::Lexed => quote!(__rt::Some(super::__lex::end(&mut self.source, __text, __at))),
                End::Scanned(option) => option,
            };
            let option = select(ends.into_iter().map_vec(option));
            End::Scanned(quote!((#option)))
        }
    }

    /// Takes the next token. Several may share this code if their values are alike.
    pub fn take(&self, token: TokenId, end: End) -> (TokenStream, Slot) {
        let slot = Slot::new(self.cx, Symbol::Token(token));
        let (find_end, end) = match end {
            End::Next => (quote!(), quote!(__at + 1)),
            End::Lexed if slot.locals().is_empty() => {
                return (quote!(__at = super::__lex::pass(&mut self.source, __text, __at);), slot);
            }
            End::Lexed => (quote!(let __end = super::__lex::end(&mut self.source, __text, __at);), quote!(__end)),
            End::Scanned(option) => (let_or_fail(&quote!(__end), &option), quote!(__end)),
        };
        let (bounds, advance) = match self.emitted {
            None => (quote!(self.source.get(__at).start, self.source.get(__at).end), quote!(__at += 1;)),
            Some(_) => (quote!(__at, #end), quote!(__at = super::__lex::skip(&mut self.source, __text, #end);)),
        };
        let value = match taker(self.cx, token) {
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

    /// The cursor before the first token.
    pub fn first_cursor(&self) -> TokenStream {
        if self.emitted.is_none() { quote!(0) } else { quote!(super::__lex::start(&mut self.source, __text)) }
    }

    /// The cursor before the token after the one at `at`.
    pub fn cursor_after(&self, at: &TokenStream) -> TokenStream {
        if self.emitted.is_none() {
            return quote!(#at + 1);
        }
        self.past_skipped(&quote!(super::__lex::next(&mut self.source, __text, #at).end))
    }

    /// The cursor before the next token, from a driver's, which may stand before skipped text.
    pub fn past_skipped(&self, cursor: &TokenStream) -> TokenStream {
        if self.emitted.is_none() {
            return cursor.clone();
        }
        quote!({ let __end = #cursor; super::__lex::skip(&mut self.source, __text, __end) })
    }

    /// The byte at which the next token starts.
    pub fn next_byte(&self) -> TokenStream {
        if self.emitted.is_none() { quote!(self.source.get(__at).start) } else { quote!(__at) }
    }
}
