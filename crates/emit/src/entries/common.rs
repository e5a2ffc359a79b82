//! The functions that every engine has: `parse_*`, `recover_*` and `tree_*`.

use super::entry::{Entry, Signature};
use super::glr;
use crate::engines;
use grammar_engine::Form;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

pub fn parse(entry: &Entry, form: Option<&Form>) -> (Ident, TokenStream) {
    let Entry { scope, number, value, .. } = entry;
    let (error, contexts) = (&scope.error, &scope.context_arguments);
    let signature = Signature {
        verb: "parse",
        docs: "Parses all of `input` as `{}`.\n\n# Errors\nThe first syntax error, or else the error of an action.",
        runs_actions: true,
        result: quote!(__rt::Result<#value, __rt::Error<#error>>),
    };
    entry.function(&signature, &|source| {
        let (prepare, listener, value) = (entry.prepare(source.cx), entry.listener(), entry.finished_value(source.cx));
        match form {
            Some(Form::Glr) => {
                let (glr, tokens) = (glr::driver(entry), if source.lexer.is_guided() {
                    let scanner = source.scanner(*number);
                    quote!(&mut #scanner)
                } else {
                    source.for_a_driver(&quote!(__parser), &quote!(input), true)
                });
                quote!(#prepare #glr.parse(#tokens, #listener)?; __rt::Ok(#value))
            }
            Some(Form::Guided) => {
                let user = entry.user();
                quote!(#prepare __rt::parse_guided(&super::__TABLES, __input, #number, #user)?; __rt::Ok(#value))
            }
            Some(Form::Deferred) => {
                quote!(#prepare __rt::parse_deferred(&super::__TABLES, __input, #number, #listener)?; __rt::Ok(#value))
            }
            _ => {
                let (run, recognize) = (engines::entry_name(*number), glr::recognize(entry));
                quote! {
                    #prepare #recognize
                    match __parser.#run(input, #contexts) {
                        __rt::Some(__value) => __rt::Ok(__value),
                        __rt::None => {
                            __rt::Err(__rt::diagnose(&super::__TABLES, __input, #number, __parser.values.status.take_halt()))
                        }
                    }
                }
            }
        }
    })
}

pub fn recover(entry: &Entry) -> (Ident, TokenStream) {
    let (number, value, error) = (entry.number, &entry.value, &entry.scope.error);
    let signature = Signature {
        verb: "recover",
        docs: "Parses `input` as `{}`, going on after each error. Gives them all, and the value of the repaired input.",
        runs_actions: true,
        result: quote!(__rt::Recovered<#value, #error>),
    };
    entry.function(&signature, &|source| {
        let (prepare, listener, value) = (entry.prepare(source.cx), entry.listener(), entry.finished_value(source.cx));
        let (recover, listener) = match source.cx.cfg.first_tested() {
            Some(_) => (quote!(recover_tested), entry.user()),
            None => (quote!(recover), listener),
        };
        quote! {
            #prepare
            let (__has_value, __errors) = __rt::#recover(&super::__TABLES, __input, #number, #listener);
            __rt::Recovered { value: if __has_value { __rt::Some(#value) } else { __rt::None }, errors: __errors }
        }
    })
}

pub fn tree(entry: &Entry) -> (Ident, TokenStream) {
    let signature = Signature {
        verb: "tree",
        docs: "The lossless tree of `input` as `{}`, whatever errors it has. No action runs.",
        runs_actions: false,
        result: quote!(__rt::Tree<'input, super::Kind>),
    };
    entry.function(&signature, &|source| {
        let (input, scanner) = (entry.input(source.cx), source.scanner(entry.number));
        quote!(#input __rt::tree(&super::__TABLES, #scanner, super::__KINDS))
    })
}
