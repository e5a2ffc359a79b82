//! Each piece of the user's Rust, in a function where only the user's names are in scope.

use crate::scope::Scope;
use crate::user_code::{user_code, user_type};
use crate::values::{actions, tested};
use grammar_cfg::{Action, Body, Collect, Label, Parameter, TemplatePart, Values};
use grammar_notation::{Derived, ExternArm, TokenItem};
use proc_macro2::{Group, TokenStream};
use quote::{ToTokens, quote};

/// What is in an included file is left out, since no token there has a place of its own.
pub fn emit(scope: &Scope, values: &Values) -> TokenStream {
    let Scope { grammar, runtime, generics, where_clause, .. } = scope;
    let mut types = Vec::new();
    values.types.iter().for_each(|value| types.push(scope.spell(value, &types)));

    let mut functions = vec![written_types(scope)];
    for item in values.actions.iter().filter(|it| it.span.excerpt.is_none()) {
        functions.push(action(scope, item, &types));
    }
    for item in grammar.tokens.iter().filter(|it| it.span.excerpt.is_none()) {
        functions.extend(token(scope, item));
    }
    // A function would be in scope in its own body, which a method is not. `__rt` is hidden, and so is never offered.
    let methods = functions.iter().enumerate().map_vec(|(number, Function { parameters, result, body })| {
        quote! {
            impl super::Action<#number> { fn run<#generics>(#parameters) -> #result #where_clause { #body } }
        }
    });
    quote!(use #runtime::__private as __rt; #(#methods)*)
}

struct Function {
    parameters: TokenStream,
    result: TokenStream,
    body: TokenStream,
}

/// One that names every type as written, since an action has only the first of those that are spelt alike.
fn written_types(Scope { grammar, named_contexts, .. }: &Scope) -> Function {
    let of_rules = grammar.rules.iter().filter_map(|rule| rule.value_type.as_ref());
    let types = of_rules.chain(&grammar.error_type).chain(&grammar.extern_type).map_vec(|it| user_type(it, &[]));
    Function { parameters: named_contexts.clone(), result: quote!(()), body: quote!(#(let _: #types;)*) }
}

fn action(scope: &Scope, action: &Action, types: &[TokenStream]) -> Function {
    let is_effect = matches!(action.body, Body::Effect(_));
    let labels = action.parameters.iter().map_vec(|Parameter { label, value }| {
        let (pattern, value) =
            (actions::pattern(label.as_ref().unwrap_or(&Label::Ignored), !is_effect), &types[value.0 as usize]);
        if is_effect { quote!(#pattern: &#value,) } else { quote!(#pattern: #value,) }
    });
    let value = action.result.map_or_else(|| quote!(()), |result| types[result.0 as usize].clone());
    let body = match &action.body {
        Body::Rust(block) | Body::Effect(block) => checked(block, &value),
        Body::Template(parts) => template(action, parts),
        Body::Pass => TokenStream::new(),
    };
    let Scope { named_contexts, error, .. } = scope;
    Function {
        parameters: quote!(#(#labels)* #named_contexts),
        result: quote!(__rt::Result<#value, #error>),
        body: quote!(#body __rt::never()),
    }
}

/// A use of each label, where the template names it.
fn template(action: &Action, parts: &[TemplatePart]) -> TokenStream {
    let bindings = action.parameters.iter().flat_map(|it| &it.label).map_vec(Label::bindings).concat();
    let mut uses = TokenStream::new();
    for part in parts {
        if let &TemplatePart::Value(position, span) = part {
            let mut name = bindings[position].name.clone();
            name.set_span(span.first);
            uses.extend(quote!(let _ = #name;));
        }
    }
    uses
}

/// That of a token with a test, or of an `extern` lexer.
fn token(scope: &Scope, item: &TokenItem) -> Option<Function> {
    if let Some(Derived::Tested(test)) = &item.derived {
        let (parameters, result) = (tested::parameters(scope, test), quote!(__rt::bool));
        let body = checked(&test.block, &result);
        return Some(Function { parameters, result, body: quote!(#body __rt::never()) });
    }
    let ExternArm { pattern, value } = item.arm.as_ref()?;
    let (token, pattern) = (user_type(scope.grammar.extern_type.as_ref()?, &[]), user_code(pattern));
    let written = value.as_ref().map_or_else(|| quote!(()), |(written, _)| user_type(written, &[]));
    let body = value.as_ref().map(|(_, block)| checked(block, &written));
    Some(Function {
        parameters: TokenStream::new(),
        result: quote!(__rt::Option<#written>),
        body: quote!(match __rt::never::<#token>() { #pattern => { #body } _ => {} } __rt::never()),
    })
}

/// A statement that holds `block` to its type. The braces are the user's own, so a mismatch is reported on them.
fn checked(block: &Group, value: &TokenStream) -> TokenStream {
    let block = user_code(&block.to_token_stream());
    quote!(let _: #value = #block;)
}
