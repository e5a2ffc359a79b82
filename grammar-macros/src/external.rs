//! The tokens of an `extern` lexer: their kinds and their values.

use crate::emitter::Emitter;
use crate::scope::{user_block, user_code, user_type};
use crate::source::kind;
use grammar_core::cfg::{TokenId, TokenSource};
use grammar_core::notation::ExternArm;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};

fn extern_arm<'a>(emitter: &Emitter<'a>, token: TokenId) -> Option<&'a ExternArm> {
    let TokenSource::Extern(position) = emitter.cfg.tokens[token].source else { return None };
    emitter.scope.grammar.tokens[position].arm.as_ref()
}

/// A closure that tells the kind of a token of the `extern` lexer, if there is one.
pub fn kind_closure(emitter: &Emitter) -> Option<TokenStream> {
    let token_type = user_type(emitter.scope.grammar.extern_type.as_ref()?, &[]);
    let tests = emitter.cfg.tokens.ids().filter_map(|token| {
        let (pattern, kind) = (user_code(&extern_arm(emitter, token)?.pattern), kind(token));
        // Only a literal pattern does not see through a reference.
        let star = matches!(pattern.clone().into_iter().next(), Some(TokenTree::Literal(_))).then(|| quote!(*));
        Some(quote!(match #star __token { #pattern => return #kind, _ => {} }))
    });
    Some(quote! {
        // What a pattern binds is for the token's value.
        #[allow(unused_variables)]
        |__token: &#token_type| { #(#tests)* __rt::INVALID }
    })
}

/// The methods of `__Values` that take the values of `extern` tokens.
pub fn takers(emitter: &Emitter) -> TokenStream {
    let taker = |token| {
        let (arm, name) = (extern_arm(emitter, token)?, taker(emitter, token)?);
        let (pattern, (value_type, block)) = (user_code(&arm.pattern), arm.value.as_ref()?);
        let (value_type, block) = (user_type(value_type, &[]), user_block(block));
        Some(quote! {
            #[inline]
            fn #name(&mut self, __position: __rt::Option<__rt::usize>) -> __rt::Option<#value_type> {
                let __rt::Some(__token) = __position.and_then(|__position| self.tokens[__position].take()) else {
                    return self.outcome.fail(__rt::Fault::MissingValue);
                };
                match __token {
                    #pattern => __rt::Some(#block),
                    _ => __rt::None,
                }
            }
        })
    };
    emitter.cfg.tokens.ids().filter_map(taker).collect()
}

/// In the machine, the value of the token `__lexeme`, unless that is its text.
pub fn shifted_value(emitter: &Emitter, token: TokenId) -> Option<TokenStream> {
    let taker = taker(emitter, token)?;
    Some(quote!({
        let __position = self.external.position(&mut self.cursor, __lexeme);
        self.#taker(__position)?
    }))
}

pub fn taker(emitter: &Emitter, token: TokenId) -> Option<Ident> {
    extern_arm(emitter, token)?.value.as_ref().map(|_| format_ident!("__value_of{}", token.0))
}
