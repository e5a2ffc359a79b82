//! Each action, effect and template as one function, which every engine calls.

use super::tested;
use crate::included::located;
use crate::scope::Scope;
use crate::user_code::{generated_at, user_block};
use grammar_cfg::{Action, ActionId, Binding, Body, Collect, Label, Parameter, TemplatePart, Values};
use proc_macro2::{Delimiter, Group, Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};

pub fn name(action: ActionId) -> Ident {
    format_ident!("__action{}", action.0)
}

/// The functions, and those of the tests, to stand in an `impl` that has the module's generics.
pub fn emit(scope: &Scope, values: &Values, types: &[TokenStream]) -> TokenStream {
    let mut functions = values.actions.entries().map_vec(|(id, action)| function(scope, id, action, types));
    functions.push(tested::functions(scope));
    TokenStream::from_iter(functions)
}

/// The actions of a grammar that has no parser, so that the compiler still checks them.
pub fn without_a_parser(scope: &Scope, values: &Values) -> TokenStream {
    let Scope { generics, generic_names, where_clause, .. } = scope;
    let (types, aliases) = scope.types(values);
    let (actions, marker) = (emit(scope, values, &types), marker(scope));
    quote! {
        #aliases
        /// Public so that whatever the actions use counts as used.
        pub struct __Actions<#generics>(__rt::PhantomData<(#marker)>) #where_clause;
        impl<#generics> __Actions<#generic_names> #where_clause { #actions }
    }
}

/// Types that between them use each generic lifetime and type.
pub fn marker(scope: &Scope) -> TokenStream {
    let parameters = scope.module.generics.iter().zip(&scope.module.generic_names);
    let uses = parameters.filter_map(|(parameter, name)| match parameter.to_string() {
        text if text.starts_with("const ") => None,
        text if text.starts_with('\'') => Some(quote!(&#name ())),
        _ => Some(quote!(*const #name)),
    });
    quote!(&'input (), #(#uses,)*)
}

fn function(scope: &Scope, id: ActionId, action: &Action, types: &[TokenStream]) -> TokenStream {
    let here = generated_at(action.span.first);
    let (mut names, mut parameters, is_effect) = (Vec::new(), Vec::new(), matches!(action.body, Body::Effect(_)));
    for (position, Parameter { label, value }) in action.parameters.iter().enumerate() {
        let unnamed = Binding { name: format_ident!("__{position}", span = here), mutability: None, span: action.span };
        let label = label.clone().unwrap_or(Label::Name(unnamed));
        names.extend(label.bindings().iter().map_vec(|binding| binding.name.clone()));
        let (pattern, value) = (pattern(&label, matches!(action.body, Body::Rust(_))), &types[value.0 as usize]);
        parameters.push(if is_effect { quote!(#pattern: &#value) } else { quote!(#pattern: #value) });
    }
    let value = match &action.body {
        Body::Rust(block) | Body::Effect(block) => {
            quote::ToTokens::into_token_stream(located(scope.grammar, action.span, user_block(block)))
        }
        Body::Template(template) => join(template, &names, here),
        Body::Pass if names.len() == 1 => quote!(#(#names)*),
        Body::Pass => {
            let mut tuple = Group::new(Delimiter::Parenthesis, quote!(#(#names),*));
            tuple.set_span(here);
            quote!(#tuple)
        }
    };
    // Only the labels of an action have to be used.
    let contexts = scope.grammar.contexts.iter().map(|context| &context.name).filter(|_| action.is_observable());
    let optional = contexts.chain(names.iter().filter(|_| is_effect));
    let (name, contexts) = (name(id), action.is_observable().then_some(&scope.named_contexts));
    let result = action.result.map_or_else(|| quote!(()), |result| types[result.0 as usize].clone());
    let error = &scope.error;
    // The `if` keeps `Ok` reachable, as far as a lint can tell, after a block that never ends.
    let (result, value) = match action.is_fallible {
        true => (
            quote!(__rt::Result<#result, #error>),
            quote! {
                let __value: #result = if true #value else { __rt::never() };
                __rt::Ok(__value)
            },
        ),
        false => (result, value),
    };
    quote! {
        #[inline]
        fn #name(#(#parameters,)* #contexts) -> #result {
            #(let _ = &#optional;)*
            #value
        }
    }
}

/// The Rust for `label`, which keeps its `mut` only if the function `may_change` it.
pub fn pattern(label: &Label, may_change: bool) -> TokenStream {
    match label {
        Label::Ignored => quote!(_),
        Label::Name(Binding { name, mutability, .. }) if may_change => quote!(#mutability #name),
        Label::Name(Binding { name, .. }) => quote!(#name),
        Label::Tuple(parts, span) => {
            let parts = parts.iter().map_vec(|part| pattern(part, may_change));
            quote_spanned!(span.first=> (#(#parts,)*))
        }
    }
}

fn join(template: &[TemplatePart], names: &[Ident], here: proc_macro2::Span) -> TokenStream {
    let mut conversions = vec![TokenStream::new(); names.len()];
    let parts = template.iter().map(|part| match *part {
        TemplatePart::Text(ref text) => quote!(__rt::IntoOutput::into_output(#text)),
        TemplatePart::Value(position, span) => {
            let (name, output) = (&names[position], format_ident!("__output{position}"));
            let mut argument = name.clone();
            argument.set_span(name.span().located_at(span.first));
            conversions[position] = quote!(let #output = __rt::IntoOutput::into_output(#argument););
            quote!(__rt::Clone::clone(&#output))
        }
    });
    let parts = parts.collect_vec();
    let joined = quote_spanned!(here=> __rt::join_outputs([#(#parts),*]));
    quote!(#(#conversions)* #joined)
}
