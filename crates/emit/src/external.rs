//! The tokens of an `extern` lexer: their kinds and their values.

use crate::context::{Context, kind};
use crate::user_code::{unlinted, user_block, user_code, user_type};
use grammar_cfg::{Collect, TokenId, TokenSource};
use grammar_notation::ExternArm;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};

/// What `__Values` gains with an `extern` lexer.
#[derive(Default)]
pub struct Storage {
    /// Further parameters of `__Parser::__new`.
    pub parameters: TokenStream,
    pub fields: TokenStream,
    pub initializers: TokenStream,
}

pub fn storage(cx: &Context) -> Storage {
    let Some(token) = cx.scope.grammar.extern_type.as_ref().map(|token| user_type(token, &[])) else {
        return Storage::default();
    };
    let tokens = quote!(__rt::Vec<__rt::Option<#token>>);
    Storage {
        parameters: quote!(, __external: &'__tokens __rt::External, __tokens: #tokens),
        fields: quote!(external: &'__tokens __rt::External, tokens: #tokens, cursor: __rt::usize,),
        initializers: quote!(external: __external, tokens: __tokens, cursor: 0,),
    }
}

fn extern_arm<'a>(cx: &Context<'a>, token: TokenId) -> Option<&'a ExternArm> {
    let TokenSource::Extern(position) = cx.cfg.tokens[token].source else { return None };
    cx.scope.grammar.tokens[position].arm.as_ref()
}

/// A closure that tells the kind of a token of the `extern` lexer, if there is one.
pub fn kind_closure(cx: &Context) -> Option<TokenStream> {
    let token_type = user_type(cx.scope.grammar.extern_type.as_ref()?, &[]);
    let tests = cx.cfg.tokens.ids().filter_map(|token| {
        // What a pattern binds is for the token's value.
        let (pattern, kind) = (unlinted(user_code(&extern_arm(cx, token)?.pattern)), kind(token));
        // Only a literal pattern does not see through a reference.
        let star = matches!(pattern.clone().into_iter().next(), Some(TokenTree::Literal(_))).then(|| quote!(*));
        Some(quote!(match #star __token { #pattern => return #kind, _ => {} }))
    });
    Some(quote! {
        |__token: &#token_type| { #(#tests)* __rt::INVALID }
    })
}

/// The methods of `__Values` that take the values of `extern` tokens.
pub fn takers(cx: &Context) -> TokenStream {
    let taker = |token| {
        let (arm, name) = (extern_arm(cx, token)?, taker(cx, token)?);
        let (pattern, (written, block)) = (user_code(&arm.pattern), arm.value.as_ref()?);
        let value_type =
            cx.cfg.tokens[token].value.map_or_else(|| user_type(written, &[]), |id| cx.rust_type(id).clone());
        let block = user_block(block);
        Some(quote! {
            #[inline]
            fn #name(&mut self, __position: __rt::Option<__rt::usize>) -> __rt::Option<#value_type> {
                let __rt::Some(__token) = __position.and_then(|__position| self.tokens[__position].take()) else {
                    return self.status.fail(__rt::Halt::MissingValue);
                };
                match __token {
                    #pattern => __rt::Some(#block),
                    _ => __rt::None,
                }
            }
        })
    };
    TokenStream::from_iter(cx.cfg.tokens.ids().filter_map(taker).collect_vec())
}

/// In the listener, the value of the token `__token`, unless that is its text.
pub fn shifted_value(cx: &Context, token: TokenId) -> Option<TokenStream> {
    let taker = taker(cx, token)?;
    Some(quote!({
        let __position = self.external.position(&mut self.cursor, __token);
        self.#taker(__position)?
    }))
}

pub fn taker(cx: &Context, token: TokenId) -> Option<Ident> {
    extern_arm(cx, token)?.value.as_ref().map(|_| format_ident!("__value_of{}", token.0))
}
