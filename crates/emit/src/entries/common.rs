//! The functions that every engine has: `parse_*`, `recover_*` and `tree_*`.

use super::entry::{Entry, Parser, Signature};
use super::glr;
use crate::{engines, skeleton};
use grammar_engine::Form;
use grammar_notation::Engine;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

pub fn parse(entry: &Entry) -> (Ident, TokenStream) {
    let Entry { scope, number, value, .. } = entry;
    let error = &scope.error;
    let signature = Signature {
        verb: "parse",
        docs: "Parses all of `input` as `{}`.\n\n# Errors\nThe first syntax error, or else the error of an action.",
        runs_actions: true,
        result: quote!(__rt::Result<#value, __rt::Error<#error>>),
    };
    entry.function(&signature, &|parser @ Parser { source, choice, form, .. }| {
        let (prepare, listener, value) = (entry.prepare(source.cx), entry.listener(), entry.finished_value(source.cx));
        let general = match form {
            Form::Guided => {
                let (user, entry) = (entry.user(), entry.guided_start(parser));
                quote!(__rt::parse_guided(&super::__TABLES, __input, #entry, #user))
            }
            _ if matches!(form, Form::Glr)
                || choice.engine == Engine::Glr && !choice.automaton.conflicts.is_empty() =>
            {
                let (glr, scanner) = (glr::driver(entry), source.scanner(*number));
                let tokens = match source.emitted.is_none() && source.lexer.is_guided() {
                    true => quote!(&mut #scanner),
                    false => source.for_a_driver(&quote!(__parser), &quote!(__bytes), true),
                };
                quote!(#glr.parse(#tokens, #listener))
            }
            _ if matches!(form, Form::Deferred) || choice.engine == Engine::Glr => {
                quote!(__rt::parse_deferred(&super::__TABLES, __input, #number, #listener))
            }
            _ => return TokenStream::from_iter([prepare, run(entry)]),
        };
        // With `glr`, no action runs before the tree is known to finish.
        let (accepts, run) =
            (skeleton::accepts(source, form, *number, &glr::has_default_limit(entry)).into_iter(), run(entry));
        quote!(#prepare #(if #accepts { return #run; })* #general?; __rt::Ok(#value))
    })
}

/// An expression for the result of the entry's own method.
fn run(Entry { scope, number, .. }: &Entry) -> TokenStream {
    let (name, contexts) = (engines::entry_name(*number), &scope.context_arguments);
    quote! {
        match __parser.#name(input, true, #contexts) {
            __rt::Some(__value) => __rt::Ok(__value),
            __rt::None => __rt::Err(__rt::diagnose(&super::__TABLES, __input, #number, __parser.values.status.take_halt())),
        }
    }
}

pub fn recover(entry: &Entry) -> (Ident, TokenStream) {
    let (number, value, error) = (entry.number, &entry.value, &entry.scope.error);
    let signature = Signature {
        verb: "recover",
        docs: "Parses `input` as `{}`, going on after each error. Gives them all, and the value of the repaired input.",
        runs_actions: true,
        result: quote!(__rt::Recovered<#value, #error>),
    };
    entry.function(&signature, &|parser @ Parser { source, form, .. }| {
        let (prepare, listener, value) = (entry.prepare(source.cx), entry.listener(), entry.finished_value(source.cx));
        let (recover, start, listener) = match source.cx.cfg.first_tested() {
            Some(_) => (quote!(recover_tested), entry.guided_start(parser), entry.user()),
            None => (quote!(recover), quote!(#number), quote!(&mut #listener)),
        };
        let (accepts, run) = (skeleton::accepts(source, form, number, &quote!(true)).into_iter(), run(entry));
        quote! {
            #prepare
            #(if #accepts { return __rt::Recovered::of_result(#run); })*
            let (__has_value, __errors) = __rt::#recover(&super::__TABLES, __input, #start, #listener);
            __rt::Recovered { value: if __has_value { __rt::Some(#value) } else { __rt::None }, errors: __errors }
        }
    })
}

pub fn tree(entry: &Entry) -> (Ident, TokenStream) {
    let text = &entry.scope.text;
    let signature = Signature {
        verb: "tree",
        docs: "The lossless tree of `input` as `{}`, whatever errors it has. No action runs.",
        runs_actions: false,
        result: quote!(__rt::Tree<'input, super::Kind, #text>),
    };
    entry.function(&signature, &|Parser { source, choice, form, .. }| {
        let (input, scanner) = (entry.input(source.cx), source.scanner(entry.number));
        let ways = skeleton::trees(source, choice, form, entry.number);
        quote! {
            #input
            #(if let __rt::Some(__tree) = #ways { return __tree.of(input); })*
            __rt::tree(&super::__TABLES, #scanner, super::__KINDS).of(input)
        }
    })
}
