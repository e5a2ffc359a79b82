//! The functions for input that is not one sentence: `prefix_*` and `stream_*`.

use super::entry::{Entry, Parser, Signature};
use super::glr;
use crate::scope::Scope;
use crate::{engines, skeleton};
use grammar_engine::{Ending, Form};
use grammar_lexer::Joiners;
use grammar_notation::Engine;
use grammar_notation::spelling::upper_camel_case;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// The two functions and the stream's type. There are none with an `extern` lexer, which is read to its end first.
pub fn items(entry: &Entry) -> Vec<(Ident, TokenStream)> {
    if entry.scope.grammar.extern_type.is_some() {
        return Vec::new();
    }
    let (value, error) = (&entry.value, &entry.scope.error);
    let signature = Signature {
        verb: "prefix",
        docs: "Parses the start of `input` as `{}`, up to the first token that cannot stand. Gives the value, and the \
            offset just after the last token.\n\n# Errors\nIf those tokens are no sentence, or an action fails.",
        runs_actions: true,
        result: quote!(__rt::Result<(#value, __rt::usize), __rt::Error<#error>>),
    };
    let (name, mut prefix) = entry.function(&signature, &|_| call(entry, &quote!(__rt::Prefix::new(&super::__TABLES))));
    prefix.extend(entry.parser.map(|parser| first_sentence(entry, parser, &signature.result)));
    let mut items = vec![(name, prefix)];
    items.extend(stream(entry));
    items
}

/// A call of the function of [`first_sentence`].
fn call(Entry { scope, number, .. }: &Entry, prefix: &TokenStream) -> TokenStream {
    let (name, names, contexts) = (format_ident!("__prefix{number}"), &scope.generic_names, &scope.context_arguments);
    quote!(__Parser::<'_, #names>::#name(input, #prefix, #contexts))
}

/// The function that does the work of both. See `Prefix` in the runtime.
fn first_sentence(entry: &Entry, parser: Parser, result: &TokenStream) -> TokenStream {
    let Scope { generics, generic_names, where_clause, context_parameters, context_arguments, text, .. } = entry.scope;
    let (cx, number, listener) = (parser.source.cx, entry.number, entry.listener());
    let (name, method) = (format_ident!("__prefix{number}"), engines::entry_name(number));
    let (prepare, value) = (entry.prepare(cx), entry.finished_value(cx));
    let run = |end: TokenStream| {
        quote! {
            return match __parser.#method(input, false, #context_arguments) {
                __rt::Some(__value) => __rt::Ok((__value, #end)),
                __rt::None => __rt::Err(__prefix.diagnose(__input, #number, __parser.values.status.take_halt())),
            }
        }
    };
    let by_routines = ending(entry).map(|ending| {
        // Routines know only where the next token starts.
        if ending.is_closed && cx.cfg.layout.is_none() && !cx.cfg.tokens.iter().any(|token| token.is_skipped()) {
            let run = run(quote!(__parser.source.stop));
            return quote!(if __prefix.may_run_code { #run });
        }
        let (reach, run) = (skeleton::reach(parser.source, parser.form, number), run(quote!(__end)));
        quote!(if let __rt::Some(__end) = __prefix.end_by(|| #reach) { __parser.values.frame.end = __end; #run })
    });
    let measure = quote!(let (__input, __end) = __prefix.measure(__input, #number)?;);
    let on_tables = match parser.form {
        Form::Guided => {
            let (user, start) = (entry.user(), entry.guided_start(parser));
            quote!(let __end = __rt::prefix_guided(__prefix.tables, __input, #start, #user)?;)
        }
        _ if parser.choice.engine == Engine::Glr => {
            let glr = glr::driver(entry);
            quote!(#measure __rt::Glr { tables: __prefix.tables, ..#glr }.parse_extent(#listener)?;)
        }
        _ => quote!(#measure __rt::parse_deferred(__prefix.tables, __input, #number, #listener)?;),
    };
    quote! {
        impl<'__tokens, #generics> __Parser<'__tokens, #generic_names> #where_clause {
            #[inline]
            fn #name(input: &'input #text, __prefix: __rt::Prefix<'input>, #context_parameters) -> #result {
                #prepare
                __parser.values.frame.origin = __prefix.origin;
                #by_routines #on_tables
                __rt::Ok((#value, __end))
            }
        }
    }
}

fn ending<'a>(entry: &Entry<'a>) -> Option<&'a Ending> {
    let parser = entry.parser.filter(|parser| parser.source.emitted.is_some())?;
    Some(&parser.endings?[entry.number])
}

/// A closure that gives the end of the sentence at the start of some bytes, if no more could change it.
fn look(entry: &Entry) -> TokenStream {
    let Some((Parser { source, form, .. }, ending)) = entry.parser.zip(ending(entry)) else {
        return quote!(|_| __rt::None);
    };
    let (reach, has_layout) = (skeleton::reach(source, form, entry.number), source.cx.cfg.layout.is_some());
    let Some(facts) = source.emitted.filter(|facts| has_layout || facts.is_lazy && !ending.is_closed) else {
        return quote!(|__bytes| #reach?.certain_end(__bytes));
    };
    let kinds = facts.kinds(&|id, token| token.is_skipped() || ending.continuations.contains(id)).into_iter();
    quote! {
        |__bytes| #reach?.certain_end_among(&super::__TABLES.lexer, __bytes, |__kind| #(::core::matches!(__kind, #kinds) ||)* __rt::no())
    }
}

/// `stream_*`, and the type that it gives.
fn stream(entry: &Entry) -> [(Ident, TokenStream); 2] {
    let Entry { scope, number, rule, value, .. } = entry;
    let Scope { generics, where_clause, named_contexts, error, .. } = scope;
    let (function, name) = (entry.name("stream"), format_ident!("__{}Stream", upper_camel_case(&rule.name.text)));
    let (new, next) = match entry.parser {
        Some(parser) => {
            let joiners = parser.compiled.line_joiners(*number);
            let joiners = joiners.map_or(
                quote!(__rt::None),
                |Joiners { bytes, are_paired }| quote!(__rt::Some((&[#(#bytes),*], #are_paired))),
            );
            let (look, parse) = (look(entry), call(entry, &quote!(__prefix)));
            (
                quote!(#name(__rt::Stream::new(&super::__TABLES, #number, #joiners))),
                quote!(self.0.read(#look, |input, __prefix| #parse)),
            )
        }
        None => (quote!(__rt::never()), quote!(__rt::never())),
    };
    let (rule, contexts) = (&rule.name.text, entry.rename_contexts());
    let function_docs = format!("Reads one `{rule}` after another, from input that comes in pieces.");
    let type_docs = format!("A stream of `{rule}`. It takes its input by the methods of `Stream`.");
    let declaration = quote! {
        #[doc = #type_docs]
        pub struct #name(__rt::Stream<'static>);

        impl #name {
            /// The next sentence. `None` means that more input is needed, or that all has been read.
            ///
            /// # Errors
            /// That of `prefix_*`, or that the sentence is too long.
            #[inline]
            #[allow(clippy::should_implement_trait)]
            pub fn next<#generics>(&'input mut self, #named_contexts) -> __rt::Result<__rt::Option<#value>, __rt::Error<#error>> #where_clause {
                #contexts #next
            }
        }

        impl ::core::fmt::Debug for #name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { ::core::fmt::Debug::fmt(&self.0, f) }
        }

        impl __rt::Deref for #name {
            type Target = __rt::Stream<'static>;

            #[inline]
            fn deref(&self) -> &Self::Target { &self.0 }
        }

        impl __rt::DerefMut for #name {
            #[inline]
            fn deref_mut(&mut self) -> &mut Self::Target { &mut self.0 }
        }
    };
    [
        (function.clone(), quote!(#[doc = #function_docs] #[inline] pub fn #function() -> #name { #new })),
        (name, declaration),
    ]
}
