//! The methods of `__Parser` that parse: `__entryN` for each entry, and what that calls.

mod decision;
mod routines;
mod sink;
mod tables;

pub use tables::detours;

use crate::source::Source;
use crate::values::Slot;
use grammar_cfg::{Collect, TokenId, TokenSet};
use grammar_engine::Form;
use grammar_notation::Engine;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// The name of an entry's method. It gives `None` if the input is refused. Unless it `__needs_all`, it may leave some.
pub fn entry_name(entry: usize) -> Ident {
    format_ident!("__entry{entry}")
}

/// There are none where a driver of the runtime makes the whole parse.
pub fn emit(source: &Source, form: &Form, engine: Engine) -> TokenStream {
    let (cx, entries) = (source.cx, 0..source.cx.cfg.entries.len());
    let (mut methods, bodies): (_, Vec<(TokenStream, Slot)>) = match form {
        Form::Descent(program) | Form::Ascent(program) => routines::emit(source, program, engine),
        Form::LlTables(program) => {
            let run = |&routine: &_| tables::run_ll(cx, program, routine);
            (tables::ll_driver(source, program, &quote!(__rt::usize::MAX), true), program.entries.iter().map_vec(run))
        }
        Form::LrTables => (quote!(), entries.map_vec(|entry| tables::run_lr(source, entry))),
        Form::Guided | Form::Deferred | Form::Glr => return quote!(),
    };
    for (entry, (mut body, slot)) in bodies.into_iter().enumerate() {
        // The LR driver finds the start and the end of the input itself.
        if !matches!(form, Form::LrTables) {
            let (start, at_end) =
                (source.first_cursor(), source.probe(&TokenSet::only(TokenId::END)).expect(TokenId::END));
            let stop = source.emitted.map(|_| quote!(else { self.source.stop = __at; }));
            body = quote!(let mut __at = #start; #body if __needs_all { #at_end } #stop);
        }
        let (name, contexts, value) = (entry_name(entry), &cx.scope.context_parameters, slot.value);
        let result = cx.cfg.rules[cx.cfg.entries[entry]].value.map(|id| cx.rust_type(id));
        let (text, let_bytes) = (&cx.scope.text, cx.scope.let_bytes());
        methods.extend(quote! {
            #[inline]
            fn #name(&mut self, __text: &'input #text, __needs_all: __rt::bool, #contexts) -> __rt::Option<(#result)> {
                #let_bytes
                #body
                __rt::Some((#value))
            }
        });
    }
    methods
}
