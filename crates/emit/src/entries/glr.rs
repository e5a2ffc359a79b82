//! The functions that only the engine `glr` has.

use super::entry::{Entry, Extras, Parser, Signature};
use crate::external;
use crate::scope::Scope;
use crate::source::Source;
use crate::user_code::user_type;
use grammar_notation::Engine;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// Whether the grammar asks for this engine, which is the only way to get it.
fn is_asked_for(scope: &Scope) -> bool {
    matches!(scope.grammar.options.engine, Some((Engine::Glr, _)))
}

/// The functions that an entry has beyond those of every engine.
pub fn functions(entry: &Entry) -> Vec<(Ident, TokenStream)> {
    if !is_asked_for(entry.scope) {
        return Vec::new();
    }
    let [paths, query] = paths(entry);
    vec![forest(entry), values(entry), choose(entry), paths, query]
}

/// The runtime's driver, for `__input`.
pub fn driver(entry: &Entry) -> TokenStream {
    let (number, limit) = (entry.number, entry.scope.grammar.options.max_forest);
    let limit = limit.map_or_else(|| quote!(__rt::MAX_FOREST), |limit| quote!(#limit));
    quote!((__rt::Glr { tables: &super::__TABLES, input: __input, entry: #number, limit: #limit }))
}

/// An expression for whether `max_forest` is at least its default. A lower one must refuse some input that needs no forest.
pub fn has_default_limit(entry: &Entry) -> TokenStream {
    entry.scope.grammar.options.max_forest.map_or_else(|| quote!(true), |limit| quote!(#limit >= __rt::MAX_FOREST))
}

fn forest(entry: &Entry) -> (Ident, TokenStream) {
    let text = &entry.scope.text;
    let signature = Signature {
        verb: "forest",
        docs: "Every tree of `input` as `{}`. No action runs.\n\n\
            # Errors\nThe first syntax error, or that the forest is larger than `max_forest`.",
        runs_actions: false,
        result: quote!(__rt::Result<__rt::Forest<'input, super::Kind, #text>, __rt::Error>),
    };
    entry.function(&signature, &|Parser { source: Source { cx, .. }, .. }| {
        let (input, glr) = (entry.input(cx), driver(entry));
        quote!(#input #glr.forest(input, super::__KINDS))
    })
}

fn values(entry: &Entry) -> (Ident, TokenStream) {
    let (value, error) = (&entry.value, &entry.scope.error);
    let item = quote!(__rt::Result<#value, __rt::Error<#error>>);
    let signature = Signature {
        verb: "values",
        docs: "The value of each tree of `input` as `{}`, made when it is asked for.\n\n\
            An input that has no tree gives its error, once.",
        runs_actions: true,
        result: quote!(impl __rt::Iterator<Item = #item>),
    };
    let extras = Extras {
        token_bounds: quote!(+ __rt::Clone),
        stub: Some(quote!(__rt::from_fn(__rt::never))),
        ..Extras::default()
    };
    entry.function_with(&signature, &extras, &|Parser { source: Source { cx, .. }, .. }| {
        let (input, prepare, listener) = (entry.input(cx), entry.prepare(cx), entry.listener());
        let (glr, value) = (driver(entry), entry.finished_value(cx));
        // Each tree uses up the values of the tokens.
        let again = cx.cfg.is_extern().then(|| quote!(let tokens = __rt::Clone::clone(&tokens);));
        quote! {
            let mut __trees = { #again #input #glr.each_tree() };
            __rt::from_fn(move || {
                #again #prepare
                __rt::Some(__trees.tell(#listener)?.map(|()| #value))
            })
        }
    })
}

fn choose(entry: &Entry) -> (Ident, TokenStream) {
    let (value, error) = (&entry.value, &entry.scope.error);
    let signature = Signature {
        verb: "choose",
        docs: "Parses all of `input` as `{}`, lets `chooser` pick one of its trees, and then runs the actions.\n\n\
            `chooser` is given each ambiguous node of that tree, from the root down and from left to right, and \
            returns one of the node's readings.\n\n\
            # Errors\nThe first syntax error; the ambiguity error where `chooser` returns `None`; or else the error of \
            an action.",
        runs_actions: true,
        result: quote!(__rt::Result<#value, __rt::Error<#error>>),
    };
    let text = &entry.scope.text;
    let parameters = quote! {
        chooser: impl for<'__forest> __rt::FnMut(
            __rt::ForestNode<'__forest, 'input, super::Kind, #text>,
        ) -> __rt::Option<__rt::Reading<'__forest, 'input, super::Kind, #text>>,
    };
    entry.function_with(
        &signature,
        &Extras { parameters, ..Extras::default() },
        &|Parser { source: Source { cx, .. }, .. }| {
            let (prepare, listener, value) = (entry.prepare(cx), entry.listener(), entry.finished_value(cx));
            let glr = driver(entry);
            quote!(#prepare #glr.choose(input, super::__KINDS, chooser, #listener)?; __rt::Ok(#value))
        },
    )
}

/// `paths_*`, and `query_*`, which it is short for.
fn paths(entry: &Entry) -> [(Ident, TokenStream); 2] {
    let (scope, number, text) = (entry.scope, entry.number, &entry.scope.text);
    let (paths, query) = (entry.name("paths"), entry.name("query"));
    let token = scope.grammar.extern_type.as_ref().map(|token| user_type(token, &[]));
    let (generics, where_clause) = match &token {
        Some(token) if scope.names_a_generic(token) => (scope.generics.clone(), Some(&scope.where_clause)),
        _ => (quote!('input), None),
    };
    let label = token.unwrap_or_else(|| quote!(impl __rt::AsRef<#text>));
    let head = quote! {
        <#generics, __Vertex: __rt::Ord + __rt::Clone>(edges: impl __rt::IntoIterator<Item = (__Vertex, #label, __Vertex)>)
    };
    let body = entry.parser.map_or(quote!(__rt::never()), |Parser { source: Source { cx, .. }, .. }| {
        let kind = external::kind_closure(cx).unwrap_or_else(|| {
            let label = scope.bytes_of(&quote!(__rt::AsRef::<#text>::as_ref(__label)));
            quote!(|__label| __rt::token_of_label(&super::__TABLES, #label))
        });
        quote!(__rt::query(&super::__TABLES, #number, edges, #kind))
    });
    let rule = &entry.rule.name.text;
    let paths_docs = format!(
        "The pairs of vertices that are joined by a path whose labels spell `{rule}`, sorted.\n\n\
        An edge is `(from, label, to)`. A label is read as one token, and an edge whose label is none is on no path."
    );
    let query_docs =
        format!("Like [`{paths}`], but the query can be limited to some sources, and give shortest paths.");
    let paths_function = quote! {
        #[doc = #paths_docs]
        pub fn #paths #head -> __rt::Vec<(__Vertex, __Vertex)> #where_clause { #query(edges).pairs() }
    };
    let query_function = quote! {
        #[doc = #query_docs]
        pub fn #query #head -> __rt::PathQuery<'static, __Vertex> #where_clause { #body }
    };
    [(paths, paths_function), (query, query_function)]
}
