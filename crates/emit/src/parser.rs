//! The two structs that hold a parser's state.
//!
//! `__Values` has the stacks of values and the actions. `__Parser` adds the token source, and the engine's methods.

use crate::scope::Scope;
use crate::source::Source;
use crate::values::{self, actions, listener, tested};
use crate::{engines, external};
use grammar_cfg::Collect;
use grammar_engine::Form;
use grammar_notation::Engine;
use proc_macro2::TokenStream;
use quote::quote;

pub fn emit(source: &Source, form: &Form, engine: Engine) -> TokenStream {
    let (cx, Scope { generics, generic_names, where_clause, error, text, .. }) = (source.cx, source.cx.scope);
    let types = listener::stacked_types(cx.cfg);
    let (stacks, types) = (types.iter().map_vec(|&id| values::stack(id)), types.iter().map_vec(|&id| cx.rust_type(id)));
    let (actions, marker) = (actions::emit(cx.scope, cx.values, &cx.types), actions::marker(cx.scope));
    let (listener, takers, engine) =
        (listener::emit(cx, source.lexer), external::takers(cx), engines::emit(source, form, engine));
    let server = matches!(form, Form::Guided).then(|| tested::server(cx));
    let max_depth = cx.scope.grammar.options.max_depth.map_or(quote!(__rt::None), |it| quote!(__rt::Some(#it)));

    let (source_type, new_source) = source.field(form);
    let external::Storage { parameters, fields, initializers } = external::storage(cx);
    let detours = Vec::from_iter(engines::detours(source, form, &quote!(__bytes)));
    let detours_field = detours.first().map(|_| quote!(detours: __rt::Detours<'static>,));
    let (aliases, let_bytes) = (&cx.aliases, cx.scope.let_bytes());
    quote! {
        #aliases

        struct __Values<'__tokens, #generics> #where_clause {
            text: &'input #text,
            frame: __rt::Frame,
            status: __rt::Status<#error>,
            spans: __rt::Vec<__rt::Span>,
            heights: __rt::Vec<__rt::Height>,
            #(#stacks: __rt::Vec<#types>,)*
            #fields
            marker: __rt::PhantomData<(&'__tokens (), #marker)>,
        }

        impl<'__tokens, #generics> __Values<'__tokens, #generic_names> #where_clause {
            #actions #listener #takers #server
        }

        struct __Parser<'__tokens, #generics> #where_clause {
            values: __Values<'__tokens, #generic_names>,
            budget: __rt::StackBudget,
            source: #source_type,
            #detours_field
        }

        // See `let_or_fail`.
        #[allow(clippy::question_mark)]
        impl<'__tokens, #generics> __Parser<'__tokens, #generic_names> #where_clause {
            #[inline]
            fn __new(__text: &'input #text, __entry: __rt::usize #parameters) -> Self {
                #let_bytes
                let __values = __Values {
                    text: __text,
                    frame: __rt::Frame::WHOLE,
                    status: __rt::Status::new(#max_depth),
                    spans: __rt::Vec::new(),
                    heights: __rt::Vec::new(),
                    #(#stacks: __rt::Vec::new(),)*
                    #initializers
                    marker: __rt::PhantomData,
                };
                Self { values: __values, budget: __rt::StackBudget::from_here(), source: #new_source, #(detours: #detours)* }
            }

            #engine
        }
    }
}
