//! How a parser gets at its tokens.
//!
//! `__at` is the cursor before the next token, and `self.source` the rest of the source's state. With an emitted lexer
//! the cursor is a byte offset, and a token is lexed only when it is looked at. Otherwise it is a token's position.
//! `__text` is the input as the user gave it, and `__bytes` its bytes.

use crate::context::{Context, kind};
use crate::external::taker;
use crate::lexer::{Facts, peek_function, take_function};
use crate::values::{Slot, let_or_fail, token_text};
use grammar_cfg::{Collect, Symbol, TokenId, TokenSet, TokenSource};
use grammar_engine::Form;
use grammar_lexer::Lexer;
use grammar_lexer::scanner::Take;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

/// A parser's token source, at one site.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub cx: &'a Context<'a>,
    /// The lexer, if it is code.
    pub emitted: Option<&'a Facts<'a>>,
    pub lexer: &'a Lexer,
    /// Whether the lexer is fused in here.
    pub is_fused: bool,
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
    /// The position of the emitted lexer's context in which they are lexed.
    context: usize,
    /// Whether the first byte is enough.
    by_byte: bool,
}

impl<'a> Probe<'a> {
    /// An expression for what is at `at`.
    pub fn read(self, at: &TokenStream) -> TokenStream {
        let peek = peek_function(self.context);
        match self.source.emitted {
            None => quote!(self.source.get(#at).kind),
            Some(facts) if self.by_byte => facts.head_at(&quote!(__rt), &quote!(self.source), &quote!(__bytes, #at)),
            Some(_) if self.source.scans_in_place() => quote!(super::__lex::#peek(&mut self.source, __bytes, #at)),
            Some(_) => quote!(super::__lex::lexed(&mut self.source, __bytes, #at)),
        }
    }

    /// A pattern that what was read matches for these tokens, unless none of them is ever lexed.
    pub fn pattern(self, tokens: &[TokenId]) -> Option<TokenStream> {
        pattern_of(&self.numbers(tokens))
    }

    /// A pattern for all else, if that is much simpler. The compiler tests one range after another, but jumps on single
    /// bytes. So "neither a comma nor a line end" is far cheaper than the ranges between those.
    pub fn simpler_complement(self, tokens: &[TokenId]) -> Option<TokenStream> {
        let (facts, numbers) = (self.source.emitted.filter(|_| self.by_byte)?, self.numbers(tokens));
        let can_be_read = |number| facts.cfg.is_bytes || !matches!(number, 0x80..=0xC1 | 0xF5..=0xFE);
        let others = (0..=facts.past_end()).filter(|it| can_be_read(*it) && !numbers.contains(it)).collect_vec();
        let is_simpler = wide_ranges(&others) + 1 < wide_ranges(&numbers) && !facts.has_heads();
        pattern_of(&others).filter(|_| is_simpler)
    }

    /// What is read for these tokens, in ascending order.
    fn numbers(self, tokens: &[TokenId]) -> Vec<u32> {
        let mut set = TokenSet::empty();
        for token in tokens.iter().copied().filter(|&token| self.source.is_lexed(token)) {
            match self.first_bytes(token).filter(|_| self.by_byte) {
                Some([]) => self.source.emitted.into_iter().for_each(|facts| _ = set.insert(TokenId(facts.past_end()))),
                Some(bytes) => bytes.iter().for_each(|&byte| _ = set.insert(TokenId(byte.into()))),
                None => _ = set.insert(if self.source.is_end_marker(token) { TokenId::END } else { token }),
            }
        }
        set.iter().map_vec(|number| number.0)
    }

    /// Those of `token`, if it is simple here. The end of input has none.
    fn first_bytes(self, token: TokenId) -> Option<&'a [u8]> {
        let facts = self.source.emitted?;
        if token == TokenId::END || self.source.is_end_marker(token) {
            return (!facts.has_modes).then_some(&[]);
        }
        facts.scanners.contexts[self.context].simple.contains(token).then(|| facts.scanners.first_bytes[token].bytes())
    }

    /// Leaves the function with `None` unless the next token is `token`.
    pub fn expect(self, token: TokenId) -> TokenStream {
        let read = self.read(&quote!(__at));
        if let Some(others) = self.simpler_complement(&[token]) {
            return quote!(if let #others = #read { return __rt::None; });
        }
        match self.pattern(&[token]) {
            Some(pattern) => quote!(let (#pattern) = #read else { return __rt::None };),
            None => quote!(if !__rt::no() {
                return __rt::None;
            }),
        }
    }
}

fn runs(numbers: &[u32]) -> impl Iterator<Item = &[u32]> {
    numbers.chunk_by(|a, b| a + 1 == *b)
}

fn wide_ranges(numbers: &[u32]) -> usize {
    runs(numbers).filter(|run| run.len() > 1).count()
}

fn pattern_of(numbers: &[u32]) -> Option<TokenStream> {
    let ranges = runs(numbers).map(|run| {
        let [first, last] = [run[0], run[run.len() - 1]].map(Literal::u32_unsuffixed);
        if run.len() == 1 { quote!(#first) } else { quote!(#first..=#last) }
    });
    (!numbers.is_empty()).then(|| quote!(#(#ranges)|*))
}

impl<'a> Source<'a> {
    /// The type of `__Parser`'s field `source`, and its first value.
    pub fn field(&self, form: &Form) -> (TokenStream, TokenStream) {
        match self.emitted {
            Some(_) => (quote!(__rt::LexerCache), quote!(__rt::LexerCache::new(__bytes))),
            // These drivers make their own.
            None if self.lexer.is_guided() && matches!(form, Form::Guided | Form::Deferred | Form::Glr) => {
                (quote!(()), quote!(()))
            }
            None if self.cx.cfg.is_extern() => (quote!(&'__tokens __rt::External), quote!(__external)),
            None => (
                quote!(__rt::Window<'input, 'input>),
                quote!(__rt::Window::new(__rt::Scanner::new(&super::__TABLES, __rt::Input::text(__bytes), __entry))),
            ),
        }
    }

    /// The source of `parser`, as a driver takes it. Only one that `is_hot` gets its own copy of the lexer.
    pub fn for_a_driver(&self, parser: &TokenStream, text: &TokenStream, is_hot: bool) -> TokenStream {
        let next = if is_hot { inlined_next() } else { quote!(super::__lex::call_next as __rt::EmittedNext) };
        let source = quote!(__rt::EmittedSource::new(&super::__TABLES.lexer, &mut #parser.source, #text, #next));
        match self.emitted {
            Some(facts) if facts.is_lazy => quote!(&mut __rt::ContextualSource(#source, &super::__lex::GUIDE)),
            Some(_) => quote!(&mut #source),
            None => quote!(&mut #parser.source),
        }
    }

    /// The lexer, if it is code and all its state is a byte offset.
    pub fn stateless(&self) -> Option<&'a Facts<'a>> {
        self.emitted.filter(|facts| facts.is_stateless())
    }

    /// A scanner of `__input`. A fused lexer has no one function for every token, so it cannot speed that up.
    pub fn scanner(&self, entry: usize) -> TokenStream {
        let emitted = self.stateless().filter(|it| !it.scanners.is_small && !it.is_guided);
        let emitted = emitted.map(|_| quote!(.with_emitted(super::__lex::fill)));
        quote!(__rt::Scanner::new(&super::__TABLES, __input, #entry) #emitted)
    }

    pub fn is_lexed(&self, token: TokenId) -> bool {
        !matches!(self.cx.cfg.tokens[token].source, TokenSource::Error)
    }

    fn is_end_marker(&self, token: TokenId) -> bool {
        self.emitted.is_some_and(|facts| facts.end_marker == Some(token))
    }

    fn scans_in_place(&self) -> bool {
        self.is_fused || !self.emitted.is_some_and(Facts::is_eager)
    }

    /// The cheapest way to tell `tokens` apart.
    pub fn probe(&self, tokens: &TokenSet) -> Probe<'a> {
        let context = self.emitted.map_or(Some(0), |facts| {
            let contextual = tokens.intersection(&facts.contextual);
            facts.scanners.contexts.iter().position(|context| context.contextual == contextual)
        });
        let probe = Probe { source: *self, context: context.expect("each test has a context"), by_byte: false };
        Probe { by_byte: tokens.iter().all(|it| !self.is_lexed(it) || probe.first_bytes(it).is_some()), ..probe }
    }

    /// Whether the next token is one of `tokens`.
    pub fn is_next(&self, tokens: &TokenSet) -> TokenStream {
        let probe = self.probe(tokens);
        let read = probe.read(&quote!(__at));
        let test = |pattern| quote!(match #read { #pattern => true, _ => false });
        probe.pattern(&tokens.iter().collect_vec()).map_or_else(|| quote!(__rt::no()), test)
    }

    /// The end of `token`, which `probe` has found to be next.
    pub fn end_of(&self, probe: Probe, token: TokenId) -> End {
        let Some(facts) = self.emitted.filter(|_| self.is_lexed(token)) else { return End::Next };
        let take = match facts.scanners.takes[token].as_ref().filter(|_| probe.first_bytes(token).is_some()) {
            _ if self.is_end_marker(token) => return End::Scanned(quote!(self.source.take_end_marker(__at))),
            None => return End::Lexed,
            Some(Take::Byte) => return End::Next,
            Some(take) if self.scans_in_place() => take_function(token, take, self.is_fused),
            Some(_) => quote::format_ident!("take_lexed"),
        };
        End::Scanned(quote!(super::__lex::#take(&mut self.source, __bytes, __at)))
    }

    /// The end of the one of `tokens` that is next. `select` makes an expression from one for each.
    pub fn end_of_any(
        &self,
        probe: Probe,
        tokens: &[TokenId],
        select: &dyn Fn(Vec<TokenStream>) -> TokenStream,
    ) -> End {
        let ends = tokens.iter().map_vec(|&token| self.end_of(probe, token));
        if ends.iter().all(|end| matches!(end, End::Next)) {
            End::Next
        } else if ends
            .iter()
            .all(|end| matches!(end, End::Lexed) || !probe.source.scans_in_place() && matches!(end, End::Next))
        {
            End::Lexed
        } else {
            let lexed = self.lexed_end();
            let option = |end| match end {
                End::Next => quote!(__rt::Some(__at + 1)),
                End::Lexed => quote!(__rt::Some(#lexed)),
                End::Scanned(option) => option,
            };
            let option = select(ends.into_iter().map_vec(option));
            End::Scanned(quote!((#option)))
        }
    }

    /// The end of a token that has been lexed whole. A look further ahead may have pushed it out of the cache.
    fn lexed_end(&self) -> TokenStream {
        match self.emitted.is_some_and(|facts| facts.is_stateful || facts.is_lazy) {
            true => quote!(self.source.last.end),
            false => quote!(super::__lex::end(&mut self.source, __bytes, __at)),
        }
    }

    /// Takes the next token. Several may share this code if their values are alike, and `which` then tells the kind.
    pub fn take(&self, token: TokenId, which: Option<TokenStream>, end: End) -> (TokenStream, Slot) {
        let (slot, kind) =
            (Slot::new(self.cx, Symbol::Token(token)), which.unwrap_or_else(|| kind(token).into_token_stream()));
        let (is_stateful, is_fused) = (self.emitted.is_some_and(|facts| facts.is_stateful), self.is_fused);
        let is_bare = slot.locals().is_empty() && !is_stateful && !self.scans_in_place();
        let (find_end, end) = match end {
            End::Next | End::Lexed if self.cx.is_skeleton && !self.scans_in_place() => {
                return (quote!(__at = self.pass(__bytes, __at);), slot);
            }
            End::Next => (quote!(), quote!(__at + 1)),
            End::Lexed if is_bare => {
                return (quote!(__at = super::__lex::pass(&mut self.source, __bytes, __at);), slot);
            }
            End::Lexed => (TokenStream::from_iter([quote!(let __end =), self.lexed_end(), quote!(;)]), quote!(__end)),
            End::Scanned(option) => (let_or_fail(&quote!(__end), &option), quote!(__end)),
        };
        let (bounds, advance) = match self.emitted {
            None => (quote!(self.source.get(__at).start, self.source.get(__at).end), quote!(__at += 1;)),
            Some(_) => {
                let name = match (is_fused, is_stateful) {
                    (false, _) => quote!(advance),
                    (true, true) => quote!(after),
                    // People write an operator both with a space before it and without, as in `a*b + c`.
                    (true, false) if self.emitted.is_some_and(|it| it.operands.contains(token)) => quote!(skip_uneven),
                    (true, false) => quote!(skip),
                };
                let kind = is_stateful.then(|| quote!(#kind,));
                (quote!(__at, #end), quote!(__at = super::__lex::#name(&mut self.source, __bytes, #kind #end);))
            }
        };
        let value = match taker(self.cx, token) {
            Some(taker) => quote!(self.values.#taker(__rt::Some(__at))?),
            None => token_text(self.cx, token, &quote!(__text), &bounds),
        };
        let (values, spans) = (slot.value.iter(), slot.span.iter());
        let tell = self.cx.is_skeleton.then(|| quote!(self.sink.shift::<#is_fused>(&mut self.source, #kind, #bounds);));
        let code = quote! {
            #find_end
            #(let #values = #value;)*
            #(let #spans = __rt::Span(#bounds);)*
            #tell #advance
        };
        (code, slot)
    }

    /// The cursor before the first token.
    pub fn first_cursor(&self) -> TokenStream {
        if self.emitted.is_none() { quote!(0) } else { quote!(super::__lex::start(&mut self.source, __bytes)) }
    }

    /// The cursor before the token after the one at `at`.
    pub fn cursor_after(&self, at: &TokenStream) -> TokenStream {
        if self.emitted.is_none() {
            return quote!(#at + 1);
        }
        self.past_skipped(&quote!(super::__lex::next(&mut self.source, __bytes, #at).end))
    }

    /// The cursor before the next token, from a driver's, which may stand before skipped text.
    pub fn past_skipped(&self, cursor: &TokenStream) -> TokenStream {
        let name = if self.is_fused { quote!(skip) } else { quote!(advance) };
        match self.emitted {
            None => cursor.clone(),
            Some(facts) if facts.is_stateful => quote!(self.source.take_back(#cursor)),
            Some(_) => quote!({ let __end = #cursor; super::__lex::#name(&mut self.source, __bytes, __end) }),
        }
    }

    /// The byte at which the next token starts.
    pub fn next_byte(&self) -> TokenStream {
        if self.emitted.is_none() { quote!(self.source.get(__at).start) } else { quote!(__at) }
    }
}

/// The emitted lexer's `next`, as a closure that its caller takes in.
pub fn inlined_next() -> TokenStream {
    quote!(
        #[inline(always)]
        |__cache, __text, __at| super::__lex::next(__cache, __text, __at)
    )
}
