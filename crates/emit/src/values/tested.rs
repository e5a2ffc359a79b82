//! The tests that decide tokens, each as one function.

use super::slots::token_text;
use crate::context::{Context, kind};
use crate::included::located;
use crate::scope::{self, Scope};
use crate::user_code::{user_block, user_code};
use grammar_cfg::{Collect, TokenSource};
use grammar_notation::{Derived, Test};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};

/// The method of `__Values` that the driver of a guided lexer calls, to tell it of the parse and to ask the tests.
pub fn server(cx: &Context) -> TokenStream {
    let Scope { context_parameters, context_arguments, error, grammar, .. } = cx.scope;
    let contexts = grammar.contexts.iter().enumerate().map_vec(|(position, context)| {
        let star = referent(&context.value_type).map(|_| quote!(*));
        let local = scope::context(position);
        quote!(&#star #local)
    });
    let arms = cx.cfg.tokens.entries().filter_map(|(id, token)| {
        let TokenSource::Tested { position, .. } = token.source else { return None };
        let (kind, name) = (kind(id), name(position));
        let text = token_text(cx, id, &quote!(self.text), &quote!(__token.start, __token.end));
        Some(quote!(__rt::Request::Test(__token @ __rt::Token { kind: #kind, .. }) => __rt::Ok(Self::#name(#text, #(#contexts),*)),))
    });
    quote! {
        #[inline(always)]
        fn __serve(&mut self, __request: __rt::Request<'input>, #context_parameters) -> __rt::Result<__rt::bool, __rt::Halt<#error>> {
            match __request {
                __rt::Request::Tell(__event) => self.__listen(__event, #context_arguments).map(|()| true),
                #(#arms)*
                __rt::Request::Test(..) => __rt::Ok(false),
            }
        }
    }
}

/// The functions, to stand beside the actions.
pub fn functions(scope: &Scope) -> TokenStream {
    let mut code = TokenStream::new();
    for (position, token) in scope.grammar.tokens.iter().enumerate() {
        let Some(Derived::Tested(test)) = &token.derived else { continue };
        let (name, block) = (name(position), located(scope.grammar, token.span, user_block(&test.block)));
        let (parameters, names) = (parameters(scope, test), scope.grammar.contexts.iter().map(|it| &it.name));
        code.extend(quote! {
            #[inline]
            fn #name(#parameters) -> __rt::bool {
                #(let _ = #names;)*
                #block
            }
        });
    }
    code
}

/// What `test` sees: the token's text, and the contexts by shared reference.
pub fn parameters(Scope { grammar, text, .. }: &Scope, test: &Test) -> TokenStream {
    let label = test.label.as_ref().map_or_else(|| format_ident!("_"), |label| label.name.clone());
    let (contexts, names) = (&grammar.contexts, grammar.contexts.iter().map(|context| &context.name));
    let types = contexts.iter().map(|it| user_code(&referent(&it.value_type).unwrap_or_else(|| it.value_type.clone())));
    quote!(#label: &'input #text, #(#names: &#types),*)
}

fn name(position: usize) -> Ident {
    format_ident!("__test{position}")
}

/// The `T` of `&T` or `&mut T`.
fn referent(written: &TokenStream) -> Option<TokenStream> {
    let tokens = written.clone().into_iter().collect_vec();
    let is = |at: usize, text: &str| tokens.get(at).is_some_and(|token: &TokenTree| token.to_string() == text);
    let after_lifetime = if is(1, "'") { 3 } else { 1 };
    let start = after_lifetime + usize::from(is(after_lifetime, "mut"));
    is(0, "&").then(|| TokenStream::from_iter(tokens.into_iter().skip(start).collect_vec()))
}
